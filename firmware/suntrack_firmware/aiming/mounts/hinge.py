"""Mounts with one servo. Its axis is `tilt`; `pan` is always zero."""

from math import atan2, cos, degrees, radians, sin, sqrt

from sunmath import single_axis_rotation

from .base import Mount, nearest_angle

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Hinge(Mount):
    def facing(self, elevation: float, azimuth: float) -> float:
        """The axis angle that faces a direction best, whatever the limits."""
        raise NotImplementedError

    def following(self, elevation: float, azimuth: float) -> float:
        """The axis angle for tracking the sun there."""
        return self.facing(elevation, azimuth)

    def pose(self, angle: float) -> tuple[float, float]:
        return 0.0, nearest_angle(angle, self.tilt.low, self.tilt.high, 0)

    def aim(self, elevation: float, azimuth: float, pan: float | None = None) -> tuple[float, float]:
        return self.pose(self.facing(elevation, azimuth))


class TiltOnly(Hinge):
    """A level hinge. Positive tilt faces the heading."""

    def facing(self, elevation: float, azimuth: float) -> float:
        bearing, level, up = self._to_base(elevation, azimuth)
        return degrees(atan2(level * cos(radians(bearing)), up))

    def surface(self, pan: float, tilt: float) -> tuple[float, float]:
        tilt = radians(tilt)
        return self._to_sky(0, sin(tilt), cos(tilt))


class SingleAxis(Hinge):
    """An axis that slopes down toward the heading. With a heading of 180, positive faces west."""

    def __init__(self, settings: "dict[str, Any]") -> None:
        super().__init__(settings)
        self._gcr = settings["mount.gcr"]
        slope = radians(settings["mount.axis_tilt"])
        self._sin_slope, self._cos_slope = sin(slope), cos(slope)
        # A leaning base changes the axis's true slope and heading, and rolls it.
        zenith, self._axis_azimuth = self._to_sky(0, max(self._cos_slope, 1e-5), -self._sin_slope)
        self._axis_tilt = zenith - 90
        self._roll = 0.0
        zenith, azimuth = self.surface(0, 0)
        self._roll = self.facing(max(0, 90 - zenith), azimuth)

    def facing(self, elevation: float, azimuth: float, gcr: float | None = None) -> float:
        rotation = single_axis_rotation(elevation, azimuth, self._axis_tilt, self._axis_azimuth, 180, gcr)
        return rotation - self._roll

    def following(self, elevation: float, azimuth: float) -> float:
        return self.facing(elevation, azimuth, self._gcr)

    def surface(self, pan: float, tilt: float) -> tuple[float, float]:
        tilt = radians(tilt)
        right, ahead = sin(tilt), cos(tilt) * self._sin_slope
        bearing = degrees(atan2(right, ahead))
        return self._to_sky(bearing, sqrt(right * right + ahead * ahead), cos(tilt) * self._cos_slope)
