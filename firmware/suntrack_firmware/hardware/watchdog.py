"""A hardware watchdog that can be called off, which MicroPython's cannot."""

import os
import sys

import machine
from micropython import const

_TIMEOUT_MS = const(8000)
_ESP32_PAUSE_MS = const((1 << 30) - 1)  # it cannot be stopped, and this is the longest it counts: 12 days

_RP2040_BASE = const(0x40058000)
_RP2350_BASE = const(0x400D8000)
_CLEAR_BITS = const(0x3000)  # an alias of each register
_ENABLE = const(1 << 30)
_SCRATCH_4 = const(0x1C)
_ARMED = const(0x6AB73121)  # the SDK puts this there when it arms the watchdog, and zero for machine.reset()
_STOPPED = const(0x53554E)  # our own mark, which only a loss of power or a hard reset wipes


def start() -> machine.WDT:
    return machine.WDT(timeout=_TIMEOUT_MS)


def stop() -> None:
    """Left running, it would outlive a soft reset and strike in the middle of a file copy."""
    if sys.platform == "rp2":
        machine.mem32[_rp2_base() + _CLEAR_BITS] = _ENABLE
        machine.mem32[_rp2_base() + _SCRATCH_4] = _STOPPED
    elif sys.platform == "esp32":
        machine.WDT(timeout=_ESP32_PAUSE_MS)


def reset_cause() -> str:
    """Ask before `start`."""
    cause = machine.reset_cause()
    if sys.platform == "rp2":
        # It repeats the last cause after a soft reset, and uses the watchdog to carry out machine.reset().
        mark = machine.mem32[_rp2_base() + _SCRATCH_4]
        if mark == _STOPPED or (cause == machine.WDT_RESET and mark != _ARMED):
            return "software"
    return (
        "power" if cause == machine.PWRON_RESET else "watchdog" if cause == machine.WDT_RESET else "software"
    )


def _rp2_base() -> int:
    return _RP2350_BASE if "RP2350" in os.uname().machine else _RP2040_BASE
