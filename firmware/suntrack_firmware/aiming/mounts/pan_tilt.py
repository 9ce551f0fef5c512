"""A tilt axis that rides on an upright pan axis. Positive pan is clockwise from above."""

from math import atan2, cos, degrees, radians, sin

from .base import Mount, nearest_angle

_SAME_COSINE = 3e-7  # a few float32 steps


class PanTilt(Mount):
    def aim(
        self, elevation: float, azimuth: float, pan: float | None = None, swing: float = 720
    ) -> tuple[float, float]:
        """As for any mount, but turning the pan by `swing` at most.

        There are two ways to face anything: pan toward it and tilt forward, or pan away and tilt
        past flat. In each, the best pan is the nearest one and the best tilt depends on that pan,
        so the better of the two is the best of all.
        """
        bearing, level, up = self._to_base(elevation, azimuth)
        near = self.pan.clamp(pan or 0.0)
        low, high = max(self.pan.low, near - swing), min(self.pan.high, near + swing)
        best_cosine, best_pan, best_tilt = -2.0, near, 0.0
        for wanted in (bearing, bearing + 180):
            turn = nearest_angle(wanted, low, high, near)
            ahead = level * cos(radians(bearing - turn))
            tilt = nearest_angle(degrees(atan2(ahead, up)), self.tilt.low, self.tilt.high, 0)
            cosine = ahead * sin(radians(tilt)) + up * cos(radians(tilt))
            gain = cosine - best_cosine
            if gain > _SAME_COSINE or (
                gain > -_SAME_COSINE and pan is not None and abs(turn - near) < abs(best_pan - near)
            ):
                best_cosine, best_pan, best_tilt = cosine, turn, tilt
        if -0.001 < best_tilt < 0.001:  # turning a flat panel gains nothing
            best_pan = near
        return best_pan, best_tilt

    def surface(self, pan: float, tilt: float) -> tuple[float, float]:
        tilt = radians(tilt)
        return self._to_sky(pan, sin(tilt), cos(tilt))
