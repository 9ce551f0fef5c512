"""Keep a panel with two axes on the sun.

The day is cut into slots in which the sun moves twice the tolerance. The panel faces the slot's
middle, so it waits for the sun to catch up and pass, and moves half as often as one that chases.
"""

from math import atan2, degrees, radians, sin, sqrt

from . import DAY_S, TOLERANCE_SHARE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..mounts.pan_tilt import PanTilt
    from ..mounts.tip_roll import TipRoll
    from . import Plan, Segment, Sky

    TwoAxes = PanTilt | TipRoll

_SUN_S_PER_DEGREE = 240  # at its fastest
_SWING = 30  # a larger turn of the pan is put off for as long as the tolerance allows


def face_sun(sky: "Sky", mount: "TwoAxes", midnight: int, tolerance: float) -> "Plan":
    # In integers, so that float32 and doubles cut the day alike.
    slot = round(tolerance * 1000) * round(2 * TOLERANCE_SHARE * _SUN_S_PER_DEGREE) // 1000
    park = pose = mount.pan.park, mount.tilt.park
    pan = None  # until the panel is on the sun, no side is better than the other
    start = midnight
    while start < midnight + DAY_S:
        end = start + slot
        elevation, azimuth = sky.sun(start + slot // 2)
        if elevation < -tolerance:
            pose, pan = park, None
            end += slot * max(0, int((-elevation - tolerance - 1) / (2 * tolerance)))  # cannot rise sooner
            yield (end, "parked") + pose
        elif sky.too_low(elevation):
            yield (end, "holding") + pose
        else:
            pose = mount.aim(max(0, elevation), azimuth, pan)
            segments = None
            if pan is not None and abs(pose[0] - pan) > _SWING:
                allowed = 0.98 * tolerance + miss(mount, pose, elevation, azimuth)
                middle = start + slot // 2
                segments = _without_swing(sky, mount, pan, allowed, start, end) or _without_swing(
                    sky, mount, pan, allowed, start, middle, end
                )
            for segment in segments or ((end, "tracking") + pose,):
                yield segment
            pose = segment[2:]
            pan = pose[0]
        start = end


def _without_swing(sky: "Sky", mount: "TwoAxes", pan: float, allowed: float, *edges: int) -> "list[Segment]":
    """Poses between the edges that keep the pan near where it is, or none if they miss by too much."""
    segments = []
    for start, end in zip(edges, edges[1:]):
        elevation, azimuth = sky.sun((start + end) // 2)
        pose = mount.aim(max(0, elevation), azimuth, pan, _SWING)
        if max(miss(mount, pose, *sky.sun(start)), miss(mount, pose, *sky.sun(end))) > allowed:
            return []
        segments.append((end, "tracking") + pose)
        pan = pose[0]
    return segments


def miss(mount: "TwoAxes", pose: tuple[float, float], elevation: float, azimuth: float) -> float:
    """The incidence angle, as a haversine so that small ones keep their precision."""
    tilt, facing = mount.surface(*pose)
    tilt, zenith = radians(tilt), radians(90 - max(0, elevation))
    half = sin((tilt - zenith) / 2) ** 2 + sin(tilt) * sin(zenith) * sin(radians(facing - azimuth) / 2) ** 2
    half = max(0, min(1, half))
    return 2 * degrees(atan2(sqrt(half), sqrt(1 - half)))
