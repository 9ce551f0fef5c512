"""Opens the clock that the settings name."""

import time

import machine
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_I2C_HZ = const(100000)  # all that a DS1307 can do


def open_clock(settings: "dict[str, Any]") -> "Any":
    chip = settings["clock.chip"]
    if chip == "board":
        from .board_clock import BoardClock

        return BoardClock()
    sda, scl = machine.Pin(settings["clock.sda_pin"]), machine.Pin(settings["clock.scl_pin"])
    _free_bus(sda, scl)
    driver = __import__("suntrack_firmware.hardware." + chip, None, None, ("*",))
    return getattr(driver, chip.upper())(machine.I2C(settings["clock.bus"], scl=scl, sda=sda, freq=_I2C_HZ))


def _free_bus(sda: machine.Pin, scl: machine.Pin) -> None:
    """A reset in the middle of a read leaves the chip holding SDA low until it is clocked to the end."""
    sda.init(sda.IN, sda.PULL_UP)
    scl.init(scl.OPEN_DRAIN, scl.PULL_UP, value=1)
    for _ in range(9):
        if sda.value():
            break
        for level in (0, 1):
            scl.value(level)
            time.sleep(0.001)
