"""A contact to ground that says whether it is windy."""

from machine import Pin

_ANY_GALE_M_S = 999.0


class WindSwitch:
    LOOK_MS = 500

    def __init__(self, pin: int, normally_closed: bool) -> None:
        self._windy_level = int(normally_closed)
        self._tripped = False
        self._pin = Pin(pin, Pin.IN, Pin.PULL_UP)
        # A vane flutters, so a trip between two looks counts too.
        self._pin.irq(self._trip, Pin.IRQ_RISING if normally_closed else Pin.IRQ_FALLING)

    def _trip(self, _: Pin) -> None:
        self._tripped = True

    def read(self, elapsed_ms: int) -> float:
        """A speed above any threshold, or zero."""
        if self._tripped or self._pin.value() == self._windy_level:
            self._tripped = False
            return _ANY_GALE_M_S
        return 0.0
