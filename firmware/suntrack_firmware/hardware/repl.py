"""Leaves the board at MicroPython's prompt for as long as someone is using it."""

import io
import os
import sys

import machine

from .ticks import ticks_diff, ticks_ms

UNUSED_S, IDLE_S = 40, 1800
_BURST_MS = 1000  # what follows the Ctrl-C this closely is no person's


class Attendant(io.IOBase):
    """Restarts the board unless the REPL, whose output it is shown, runs a line without an error.

    Noise can hold a Ctrl-C, but it is not Python. A soft reset, which most tools send, ends all this.
    """

    def __init__(self) -> None:
        self._timer = machine.Timer(-1 if sys.platform == "rp2" else 0)
        self._tail, self._spoilt, self._began = b"", True, 0

    def attend(self) -> None:
        self._spoilt, self._began = True, ticks_ms()  # the first prompt shows nothing
        self._restart_in(UNUSED_S)
        if hasattr(os, "dupterm"):
            os.dupterm(self)

    def dismiss(self) -> None:
        self._timer.deinit()
        if hasattr(os, "dupterm"):
            os.dupterm(None)

    def write(self, data: bytes) -> int:
        tail = self._tail + bytes(data)
        self._tail = tail[-4:]
        # An error, a request that was meant for the tracker, and the banner that Ctrl-B brings.
        self._spoilt = self._spoilt or b"Traceback" in tail or b">>> #" in tail or b"help()" in tail
        if tail.endswith(b"\x04\x04"):  # the raw REPL's end of output, and no error after it
            self._restart_in(IDLE_S)
        elif tail.endswith(b"\n>>> "):
            if not (self._spoilt or 0 <= ticks_diff(ticks_ms(), self._began) < _BURST_MS):
                self._restart_in(IDLE_S)
            self._spoilt = False
        return len(data)

    def readinto(self, _: bytearray) -> None:
        """It has nothing to type."""

    def ioctl(self, request: int, argument: int) -> int:
        return 0

    def _restart_in(self, seconds: int) -> None:
        self._timer.init(
            mode=machine.Timer.ONE_SHOT, period=seconds * 1000, callback=lambda _: machine.reset()
        )
