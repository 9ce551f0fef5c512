"""A GPS module at the tracker's site, and the UART that hears it."""

import math
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial, reduce
from operator import xor
from typing import Any

from suntrack.virtual.hardware import Hardware

_LAG_S = 0.3
_DEFAULT_TX = {("rp2", 0): 0, ("rp2", 1): 4, ("esp32", 1): 10, ("esp32", 2): 17}


def sentence(body: str) -> bytes:
    return f"${body}*{reduce(xor, body.encode(), 0):02X}\r\n".encode()


def rmc(unix_time: float, latitude: float, longitude: float, has_fix: bool = True) -> bytes:
    def angle(degrees: float, width: int, sides: str) -> str:
        whole, minutes = divmod(round(abs(degrees) * 600_000), 600_000)
        return f"{whole:0{width}}{minutes / 10_000:07.4f},{sides[degrees < 0]}"

    moment, (status, mode) = datetime.fromtimestamp(unix_time, UTC), "AA" if has_fix else "VN"
    place = f"{angle(latitude, 2, 'NS')},{angle(longitude, 3, 'EW')}"
    return sentence(f"GNRMC,{moment:%H%M%S}.00,{status},{place},0.1,,{moment:%d%m%y},,,{mode}")


class Gps:
    """`says` gives the bytes that it sends for each true second."""

    def __init__(self, board: Hardware, settings: dict[str, Any]) -> None:
        self.board, self.pin, self.baud = board, settings["gps.rx_pin"], settings["gps.baud"]
        self.latitude, self.longitude = settings["site.latitude"], settings["site.longitude"]
        self.connected = self.has_fix = True
        self.error_s = 0
        self.says: Callable[[int], bytes] = self.usual
        self.tx_pins: set[int] = set()  # that a UART has taken, if only for a moment

    def usual(self, second: int) -> bytes:
        return rmc(second + self.error_s, self.latitude, self.longitude, self.has_fix)


class _Uart:
    """A full buffer keeps what is oldest."""

    def __init__(
        self, gps: Gps, number: int, baudrate: int, *, rx: Any, tx: Any = None, rxbuf: int = 256
    ) -> None:
        platform = gps.board.platform
        tx_pin = tx.number if tx else _DEFAULT_TX[platform, number]
        for name, pin, place in (("TX", tx_pin, 0), ("RX", rx.number, 1)):
            if platform == "rp2" and (pin % 4, (pin + 4) // 8 % 2) != (place, number):
                raise ValueError(f"bad {name} pin")
        gps.tx_pins.add(tx_pin)
        self._gps, self._pin, self._baud, self._size = gps, rx.number, baudrate, rxbuf
        self._held, self._next = b"", math.ceil(gps.board.now - _LAG_S)

    def any(self) -> int:
        gps = self._gps
        until = math.floor(gps.board.now - _LAG_S) + 1
        for second in range(self._next, until) if gps.connected and gps.pin == self._pin else ():
            if len(self._held) >= self._size:
                break
            said = gps.says(second)
            self._held += said if gps.baud == self._baud else bytes(byte ^ 0xB5 for byte in said)
        self._held, self._next = self._held[: self._size], until
        return len(self._held)

    def read(self, count: int) -> bytes | None:
        self.any()
        data, self._held = self._held[:count], self._held[count:]
        return data or None


def attach(board: Hardware, settings: dict[str, Any]) -> Gps | None:
    if settings.get("gps.rx_pin") is None:
        return None
    gps = Gps(board, settings)
    board.more_machine["UART"] = partial(_Uart, gps)
    return gps
