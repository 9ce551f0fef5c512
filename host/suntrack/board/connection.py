"""Opening a link: for one job, or as a connection that outlasts its port."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Protocol

from suntrack.board.link import Link, Port
from suntrack.board.ports import PortIdentity, close_port, find_port, open_port
from suntrack.board.waking import WakingPort, may_be_deaf
from suntrack.errors import SuntrackError

_LOOK_AGAIN_S = 0.25


class Connection(Protocol):
    name: str
    link: Link

    def close(self) -> None: ...

    def reopen(self) -> None:
        """Try once. Raises SuntrackError, with what stands in the way, if the board is not back."""


class SerialConnection:
    def __init__(self, name: str) -> None:
        self.name = name
        self._identity = PortIdentity.of(name)
        self._port = open_port(name)
        self.link = Link(_for_link(self._port, name))

    def close(self) -> None:
        close_port(self._port)

    def reopen(self) -> None:
        time.sleep(_LOOK_AGAIN_S)
        name = self._identity.locate()
        if name is None:
            raise SuntrackError("the board is unplugged or restarting: waiting for it")
        self._port, self.name = open_port(name), name
        self.link.attach(_for_link(self._port, name))


def _for_link(port: Port, name: str) -> Port:
    return WakingPort(port) if may_be_deaf(name) else port


@contextmanager
def open_link(port: str | None) -> Iterator[Link]:
    """A link to the board on a port, to the one that USB finds, or with `virtual` to a new virtual board."""
    if port == "virtual":
        from suntrack.board.virtual import VirtualConnection, virtual_settings

        with closing(VirtualConnection(virtual_settings(), warm=True)) as connection:
            yield connection.link
        return
    name = find_port(port)
    opened = open_port(name)
    try:
        yield Link(_for_link(opened, name))
    finally:
        close_port(opened)
