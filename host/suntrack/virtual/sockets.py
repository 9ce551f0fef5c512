"""Fake `socket` and `ssl` modules, and the network behind them. By itself it reaches nothing real."""

import errno
import struct
from collections.abc import Callable
from ipaddress import IPv4Address
from types import SimpleNamespace
from typing import Any, Protocol

from suntrack.virtual.hardware import Hardware

Address = tuple[str, int]

NAME_SERVER = "192.0.2.1"  # from the range that is kept for examples
_DNS_PORTS = (53, 5353)
_DEAD_DNS_MS = 14_000
_UNIX_TO_NTP_S = 2_208_988_800
_STREAM, _DATAGRAM, _CERT_REQUIRED = 1, 2, 2


class Connection(Protocol):
    """As MicroPython's socket when it must not wait: None is for "not now"."""

    def writable(self) -> bool: ...
    def write(self, data: bytes) -> int | None: ...
    def read(self, most: int) -> bytes | None: ...
    def secure(self, host: str, authority: bytes | None) -> None: ...
    def close(self) -> None: ...


def ntp_reply(request: bytes, unix_time: float) -> bytes:
    stamp = struct.pack(">Q", int((unix_time + _UNIX_TO_NTP_S) * 2**32) % 2**64)
    return b"\x24\x02" + bytes(14) + stamp + request[40:48] + stamp + stamp


class Lan:
    """`resolve`, `ask` and `dial` are the hosts on it. Replace them to put others there."""

    def __init__(self, board: Hardware, joined: Callable[[], bool]) -> None:
        self.board, self.joined = board, joined
        self.dns_is_dead = False
        self.resolve: Callable[[str], str | None] = lambda name: "192.0.2.3"
        self.ask: Callable[[Address, bytes], list[tuple[bytes, Address]]] = self._tell_the_time
        self.dial: Callable[[Address], Connection] = _refuse
        self.open: set[_Socket] = set()

    def modules(self) -> dict[str, Any]:
        socket = SimpleNamespace(
            AF_INET=2,
            SOCK_STREAM=_STREAM,
            SOCK_DGRAM=_DATAGRAM,
            getaddrinfo=self._getaddrinfo,
            socket=lambda *_: _Socket(self),
        )
        ssl = SimpleNamespace(PROTOCOL_TLS_CLIENT=0, CERT_REQUIRED=_CERT_REQUIRED, SSLContext=_Context)
        return {"socket": socket, "ssl": ssl}

    def close(self) -> None:
        for socket in list(self.open):
            socket.close()

    def answers(self, address: Address, data: bytes) -> list[tuple[bytes, Address]]:
        if address[1] not in _DNS_PORTS:
            return self.ask(address, data)
        return [] if self.dns_is_dead else [(self._name_reply(data), (NAME_SERVER, address[1]))]

    def _name_reply(self, query: bytes) -> bytes:
        labels, at = [], 12
        while query[at]:
            labels.append(query[at + 1 : at + 1 + query[at]].decode())
            at += 1 + query[at]
        found = self.resolve(".".join(labels))
        head = query[:2] + struct.pack(">5H", 0x8180 if found else 0x8183, 1, bool(found), 0, 0)
        record = struct.pack(">3HIH", 0xC00C, 1, 1, 60, 4) + IPv4Address(found).packed if found else b""
        return head + query[12:] + record

    def _tell_the_time(self, address: Address, request: bytes) -> list[tuple[bytes, Address]]:
        return [(ntp_reply(request, self.board.now), address)]

    def _getaddrinfo(self, host: str, port: int, family: int = 0) -> list[tuple[Any, ...]]:
        found: str | None = host
        if not host.replace(".", "").isdigit():
            dead = self.dns_is_dead or not self.joined()
            self.board.sleep(_DEAD_DNS_MS if dead else 0)
            found = None if dead else self.resolve(host)
        if not found:
            raise OSError(-2)
        return [(2, _STREAM, 0, "", (found, port))]


def _refuse(address: Address) -> Connection:
    raise OSError(errno.ECONNRESET)


class _Socket:
    """With the access point gone, what is sent is lost without a word."""

    def __init__(self, lan: Lan) -> None:
        self._lan, self._blocking = lan, True
        self._datagrams: list[tuple[bytes, Address]] = []
        self.connection: Connection | None = None
        lan.board.check_power()
        lan.open.add(self)

    def setblocking(self, blocking: bool) -> None:
        self._blocking = blocking

    def connect(self, address: Address) -> None:
        self._check()
        self.connection = self._lan.dial(address)
        raise OSError(errno.EINPROGRESS)

    def writable(self) -> bool:
        return bool(self.connection and self.connection.writable())

    def write(self, data: bytes) -> int | None:
        self._check()
        return self.connection.write(data) if self.connection and self._lan.joined() else None

    def read(self, most: int) -> bytes | None:
        self._check()
        return self.connection.read(most) if self.connection and self._lan.joined() else None

    def sendto(self, data: bytes, address: Address) -> None:
        self._check()
        if self._lan.joined():
            self._datagrams += self._lan.answers(address, data)

    def recvfrom(self, most: int) -> tuple[bytes, Address]:
        self._check()
        if not self._datagrams:
            raise OSError(errno.EAGAIN)
        data, sender = self._datagrams.pop(0)
        return data[:most], sender

    def close(self) -> None:
        self._lan.open.discard(self)
        if self.connection:
            self.connection.close()
        self.connection = None

    def _check(self) -> None:
        self._lan.board.check_power()
        if self._blocking:
            raise SystemError("the virtual board has only sockets that do not wait")


class _Context:
    """It verifies nothing unless told to."""

    def __init__(self, protocol: int) -> None:
        self.verify_mode, self._authority = 0, b""

    def load_verify_locations(self, *, cadata: bytes) -> None:
        self._authority = cadata

    def wrap_socket(self, plain: _Socket, *, server_hostname: str, do_handshake_on_connect: bool) -> _Socket:
        if do_handshake_on_connect or not plain.connection:
            raise SystemError("the virtual board shakes hands only as it writes, once connected")
        verified = self.verify_mode == _CERT_REQUIRED
        plain.connection.secure(server_hostname, self._authority if verified else None)
        return plain
