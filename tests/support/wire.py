"""Stand-ins for what is at the far end of a link."""

import json
import re
import zlib
from collections import deque
from contextlib import contextmanager

from suntrack.board.link import Link
from suntrack.board.virtual import VirtualConnection
from tests.support.logs import NOON, baghdad

UNPLUG = object()


def line(kind="pose", seq=1, boot=1, v=1, **fields):
    """A record as docs/protocol.md describes it, made without the firmware's encoder."""
    text = json.dumps({"v": v, "seq": seq, "boot": boot, "type": kind} | fields, separators=(",", ":"))
    body = text[:-1].encode()
    return body + b',"crc":"%08x"}\r\n' % zlib.crc32(body)


class ScriptedPort:
    """Gives one chunk a read, and Ctrl-C after the last if `interrupt`. `answer(id, command)` gives bytes."""

    def __init__(self, chunks=(), answer=None, interrupt=False):
        self.chunks, self.written = iter(chunks), []
        self._answer, self._interrupt, self._answers = answer, interrupt, deque()

    in_waiting = 0

    def read(self, size):
        chunk = self._answers.popleft() if self._answers else next(self.chunks, None)
        if chunk is UNPLUG:
            raise OSError(5, "Input/output error")
        if chunk is None and self._interrupt:
            raise KeyboardInterrupt
        return chunk or b""

    def write(self, data):
        self.written.append(data)
        number, command = re.fullmatch(rb"\x15#(\d+) (.*)\r", data).groups()
        if self._answer:
            self._answers.append(self._answer(int(number), command.decode()))


class ScriptedConnection:
    name = "script"

    def __init__(self, port, clock=lambda: NOON):
        self.port, self.link, self.closed = port, Link(port, clock), 0

    def close(self):
        self.closed += 1

    def reopen(self):
        self.link.attach(self.port)


class Silent:
    """A view that keeps only the notices."""

    def __init__(self):
        self.notices = deque(maxlen=100)

    def poses(self, poses):
        pass

    def notice(self, moment, text):
        self.notices.append(text)


@contextmanager
def plugged_in(monkeypatch, settings=None, start=NOON):
    """Every command finds this one virtual board, whatever its --port."""
    connection = VirtualConnection(settings or baghdad(), start, warm=True)

    @contextmanager
    def open_link(port):
        yield connection.link

    monkeypatch.setattr("suntrack.board.connection.open_link", open_link)
    try:
        yield connection
    finally:
        connection.close()


class Person:
    """Stands in for stdin. `answers` is a generator, so it can look at the board before each one."""

    def __init__(self, answers):
        self._answers = iter(answers)

    def isatty(self):
        return False

    def readline(self, limit=None):
        answer = next(self._answers, None)
        if answer is KeyboardInterrupt:
            raise answer
        return "" if answer is None else f"{answer}\n"
