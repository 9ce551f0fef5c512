"""Keep a tip-roll panel on the sun, without starting an axis that can stay where it is.

The tip changes little through most of a day, and an axis does little while the sun is out of reach.
"""

from .two_axis import face_sun, miss

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..mounts.tip_roll import TipRoll
    from . import Plan, Sky


def face_sun_sparingly(sky: "Sky", mount: "TipRoll", midnight: int, tolerance: float) -> "Plan":
    """An axis stays put if, at both ends of the slot, the panel is within tolerance of its best pose."""

    def best(unix_time: int) -> tuple[float, float]:
        """The (elevation, azimuth) nearest the sun that the panel can face."""
        elevation, azimuth = sky.sun(unix_time)
        zenith, azimuth = mount.surface(*mount.aim(max(0, elevation), azimuth))
        return 90 - zenith, azimuth

    pose, start, first = (mount.pan.park, mount.tilt.park), midnight, None
    for end, state, pan, tilt in face_sun(sky, mount, midnight, tolerance):
        last = None
        if state == "parked":
            pose = pan, tilt
        elif state == "tracking":
            first, last = first or best(start), best(end)
            choices = pose, (pan, pose[1]), (pose[0], tilt), (pan, tilt)
            for pose in choices:
                if max(miss(mount, pose, *first), miss(mount, pose, *last)) <= 0.98 * tolerance:
                    break
        yield (end, state) + pose
        start, first = end, last
