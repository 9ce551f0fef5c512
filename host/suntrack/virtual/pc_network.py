"""The PC's own sockets, as the network of a virtual board."""

import select
import socket
import ssl
import time
from contextlib import suppress

from suntrack.virtual.hardware import Hardware
from suntrack.virtual.sockets import Address, Lan

_NTP_WAIT_S, _MOST_WAIT_S = 1, 2
_TLS_FAILED = -0x7780  # mbedTLS's number for a fatal alert


def join_pc(lan: Lan, real_time: bool) -> None:
    """A board that is not living in `real_time` keeps its own time server: a real one would pull it back."""
    lan.resolve, lan.dial = _resolve, lambda address: _Connection(lan.board, address)
    if real_time:
        lan.ask = _ask


def _resolve(name: str) -> str | None:
    with suppress(OSError, UnicodeError):
        return socket.gethostbyname(name)
    return None


def _ask(address: Address, request: bytes) -> list[tuple[bytes, Address]]:
    with socket.socket(type=socket.SOCK_DGRAM) as peer, suppress(OSError):
        peer.settimeout(_NTP_WAIT_S)
        peer.sendto(request, address)
        return [peer.recvfrom(512)]
    return []


class _Connection:
    """While an answer is due, it holds the board back to real time, so that none comes too late."""

    def __init__(self, board: Hardware, address: Address) -> None:
        self._board, self._socket = board, socket.socket()
        self._socket.setblocking(False)
        self._socket.connect_ex(address)
        self._asked: tuple[float, float] | None = (board.now, time.monotonic())

    def writable(self) -> bool:
        if self._asked is None:
            return True
        return any(select.select([], [self._socket], [self._socket], self._lead_s()))

    def write(self, data: bytes) -> int | None:
        try:
            count = self._socket.send(data)
        except (BlockingIOError, ssl.SSLWantWriteError):
            return None
        except ssl.SSLWantReadError:
            select.select([self._socket], [], [], self._lead_s())
            return None
        except ssl.SSLCertVerificationError as error:
            raise ValueError(error.verify_message) from None
        except ssl.SSLError:
            raise OSError(_TLS_FAILED) from None
        self._asked = self._board.now, time.monotonic()
        return count

    def read(self, most: int) -> bytes | None:
        for wait_s in (self._lead_s(), 0):
            try:
                data = self._socket.recv(most)
            except (BlockingIOError, ssl.SSLWantReadError):
                select.select([self._socket], [], [], wait_s)
            else:
                self._asked = None
                return data
        return None

    def secure(self, host: str, authority: bytes | None) -> None:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        if authority is None:
            context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        else:
            context.load_verify_locations(cadata=authority)
        self._socket = context.wrap_socket(self._socket, server_hostname=host, do_handshake_on_connect=False)

    def close(self) -> None:
        self._socket.close()

    def _lead_s(self) -> float:
        if self._asked is None:
            return 0
        board_s, real_s = self._board.now - self._asked[0], time.monotonic() - self._asked[1]
        return max(0, min(board_s, _MOST_WAIT_S) - real_s)
