"""What the firmware's controller does under given settings, and whether a logged pose is that."""

from bisect import bisect_right
from collections.abc import Mapping
from typing import Any, NamedTuple

from sunmath.surface import incidence_angle
from suntrack.logs.reference import SUN_DEGREES_PER_S, Sun
from suntrack.logs.rows import Row
from suntrack.times import DAY_S
from suntrack_firmware.aiming.controller import Controller
from suntrack_firmware.aiming.mounts.hinge import Hinge
from suntrack_firmware.aiming.mounts.pan_tilt import PanTilt
from suntrack_firmware.settings import SCHEMA

SAME_ANGLE = 0.1  # float32 on the board, and a spreadsheet that kept one decimal

_LATE_S = 5
_KEPT_DAYS = 8


class Pose(NamedTuple):
    state: str
    pan: float
    tilt: float


class Expected:
    """A row's mode, wind and lack of a clock are taken as given: the settings do not decide them.

    `slack_s` is how much later than its time a row may have been made.
    """

    def __init__(self, settings: Mapping[str, Any], slack_s: int = 0) -> None:
        self.settings = settings
        self._controller = Controller(dict(settings))
        self.mount = self._controller.mount
        self._shifts = (0, -_LATE_S, _LATE_S, *range(15, slack_s + 15, 15))
        self._tolerance: float = settings["tracking.tolerance"] + slack_s * SUN_DEGREES_PER_S
        self._plans: dict[tuple[str, int], tuple[list[int], list[Pose]]] = {}

    def pose(self, row: Row, shift_s: int = 0) -> Pose:
        controller = self._controller
        known = row.mode in SCHEMA["tracking.mode"][1]
        controller.mode = row.mode if row.mode and known else self.settings["tracking.mode"]
        controller.manual = row.axes or (0.0, 0.0)
        if row.time is None or row.state in ("wind", "no_clock") or controller.mode in ("manual", "stow"):
            return Pose(*controller.step(None, row.state == "wind")[:3])
        ends, poses = self._plan(row.time + shift_s)
        return poses[bisect_right(ends, row.time + shift_s)]

    def _plan(self, time: int) -> tuple[list[int], list[Pose]]:
        """The whole day is kept, because a step back in time makes the controller replay it."""
        _, midnight = self._controller.sky.solar_day(time)
        key = self._controller.mode, midnight
        if key not in self._plans:
            if len(self._plans) == _KEPT_DAYS:
                del self._plans[next(iter(self._plans))]
            ends, poses, now = [], [], midnight
            while now < midnight + DAY_S:
                state, pan, tilt, wake = self._controller.step(now)
                now = wake or midnight + DAY_S
                ends.append(now)
                poses.append(Pose(state, pan, tilt))
            self._plans[key] = ends, poses
        return self._plans[key]

    def axes_fit(self, row: Row, sun: Sun | None) -> bool:
        """Float32 may settle a near-tie the other way, so a pose that does the job as well also fits."""
        row = row.as_commanded
        if row.axes is None:
            return True
        pan, tilt = row.axes
        for shift_s in self._shifts:
            pose = self.pose(row, shift_s)
            if max(abs(pan - pose.pan), abs(tilt - pose.tilt)) <= SAME_ANGLE:
                return True
        mount, pose = self.mount, self.pose(row)
        if max(abs(pan - mount.pan.clamp(pan)), abs(tilt - mount.tilt.clamp(tilt))) > SAME_ANGLE:
            return False
        if sun is None or pose.state not in ("tracking", "holding", "parked"):
            return False
        if -2 * self._tolerance <= sun[0] <= SAME_ANGLE:  # the first or last move of the day
            parked = max(abs(pan - mount.pan.park), abs(tilt - mount.tilt.park)) <= SAME_ANGLE
            return (parked and pose.state == "tracking") or self._follows(row, pose, sun)
        if pose.state == "tracking":
            return self._follows(row, pose, sun)
        return pose.state == "holding" and self._gap(row.axes, mount.surface(*pose[1:])) <= SAME_ANGLE

    def _follows(self, row: Row, pose: Pose, sun: Sun) -> bool:
        assert row.axes
        mount, elevation, azimuth = self.mount, max(0, sun[0]), sun[1]
        if self._controller.mode == "monthly":
            if not self.settings["monthly.follow_azimuth"]:
                return False
            elevation = 90 - mount.surface(*pose[1:])[0]
        elif isinstance(mount, Hinge):
            return abs(row.axes[1] - mount.pose(mount.following(elevation, azimuth))[1]) <= self._tolerance
        if not isinstance(mount, PanTilt):  # a tip-roll keeps near the best pose that it can reach
            return self._gap(row.axes, mount.surface(*mount.aim(elevation, azimuth))) <= self._tolerance
        # With the sun out of reach, a wrong tilt hardly changes the incidence angle, so it is tested apart.
        if abs(row.axes[1] - mount.aim(elevation, azimuth, row.axes[0], 0)[1]) > self._tolerance:
            return False
        target = 90 - elevation, azimuth
        return (
            self._gap(row.axes, target) <= self._gap(mount.aim(elevation, azimuth), target) + self._tolerance
        )

    def _gap(self, axes: tuple[float, float], surface: tuple[float, float]) -> float:
        return incidence_angle(90 - surface[0], surface[1], *self.mount.surface(*axes))

    def surface_fits(self, row: Row) -> bool:
        """Whether the surface angles follow from the axis angles."""
        return row.axes is None or row.surface is None or self._gap(row.axes, row.surface) <= 2 * SAME_ANGLE

    def wrong_pulses(self, row: Row) -> list[str]:
        """The axes whose pulse does not follow from their angle."""
        row = row.as_commanded
        axes = (self.mount.pan, row.pan, row.pan_us), (self.mount.tilt, row.tilt, row.tilt_us)
        return [
            axis.name
            for axis, angle, pulse_us in axes
            if axis.driven and angle is not None and pulse_us is not None
            if abs(axis.angle(pulse_us) - angle) > SAME_ANGLE and abs(axis.pulse_us(angle) - pulse_us) > 1
        ]
