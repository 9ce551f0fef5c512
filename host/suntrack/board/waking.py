"""Getting the ear of an ESP32 with `board.sleep`, which loses whatever is sent while it naps."""

import math
import time
from collections.abc import Callable
from contextlib import suppress

from suntrack.board.link import Port
from suntrack.board.ports import PORT_ERRORS, RASPBERRY_PI, PortIdentity
from suntrack_firmware.safety.naps import ATTENDED_MS, ESP32_DEAF_MS, LISTEN_MS

_KNOCK = b"\x15#0\r"  # an empty request, and to a REPL a comment
_ANSWERS = (b'"type":"reply"', b"#0")
_ERASE_LINE = b"\x15"
_KNOCKS_APART_S = LISTEN_MS / 3000
_MOST_KNOCKS = round(1.5 * ESP32_DEAF_MS / 1000 / _KNOCKS_APART_S)
_SURELY_AWAKE_S = ATTENDED_MS / 2000


class WakingPort:
    """Knocks before it writes to a board that may be asleep, and keeps it awake while it is being read."""

    def __init__(
        self,
        port: Port,
        clock: Callable[[], float] = time.time,
        pause: Callable[[float], None] = time.sleep,
    ) -> None:
        self._port, self._clock, self._pause = port, clock, pause
        self._heard = b""
        self._written_at = -math.inf

    @property
    def in_waiting(self) -> int:
        return len(self._heard) + self._port.in_waiting

    def read(self, size: int) -> bytes:
        if _SURELY_AWAKE_S / 2 < self._clock() - self._written_at < _SURELY_AWAKE_S:
            self.write(_ERASE_LINE)
        data, self._heard = self._heard[:size], self._heard[size:]
        return data or self._port.read(size)

    def write(self, data: bytes) -> int | None:
        if not 0 <= self._clock() - self._written_at < _SURELY_AWAKE_S:
            self._heard += knock(self._port, self._pause)
        self._written_at = self._clock()
        return self._port.write(data)


def may_be_deaf(name: str) -> bool:
    """Whether the board on a port may be an ESP32. A Pico stays awake for a PC by itself."""
    usb = PortIdentity.of(name).usb
    return usb is not None and usb[0] != RASPBERRY_PI


def knock(port: Port, pause: Callable[[float], None] = time.sleep) -> bytes:
    """Until the board answers, or has surely had its chance. Returns what it sent meanwhile."""
    heard = b""
    with suppress(*PORT_ERRORS):  # the port's next use names the trouble
        for _ in range(_MOST_KNOCKS):
            port.write(_KNOCK)
            pause(_KNOCKS_APART_S)
            if waiting := port.in_waiting:
                heard += port.read(waiting)
            if any(answer in heard for answer in _ANSWERS):
                break
    return heard
