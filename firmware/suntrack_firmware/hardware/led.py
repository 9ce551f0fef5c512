"""The status LED."""

from machine import Pin

# Milliseconds lit, then dark, and so on.
WORKING = (1000, 1000)
BY_COMMAND = (3000, 1000)
WIND = (250, 250)
CLOCK_FAULT = (150, 250, 150, 2000)
OTHER_FAULT = (150, 250, 150, 250, 150, 2000)


class Led:
    def __init__(self, pin: int | str | None) -> None:
        """A pin that the board does not have is no LED."""
        self._pin: Pin | None = None
        self._pattern: tuple[int, ...] = ()
        self._phase = self._left_ms = 0
        if pin is not None:
            try:
                self._pin = Pin(pin, Pin.OUT)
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
