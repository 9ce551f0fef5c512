"""Position from a potentiometer whose voltage changes evenly along the stroke."""

from ...settings.motor import potentiometer_scale
from .absolute import Absolute

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ...hardware.analog_pin import AnalogPin

_LEAST_V = 0.013  # about two steps of an RP2040's 8.7 good bits


class Potentiometer(Absolute):
    """`raw` is in volts."""

    LOOK_MS, BLEND_MS, LEAP = 1200, 400, 0.06

    def __init__(self, pin: "AnalogPin") -> None:
        super().__init__()
        self._pin, self.raw_step = pin, 2 * _LEAST_V

    def configure(self, settings: "dict[str, Any]", name: str) -> None:
        super().configure(settings, name)
        self._retracted_v, extended_v = potentiometer_scale(settings, name)
        self._span_v = extended_v - self._retracted_v
        self._floor = _LEAST_V / abs(self._span_v)
        self.resolution = self._floor / 2

    def _read(self) -> float | None:
        self.raw = volts = self._pin.volts()
        position = (volts - self._retracted_v) / self._span_v
        return position if -self.LEAP < position < 1 + self.LEAP else None
