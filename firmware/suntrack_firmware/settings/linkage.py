"""How far along its stroke a motor is at each axis angle: 0 is retracted, and 1 is extended."""

from math import atan2, cos, degrees, radians, sqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

DIMENSIONS = ("link_base_mm", "link_arm_mm", "link_angle", "retracted_mm", "stroke_mm")


class Slew:
    """A drive that turns the axis evenly."""

    def __init__(self, settings: "dict[str, Any]", name: str) -> None:
        self._center: float = settings[name + ".center"]
        self._travel: float = settings[name + ".travel"] * (-1 if settings[name + ".reversed"] else 1)

    def angle(self, position: float) -> float:
        return self._center + (position - 0.5) * self._travel

    def position(self, angle: float) -> float:
        return 0.5 + (angle - self._center) / self._travel


class Linkage:
    """An actuator as the third side of a triangle, opposite the hinge."""

    def __init__(self, settings: "dict[str, Any]", name: str) -> None:
        base, arm, level, retracted, stroke = (float(settings[name + "." + key]) for key in DIMENSIONS)
        self._squares, self._product = base * base + arm * arm, 2 * base * arm
        self._level, self._retracted_mm, self._stroke_mm = level, retracted, stroke
        self._sign = -1 if settings[name + ".reversed"] else 1

    def length_mm(self, opening: float) -> float:
        """With this angle at the hinge."""
        return sqrt(max(0, self._squares - self._product * cos(radians(opening))))

    def angle(self, position: float) -> float:
        length = self._retracted_mm + position * self._stroke_mm
        cosine = min(1, max(-1, (self._squares - length * length) / self._product))
        return self._sign * (degrees(atan2(sqrt(1 - cosine * cosine), cosine)) - self._level)

    def position(self, angle: float) -> float:
        opening = min(180, max(0, self._level + self._sign * angle))
        return (self.length_mm(opening) - self._retracted_mm) / self._stroke_mm


def geometry(settings: "dict[str, Any]", name: str) -> "Slew | Linkage":
    return (Slew if settings[name + ".stroke_mm"] is None else Linkage)(settings, name)
