"""Mounts with one axis. It is `tilt`; `pan` is always zero."""

from math import atan2, cos, degrees, radians, sin, sqrt

from sunmath import single_axis_rotation

from .base import Mount, nearest_angle

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_STEEP = 0.26  # the cosine of a slope of 75 degrees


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
        # Rows stand side by side across the axis, whose compass direction a leaning base changes. That of
        # a steep axis swings about with the least lean, so its rows stand across the heading.
        zenith, along = self._to_sky(0, self._cos_slope, -self._sin_slope)
        if sin(radians(zenith)) * cos(radians(along - self.heading)) < _STEEP:
            along = self.heading
        self._in_line = self.facing(0, along + 90) - 90  # the rotation that lines the rows' panels up

    def facing(self, elevation: float, azimuth: float) -> float:
        # As the base sees it, since an upright axis has no heading in the sky to measure from.
        bearing, level, up = self._to_base(elevation, azimuth)
        bearing = radians(bearing)
        return degrees(
            atan2(level * sin(bearing), level * cos(bearing) * self._sin_slope + up * self._cos_slope)
        )

    def following(self, elevation: float, azimuth: float) -> float:
        angle = self.facing(elevation, azimuth)
        if self._gcr is None:
            return angle
        # Seen along it, any axis is an upright one with the sun on its horizon.
        return self._in_line + single_axis_rotation(0, angle - self._in_line, 90, 0, 180, self._gcr)

    def surface(self, pan: float, tilt: float) -> tuple[float, float]:
        tilt = radians(tilt)
        right, ahead = sin(tilt), cos(tilt) * self._sin_slope
        bearing = degrees(atan2(right, ahead))
        return self._to_sky(bearing, sqrt(right * right + ahead * ahead), cos(tilt) * self._cos_slope)
