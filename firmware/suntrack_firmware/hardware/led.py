"""The status LED."""

import sys

from machine import Pin
from micropython import const

# Milliseconds lit, then dark, and so on.
WORKING = (1000, 1000)
BY_COMMAND = (3000, 1000)
WIND = (250, 250)
CLOCK_FAULT = (150, 250, 150, 2000)
OTHER_FAULT = (150, 250, 150, 250, 150, 2000)

_ESP32_PIN = const(2)


class Led:
    def __init__(self, pin: int | None) -> None:
        """None is the on-board LED. A pin that the board does not have, such as -1, is no LED."""
        self._pin: Pin | None = None
        self._pattern: tuple[int, ...] = ()
        self._phase = self._left_ms = 0
        if pin != -1:
            try:
                self._pin = Pin(
                    ("LED" if sys.platform == "rp2" else _ESP32_PIN) if pin is None else pin, Pin.OUT
                )
            except ValueError:
                pass

    def show(self, pattern: tuple[int, ...], elapsed_ms: int) -> int:
        """Returns the milliseconds until it next changes."""
        self._left_ms -= elapsed_ms
        if pattern is not self._pattern:
            self._pattern, self._phase, self._left_ms = pattern, -1, 0
        if self._left_ms <= 0:
            self._phase = phase = (self._phase + 1) % len(pattern)
            self._left_ms = pattern[phase]
            if self._pin:
                self._pin.value(~phase & 1)
        return self._left_ms
