"""Sockets that never wait. Addresses are numeric, which `getaddrinfo` answers at once."""

import errno
import select
import socket
import time

from machine import RTC

from ..aiming.civil import to_fields, weekday

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MAX_DATAGRAM = 512
_YEAR_2000 = 946684800  # where some ports begin to count


class Datagrams:
    """An exchange with one peer, from a port that is open only meanwhile."""

    def __init__(self, address: str, port: int) -> None:
        self._peer = socket.getaddrinfo(address, port)[0][-1]
        self._any_peer = address.startswith("224.")  # a group is answered by one of its members
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._socket.setblocking(False)

    def send(self, data: bytes) -> None:
        try:
            self._socket.sendto(data, self._peer)
        except OSError:
            pass  # as if it were lost on the way

    def receive(self) -> bytes:
        """Empty if the peer has sent nothing."""
        try:
            data, sender = self._socket.recvfrom(_MAX_DATAGRAM)
        except OSError:
            return b""
        return data if self._any_peer or self._peer == sender else b""

    def close(self) -> None:
        self._socket.close()


class Stream:
    """A TCP connection. Its methods raise OSError once it has failed."""

    def __init__(self) -> None:
        self._stream: Any = socket.socket()
        self._plain = self._stream
        self._plain.setblocking(False)

    def connect(self, address: str, port: int) -> None:
        try:
            self._plain.connect(socket.getaddrinfo(address, port)[0][-1])
        except OSError as error:
            if error.args[0] != errno.EINPROGRESS:
                raise

    def ready(self) -> bool:
        """Whether it is connected and has room, or else has failed, which the next write will tell."""
        poller = select.poll()
        poller.register(self._plain, select.POLLOUT)
        return bool(poller.poll(0))

    def secure(self, host: str, authority: bytes, now: int) -> None:
        """The first writes carry out the handshake, and raise ValueError for a bad certificate."""
        import ssl

        if all(abs(now - int(time.time()) - epoch) > 60 for epoch in (0, _YEAR_2000)):
            fields = to_fields(now)  # the certificate's dates are judged by the board's own clock
            RTC().datetime(fields[:3] + (weekday(now),) + fields[3:] + (0,))
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.verify_mode = ssl.CERT_REQUIRED
        context.load_verify_locations(cadata=authority)
        self._stream = context.wrap_socket(self._plain, server_hostname=host, do_handshake_on_connect=False)

    def write(self, data: bytes) -> int:
        """How many of the bytes it took."""
        return (self._stream.write(data) or 0) if self.ready() else 0

    def read(self, most: int) -> bytes:
        """Empty if nothing has come."""
        data = self._stream.read(most)
        if data == b"":
            raise OSError(errno.ECONNRESET)
        return data or b""

    def close(self) -> None:
        for stream in self._stream, self._plain:  # after a failed handshake, the first leaves the second open
            try:
                stream.close()
            except OSError:
                pass


def look_up(host: str) -> "Any":
    """The board's own resolver, which waits up to 14 s. Raises OSError if it has no answer."""
    address: Any = socket.getaddrinfo(host, 80, socket.AF_INET)[0][-1]
    return address[0] if isinstance(address, tuple) else "%d.%d.%d.%d" % tuple(address[4:8])  # a sockaddr
