"""One axis of the mount: how far it may turn, and the servo pulse for an angle."""

from ..settings.axes import axis_names, limits, reach

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Axis:
    """An axis with no drive has both limits at zero."""

    def __init__(self, settings: "dict[str, Any]", name: str) -> None:
        self.name = name
        self.driven = name in axis_names(settings)
        self.low, self.high = limits(settings, name) if self.driven else (0.0, 0.0)
        self.motor = settings.get(name + ".drive") == "motor"
        self.park = self.clamp(settings[name + ".park"])
        self.stow = self.clamp(settings[name + ".stow"])
        start, end = reach(settings, name)
        self.speed: float = (
            (end - start) / settings[name + ".stroke_s"] if self.motor else settings[name + ".speed"]
        )
        first_us, last_us = settings[name + ".min_us"], settings[name + ".max_us"]
        if settings[name + ".reversed"]:
            first_us, last_us = last_us, first_us
        self._us_per_degree: float = (last_us - first_us) / (end - start)
        self._zero_us: float = first_us - start * self._us_per_degree

    def clamp(self, angle: float) -> float:
        return self.low if angle < self.low else self.high if angle > self.high else angle

    def pulse_us(self, angle: float) -> float:
        """The pulse for an angle, never past the limits."""
        return self.any_pulse_us(self.clamp(angle))

    def any_pulse_us(self, angle: float) -> float:
        """The pulse for an angle, whatever the limits: an axis found outside them must ramp back in."""
        return self._zero_us + angle * self._us_per_degree

    def angle(self, pulse_us: float) -> float:
        """The angle that a pulse turns the axis to, whatever the limits."""
        return (pulse_us - self._zero_us) / self._us_per_degree

    def move_s(self, degrees: float) -> float:
        """How long a move takes. `speed` is a motor's mean, and what a servo touches in mid-move."""
        return (1 if self.motor else 1.5) * abs(degrees) / self.speed
