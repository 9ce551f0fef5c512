"""The REPL's serial line, used without ever blocking on it for long."""

import select
import sys

from micropython import const

from .ticks import ticks_diff, ticks_ms

_PATIENCE_MS = const(50)
_CHUNK_BYTES = const(256)  # USB's buffer, and 22 ms of a UART
_STALL_MS = const(400)  # USB gives up on a write after 500
_FIRST_MUTE_MS, _LONGEST_MUTE_MS = 60000, 900000


class SerialPort:
    def __init__(self) -> None:
        self._input = select.poll()
        self._input.register(sys.stdin, select.POLLIN)
        self._output = self._usb = None
        self._unread = False
        self._mute_ms = self._stalled_at = 0
        if sys.platform == "rp2":  # an ESP32 always says that it has room
            self._output = select.poll()
            self._output.register(sys.stdout, select.POLLOUT)
            if (1, 24, 0) <= tuple(sys.implementation.version[:3]) <= (1, 26, 0):
                from .usb import UsbHost

                self._usb = UsbHost()  # in these, a write with the cable pulled never returns

    def read(self, timeout_ms: int) -> bytes:
        """One byte, since a poll promises no more, or none after the timeout. This is the loop's sleep."""
        if not self._input.poll(timeout_ms):
            return b""
        self._mute_ms = 0
        return sys.stdin.buffer.read(1)

    def write(self, data: bytes) -> None:
        """Drops the data when nobody is reading it.

        The write that fills the USB buffer still stalls, for 1 s at most. If a poll cannot tell when
        there is room again, nothing is written until a byte comes in, or ever longer has passed.
        """
        if self._mute_ms and 0 <= ticks_diff(ticks_ms(), self._stalled_at) < self._mute_ms:
            return
        for start in range(0, len(data), _CHUNK_BYTES):
            if not self._has_room() or (self._usb and self._usb.has_gone()):
                return
            began = ticks_ms()
            sys.stdout.buffer.write(data[start : start + _CHUNK_BYTES])
            if ticks_diff(ticks_ms(), began) >= _STALL_MS:
                if self._has_room():
                    self._mute_ms = min(max(2 * self._mute_ms, _FIRST_MUTE_MS), _LONGEST_MUTE_MS)
                    self._stalled_at = ticks_ms()
                return
        if len(data) > _CHUNK_BYTES:  # less may only have filled the buffer
            self._mute_ms = 0

    def _has_room(self) -> bool:
        if self._output:
            self._unread = not self._output.poll(0 if self._unread else _PATIENCE_MS)
        return not self._unread
