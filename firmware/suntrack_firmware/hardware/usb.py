"""Whether a PC is on an RP2's USB, which MicroPython does not say."""

import time

import machine
from micropython import const

_FRAME_NUMBER = 0x50110048  # SOF_RD, on the RP2040 and the RP2350. A host counts it up each millisecond.
_FRAME_MASK = const(0x7FF)


class UsbHost:
    def __init__(self) -> None:
        self._seen = False
        self.is_there()

    def is_there(self) -> bool:
        """Takes 2 ms."""
        frame = machine.mem32[_FRAME_NUMBER]
        time.sleep(0.002)
        there = bool((machine.mem32[_FRAME_NUMBER] ^ frame) & _FRAME_MASK)
        self._seen = self._seen or there
        return there

    def has_gone(self) -> bool:
        """Its cable is pulled, or it is asleep. With no host yet, a write is harmless."""
        return not self.is_there() and self._seen
