"""The I2C bus of the clock and the sensors."""

import time

from machine import I2C, Pin
from micropython import const

from .pins import claim

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_HZ = const(100000)  # all that a DS1307 can do
_FAILURES_BEFORE_FREEING = const(5)


class Bus:
    """As `machine.I2C`, but a chip that jams it is clocked free."""

    def __init__(self, settings: "dict[str, Any]") -> None:
        self._number = settings["clock.bus"]
        self._sda, self._scl = claim(settings, "clock.sda_pin", Pin), claim(settings, "clock.scl_pin", Pin)
        self._failures = 0
        self.i2c: I2C = claim(settings, "clock.sda_pin", lambda _: self._open())

    def readfrom_mem_into(self, address: int, register: int, buffer: bytearray) -> None:
        if self._failures >= _FAILURES_BEFORE_FREEING:
            self._failures, self.i2c = 0, self._open()
        self._failures += 1
        self.i2c.readfrom_mem_into(address, register, buffer)
        self._failures = 0

    def writeto_mem(self, address: int, register: int, data: bytes | bytearray) -> None:
        self.i2c.writeto_mem(address, register, data)

    def _open(self) -> I2C:
        """A reset or a glitch in mid-read leaves a chip holding SDA low until it is clocked to the end."""
        sda, scl = self._sda, self._scl
        sda.init(Pin.IN, Pin.PULL_UP)
        scl.init(Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
        for _ in range(9):
            if sda.value():
                break
            for level in (0, 1):
                scl.value(level)
                time.sleep(0.001)
        return I2C(self._number, scl=scl, sda=sda, freq=_HZ)
