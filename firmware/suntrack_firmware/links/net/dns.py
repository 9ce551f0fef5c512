"""Finds a host's address without waiting: RFC 1035, and RFC 6762's one-shot query for `.local`."""

import os

from ...hardware.sockets import Datagrams, look_up
from ...settings.network import is_address
from ..job import Trouble

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from .wifi import Wifi

_TRIES, _POLLS, _POLL_MS = 3, 15, 100
_SLOW_EVERY_MS = 3600000
_AN_ADDRESS = b"\0\1\0\1"  # type A, class IN


def query(host: str, number: bytes) -> bytes:
    name = b"".join(bytes((len(label),)) + label.encode() for label in host.split("."))
    return number + b"\1\0\0\1\0\0\0\0\0\0" + name + b"\0" + _AN_ADDRESS


def address_in(reply: bytes, asked: bytes) -> str | None:
    """None if this is no answer to the query. Empty if the answer is that there is no such host."""
    try:
        if reply[:2] != asked[:2] or reply[2] < 0x80 or reply[3] & 15 not in (0, 3):
            return None
        at = 12
        for _ in range(reply[5]):
            at = _past_name(reply, at) + 4
        for _ in range(reply[7]):
            at = _past_name(reply, at)
            if reply[at : at + 2] + reply[at + 8 : at + 10] == b"\0\1\0\4":
                return ".".join(str(reply[at + i]) for i in range(10, 14))
            at += 10 + reply[at + 8] * 256 + reply[at + 9]
    except IndexError:
        return None
    return ""


def _past_name(reply: bytes, at: int) -> int:
    while 0 < reply[at] < 0xC0:
        at += reply[at] + 1
    return at + (2 if reply[at] else 1)


class Host:
    """Keeps its last address for when the name server is down."""

    def __init__(self, wifi: "Wifi", name: str) -> None:
        self._wifi, self._name = wifi, "127.0.0.1" if name == "localhost" else name
        self._address = ""
        self._slow_from_ms = 0

    def find(self) -> "Generator[int, None, str]":
        if is_address(self._name):
            return self._name
        found = yield from self._ask()
        self._address = found or self._address
        wifi = self._wifi
        # The board tells us of one name server, and may itself know a second.
        if found is None and not self._address and wifi.run_ms >= self._slow_from_ms:
            yield from wifi.until_at_rest()
            if wifi.wind_can_wait():
                self._slow_from_ms = wifi.run_ms + _SLOW_EVERY_MS
                try:
                    self._address = wifi.slowly(lambda: look_up(self._name))
                except OSError:
                    pass
                yield 0  # the tracker looks at the wind and the time before anything else
        if not self._address:
            raise Trouble("no_dns" if found is None else "unknown_host")
        return self._address

    def _ask(self) -> "Generator[int, None, str | None]":
        asked, local = query(self._name, os.urandom(2)), self._name.lower().endswith(".local")
        server = Datagrams("224.0.0.251", 5353) if local else Datagrams(self._wifi.radio.name_server(), 53)
        try:
            for poll in range(_TRIES * _POLLS):
                if poll % _POLLS == 0:
                    server.send(asked)
                yield _POLL_MS
                found = address_in(server.receive(), asked)
                if found is not None:
                    return found
        finally:
            server.close()
        return None
