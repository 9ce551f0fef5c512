"""The REPL's serial line, used without ever blocking on it for long."""

import select
import sys

from micropython import const

_PATIENCE_MS = const(50)


class SerialPort:
    def __init__(self) -> None:
        self._input = select.poll()
        self._input.register(sys.stdin, select.POLLIN)
        self._output = None
        self._unread = False
        if sys.platform == "rp2":  # only there can it be polled; an ESP32's UART never waits for a reader
            self._output = select.poll()
            self._output.register(sys.stdout, select.POLLOUT)

    def read(self, timeout_ms: int) -> bytes:
        """One byte, since a poll promises no more, or none after the timeout. This is the loop's sleep."""
        return sys.stdin.buffer.read(1) if self._input.poll(timeout_ms) else b""

    def write(self, data: bytes) -> None:
        """Drops the data when the port is open but nobody is reading it.

        The write that fills the USB buffer still waits, 500 ms at most. None waits after that.
        """
        if self._output:
            self._unread = not self._output.poll(0 if self._unread else _PATIENCE_MS)
        if not self._unread:
            sys.stdout.buffer.write(data)
