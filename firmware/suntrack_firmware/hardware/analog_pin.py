"""A voltage on a pin."""

import sys

from machine import ADC, Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_RP2_VOLTS_PER_COUNT = 3.3 / 65535
_SAMPLES = 8


class AnalogPin:
    def __init__(self, pin: int) -> None:
        self._adc: Any = ADC(Pin(pin))
        self._esp32 = sys.platform == "esp32"
        if self._esp32:
            self._adc.atten(ADC.ATTN_11DB)

    def volts(self) -> float:
        """The mean of the middle half of a burst, which leaves out stray samples."""
        read, scale = (self._adc.read_uv, 1e-6) if self._esp32 else (self._adc.read_u16, _RP2_VOLTS_PER_COUNT)
        middle: list[int] = sorted([read() for _ in range(_SAMPLES)])[_SAMPLES // 4 : -_SAMPLES // 4]
        return scale * sum(middle) / len(middle)
