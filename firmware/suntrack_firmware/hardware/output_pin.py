"""A plain output that is off from the moment that it exists."""

from machine import Pin


class OutputPin:
    def __init__(self, pin: int, active_low: bool = False) -> None:
        self._off = int(active_low)
        self._pin = Pin(pin, Pin.OUT, value=self._off)

    def set(self, on: bool) -> None:
        self._pin.value(self._off ^ on)
