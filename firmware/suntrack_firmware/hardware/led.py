"""The status LED."""

import sys

from machine import Pin

from .pins import machine_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Milliseconds lit, then dark, and so on.
DARK = (0, 60000)
WORKING = (1000, 1000)
BY_COMMAND = (3000, 1000)
WIND = (250, 250)
CLOCK_FAULT = (150, 250, 150, 2000)
OTHER_FAULT = (150, 250, 150, 250, 150, 2000)

_ESP32_PIN = 2


class Led:
    def __init__(self, settings: "dict[str, Any] | None") -> None:
        """The one in the settings, or else the board's own. A pin that the board refuses is no LED."""
        self._pin: Pin | None = None
        self._pattern: tuple[int, ...] = ()
        self._phase = self._left_ms = 0
        settings = settings or {}
        pin = settings.get("board.led_pin")
        if pin is None and sys.platform == "rp2":
            pin = "LED"
        elif pin is None and machine_name().endswith("ESP32"):  # its successors' boards have no plain LED
            pin = (
                None if _ESP32_PIN in [settings[key] for key in settings if key[-3:] == "pin"] else _ESP32_PIN
            )
        try:
            self._pin = None if pin in (None, -1) else Pin(pin, Pin.OUT)
        except ValueError:
            pass

    def show(self, pattern: tuple[int, ...], elapsed_ms: int) -> int:
        """Returns the milliseconds until it next changes."""
        self._left_ms -= elapsed_ms
        if pattern is not self._pattern:
            self._pattern, self._phase, self._left_ms = pattern, -1, 0
        if self._left_ms <= 0:
            while self._left_ms <= 0:
                self._phase = (self._phase + 1) % len(pattern)
                self._left_ms = pattern[self._phase]
            if self._pin:
                self._pin.value(~self._phase & 1)
        return self._left_ms
