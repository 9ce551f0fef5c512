"""Whether a PC is on an RP2's USB, which MicroPython does not say."""

import time

import machine
from micropython import const

_FRAME_NUMBER = 0x50110048  # SOF_RD, on the RP2040 and the RP2350. A host counts it up each millisecond.
_FRAME_MASK = const(0x7FF)


class UsbHost:
    def __init__(self) -> None:
        self._seen, self._frame = False, 0  # as a reset leaves it
        self.has_gone()

    def has_gone(self) -> bool:
        """Its cable is pulled, or it is asleep. With no host yet, a write is harmless. Takes 2 ms."""
        before, frame = self._frame, _frame()
        time.sleep(0.002)
        self._frame = _frame()
        self._seen = self._seen or self._frame != before  # a PC may have come and gone since the last look
        return self._seen and self._frame == frame


def _frame() -> int:
    return int(machine.mem32[_FRAME_NUMBER] & _FRAME_MASK)
