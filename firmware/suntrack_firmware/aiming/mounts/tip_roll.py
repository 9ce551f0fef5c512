"""Two level axes, one riding on the other. Neither is upright, so nothing flips near the zenith.

`tilt` tips the panel toward the heading, and `pan` rolls it to the right of that: west, with a heading
of 180. In `tilt_roll` the tip carries the roll, and in `roll_tilt` the roll carries the tip.
"""

from math import atan2, cos, degrees, radians, sin, sqrt

from .base import Mount, nearest_angle

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Range = tuple[float, float, float]  # an axis's limits, and the angle to prefer among equals

_NOTHING = 1e-6  # of a unit vector: a few float32 steps


class TipRoll(Mount):
    def __init__(self, settings: "dict[str, Any]") -> None:
        super().__init__(settings)
        self._tip_carries: bool = settings["mount.type"] == "tilt_roll"

    def aim(
        self, elevation: float, azimuth: float, pan: float | None = None, swing: float = 720
    ) -> tuple[float, float]:
        """As for any mount, but turning the pan by `swing` at most."""
        bearing, level, up = self._to_base(elevation, azimuth)
        right, ahead = level * sin(radians(bearing)), level * cos(radians(bearing))
        near = self.pan.clamp(pan or 0.0)
        roll = max(self.pan.low, near - swing), min(self.pan.high, near + swing), near
        tip = self.tilt.low, self.tilt.high, self.tilt.clamp(0.0)
        if not self._tip_carries:
            return _gimbal(right, ahead, up, roll, tip)
        tilt, pan = _gimbal(ahead, right, up, tip, roll)
        return pan, tilt

    def surface(self, pan: float, tilt: float) -> tuple[float, float]:
        roll, tip = radians(pan), radians(tilt)
        if self._tip_carries:
            right, ahead = sin(roll), sin(tip) * cos(roll)
        else:
            right, ahead = sin(roll) * cos(tip), sin(tip)
        level = sqrt(right * right + ahead * ahead)
        return self._to_sky(degrees(atan2(right, ahead)), level, cos(tip) * cos(roll))


def _gimbal(across: float, along: float, up: float, outer: "Range", inner: "Range") -> tuple[float, float]:
    """The (outer, inner) angles that best face a direction with these parts across and along the outer axis.

    The outer axis turns toward the direction, or away from it if the inner one then goes past 90 degrees.
    Either way its best angle is the nearest one, whatever the inner does, so the better of the two is the
    best of all.
    """
    toward = degrees(atan2(across, up)) if abs(across) + abs(up) > _NOTHING else outer[2]
    best_cosine, best = -2.0, (0.0, 0.0)
    for wanted in (toward, toward + 180):
        first = nearest_angle(wanted, *outer)
        above = across * sin(radians(first)) + up * cos(radians(first))
        second = nearest_angle(degrees(atan2(along, above)), *inner)
        cosine = along * sin(radians(second)) + above * cos(radians(second))
        if cosine > best_cosine + _NOTHING:
            best_cosine, best = cosine, (first, second)
    return best
