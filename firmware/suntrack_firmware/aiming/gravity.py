"""A mount's axis angles, from which way is up as its panel sees it.

A frame has z along its normal and x toward the edge that sinks as `tilt` grows. The base's x is its heading.
"""

from math import atan2, cos, degrees, radians, sin, sqrt

from .mounts.base import equator_azimuth

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Vector = tuple[float, float, float]

_LEAST_SEEN = 0.2  # of gravity, across a hinge: one that stands nearer to upright than this is hidden


class Gravity:
    def __init__(self, settings: "dict[str, Any]") -> None:
        self._type, self._axis_tilt = settings["mount.type"], settings["mount.axis_tilt"]
        heading = settings["mount.heading"]
        heading = equator_azimuth(settings["site.latitude"]) if heading is None else heading
        self._lean, self._bearing = radians(settings["mount.lean"]), settings["mount.lean_azimuth"] - heading

    def angle(self, name: str, up: "Vector", pan: float) -> float | None:
        """None while the pose hides this axis. `pan` matters only to a pan-tilt on a leaning base."""
        bearing = radians(self._bearing - (pan if self._type == "pan_tilt" else 0))
        base = -sin(self._lean) * cos(bearing), sin(self._lean) * sin(bearing), cos(self._lean)
        if self._type == "single_axis":
            return _between(_tip(up), _roll(_tipped(base, self._axis_tilt)))
        if self._type == "tilt_roll":
            tilt = _outer_turn(up, base)
            return tilt if name == "tilt" else _between(_roll(up), _roll(_tipped(base, tilt)))
        if self._type == "roll_tilt":
            roll = _outer_turn(_mirrored(up), _mirrored(base))
            rolled = _mirrored(_tipped(_mirrored(base), roll))
            return roll if name == "pan" else _between(_tip(up), _tip(rolled))
        return _between(_tip(up), _tip(base))


def _mirrored(v: "Vector") -> "Vector":
    """Makes a roll look like a tip, and back."""
    return -v[1], -v[0], v[2]


def _tipped(v: "Vector", angle: float) -> "Vector":
    """A direction as a frame sees it after tipping."""
    c, s = cos(radians(angle)), sin(radians(angle))
    return v[0] * c - v[2] * s, v[1], v[0] * s + v[2] * c


def _tip(up: "Vector") -> float | None:
    x, _, z = up
    return degrees(atan2(-x, z)) if x * x + z * z > _LEAST_SEEN * _LEAST_SEEN else None


def _roll(up: "Vector") -> float | None:
    return _tip(_mirrored(up))


def _between(panel: float | None, base: float | None) -> float | None:
    return None if panel is None or base is None else (panel - base + 180) % 360 - 180


def _outer_turn(up: "Vector", base: "Vector") -> float:
    """The tip of a beam, which a roll about that beam cannot change."""
    x, y, z = up
    along = base[1] * base[1] * (x * x + y * y + z * z)  # the hinge, squared
    return degrees(atan2(-x, sqrt(max(0, y * y + z * z - along))) - atan2(-base[0], base[2]))
