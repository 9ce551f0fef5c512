"""Looks at the board and its wires, and changes nothing. `suntrack doctor` says what the findings mean."""

import gc
import os
import sys

import machine

from ..settings.parts import load
from .bus import Bus
from .pins import machine_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Where a supported chip can be. A whole scan of a jammed bus would outlast the watchdog.
_ADDRESSES = b"\x18\x19\x1d\x51\x53\x68\x69" + bytes(range(0x40, 0x50))


def board() -> "dict[str, Any]":
    gc.collect()
    space = os.statvfs("/")
    return {
        "machine": machine_name(),
        "micropython": list(sys.implementation.version[:3]),
        "free_memory": gc.mem_free(),  # type: ignore[attr-defined]
        "free_flash": space[0] * space[3],
    }


def bus(settings: "dict[str, Any]") -> "dict[str, Any]":
    """If no chip answers, it tries SDA and SCL the other way round."""
    found = _answering(Bus(settings).i2c)
    if found:
        return {"found": found}
    sda, scl = machine.Pin(settings["clock.sda_pin"]), machine.Pin(settings["clock.scl_pin"])
    if not (sda.value() and scl.value()):
        return {"found": found, "held_low": "scl" if sda.value() else "sda"}
    try:
        return {"found": found, "swapped": _answering(machine.SoftI2C(scl=sda, sda=scl, freq=100000))}
    finally:
        Bus(settings)  # gives the pins back to the controller


def registers(settings: "dict[str, Any]", address: int, first: int, count: int) -> "dict[str, Any]":
    data = bytearray(count)
    Bus(settings).readfrom_mem_into(address, first, data)
    return {"bytes": list(data)}


def wind(settings: "dict[str, Any]", in_use: bool) -> "dict[str, Any]":
    """A pin that is in use is left as it is, with its interrupt."""
    pin = settings["wind.pin"]
    if settings["wind.sensor"] == "analog":
        return {"volts": round(load("hardware.analog_pin").AnalogPin(pin).volts(), 3)}
    if not in_use:
        machine.Pin(pin, machine.Pin.IN, machine.Pin.PULL_UP)
    return {"level": machine.Pin(pin).value()}


def _answering(i2c: "Any") -> list[int]:
    """By a read, as the drivers find them."""
    found, byte = [], bytearray(1)
    for address in _ADDRESSES:
        try:
            i2c.readfrom_mem_into(address, 0, byte)
            found.append(address)
        except OSError:
            pass
    return found
