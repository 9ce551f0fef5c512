"""A DC actuator and its linkage, as they really move. None of it is the firmware's own maths."""

from collections.abc import Callable
from math import acos, cos, degrees, exp, radians, sqrt
from typing import Any

_STILL = 1e-3  # of full speed


class Actuator:
    """`position` runs from 0, retracted, to 1, with an end switch at each. Any field may be changed."""

    def __init__(self, settings: dict[str, Any], name: str, seconds: Callable[[], float]) -> None:
        self.settings, self._name, self._seconds = dict(settings), name, seconds
        forward_s = self._setting("stroke_s")
        reverse_s = self._setting("reverse_stroke_s") or forward_s
        self.stroke_s = {1: forward_s / 1.02, -1: reverse_s / 0.97}
        self.spin_up_s, self.coast_s = 0.04, 0.15  # time constants
        self.blocked = (0.0, 1.0)  # an obstacle keeps it between these
        self.jammed = False
        self.swapped = bool(self._setting("swap_wires"))
        self.welded = 0  # the way that it runs whatever its inputs say, unless they oppose it
        self.on_s = self.stalled_s = 0.0  # powered; and powered against a jam
        self.starts = 0
        self.power = 0.0  # at its terminals, from -1 to 1
        self._speed, self._at = 0.0, seconds()
        self._position = min(1.0, max(0.0, self.position_at(self._setting("stow"))))

    @property
    def position(self) -> float:
        self._advance()
        return self._position

    @position.setter
    def position(self, position: float) -> None:
        self._advance()
        self._position = position

    @property
    def angle(self) -> float:
        return self.angle_at(self.position)

    @property
    def speed(self) -> float:
        """In strokes a second."""
        self._advance()
        return self._speed

    def drive(self, command: float, supplied: bool = True) -> None:
        """`command` is what the bridge is told, from -1 to 1."""
        self._advance()
        power = -command if self.swapped else command
        if self.welded:
            power = 0 if power * self.welded < 0 else self.welded
        power *= supplied
        self.starts += bool(power and not self.power)
        self.power = power

    def angle_at(self, position: float) -> float:
        sign = -1 if self._setting("reversed") else 1
        if self._setting("stroke_mm") is None:
            return float(self._setting("center") + sign * (position - 0.5) * self._setting("travel"))
        a, b = self._setting("link_base_mm"), self._setting("link_arm_mm")
        length = self._setting("retracted_mm") + position * self._setting("stroke_mm")
        return sign * float(
            degrees(acos((a * a + b * b - length**2) / (2 * a * b))) - self._setting("link_angle")
        )

    def position_at(self, angle: float) -> float:
        sign = -1 if self._setting("reversed") else 1
        if self._setting("stroke_mm") is None:
            return float(0.5 + sign * (angle - self._setting("center")) / self._setting("travel"))
        a, b = self._setting("link_base_mm"), self._setting("link_arm_mm")
        length = sqrt(a * a + b * b - 2 * a * b * cos(radians(self._setting("link_angle") + sign * angle)))
        return float((length - self._setting("retracted_mm")) / self._setting("stroke_mm"))

    def _setting(self, key: str) -> Any:
        return self.settings[f"{self._name}.{key}"]

    def _advance(self) -> None:
        now = self._seconds()
        step_s, self._at = now - self._at, now
        if not (step_s and (self.power or self._speed)):
            return
        wanted = self.power / self.stroke_s[1 if self.power > 0 else -1]
        lag_s = self.spin_up_s if self.power else self.coast_s
        left = exp(-step_s / lag_s) if lag_s else 0.0
        free = self._position + wanted * step_s + (self._speed - wanted) * lag_s * (1 - left)
        low, high = (self._position, self._position) if self.jammed else self.blocked
        self._position, self._speed = min(high, max(low, free)), wanted + (self._speed - wanted) * left
        if self._position != free or (not self.power and abs(self._speed) * self.stroke_s[1] < _STILL):
            self._speed = 0.0
        if self.power:
            self.on_s += step_s
            self.stalled_s += step_s * (self._position != free and 0 < self._position < 1)
