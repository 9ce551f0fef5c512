"""Talking to a running tracker: its records as they come, and commands with their replies."""

import random
import time
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from suntrack.board.ports import PORT_ERRORS
from suntrack.board.stream import Record, RecordStream
from suntrack.errors import SuntrackError
from suntrack.settings_schema import SCHEMA
from suntrack_firmware.settings import SettingsError, validate

ANSWER_S = 20  # an emulated Pico computes 40 times slower than the chip
PATIENCE_S = 60  # for a job that a busy PC should not leave half done
MAX_COMMAND_BYTES = 150  # the board's 160, less the request's number

_MAX_KEPT = 10_000
_MAX_READ_BYTES = 1 << 16
_UNREAD_S = 5  # after so long without a read, what is waiting may be old
_ASK_AGAIN_S = 5
_QUESTIONS = ("help", "status", "time", "mode", "events")  # alone on a line, these change nothing

_RESTART = "unplug the board and plug it in again, or run `suntrack flash`"
_TROUBLE = {
    "repl": f"the board is at MicroPython's prompt, not running the tracker: {_RESTART}",
    "crash": "the tracker has crashed, and should restart in 20 s: `suntrack send events` then shows why",
    "silent": f"the board does not answer. If it is still starting, try again. If not, {_RESTART}",
}


class Port(Protocol):
    """The part of pyserial that a link needs."""

    @property
    def in_waiting(self) -> int: ...
    def read(self, size: int, /) -> bytes: ...
    def write(self, data: bytes, /) -> int | None: ...


class Disconnected(SuntrackError):
    """The port has gone: the board was unplugged, or has reset."""


class Refused(SuntrackError):
    """The tracker is running, and said no."""


class Received(NamedTuple):
    record: Record
    host_time: float | None  # None for a record that may have lain unread


class Link:
    """`clock` is the PC's, or for a virtual board its virtual time."""

    def __init__(self, port: Port, clock: Callable[[], float] = time.time) -> None:
        self.clock = clock
        self._stream = RecordStream()
        self.counts = self._stream.counts
        self._kept: deque[Received] = deque(maxlen=_MAX_KEPT)
        self._id = random.randrange(1000, 900_000)  # so that a reply to an earlier program is not taken
        self.attach(port)

    def attach(self, port: Port) -> None:
        """Carry on with a port that has been opened again."""
        self._port = port
        self._answer_by: float | None = None  # set from a request until the next record
        self._read_at = 0.0

    @property
    def trouble(self) -> str | None:
        """Why nothing may be sent now, with the fix. The next record from the tracker clears it."""
        overdue = self._answer_by is not None and time.monotonic() >= self._answer_by
        return _TROUBLE.get(self._stream.halted or ("silent" if overdue else ""))

    @property
    def crashed(self) -> bool:
        """Whether the trouble is one that the board mends by itself."""
        return self._stream.halted == "crash"

    @property
    def ready(self) -> bool:
        """Whether `ask` would send at once."""
        return self._answer_by is None and not self._stream.halted

    def receive(self, wait: bool = True) -> Received | None:
        """The next record, or None if none comes within the port's timeout. Without `wait`, it reads none."""
        if wait and not self._kept:
            self._read()
        return self._kept.popleft() if self._kept else None

    def listen(self, timeout_s: float) -> None:
        """Wait for the tracker to send a record of its own accord, and drop it."""
        deadline = self.clock() + timeout_s
        while self.receive() is None and self.clock() < deadline:
            pass

    def ask(self, command: str, timeout_s: float = ANSWER_S) -> int:
        """Send a console command, and return the `id` that its reply will have."""
        if not command.strip() or not command.isprintable() or len(command.encode()) > MAX_COMMAND_BYTES:
            raise SuntrackError(f"a command is one line of up to {MAX_COMMAND_BYTES} characters: try `help`")
        self._read(wait=False)
        while self._answer_by is not None and not self.trouble:  # one request at most is sent blind
            self._read()
        if self.trouble:
            raise SuntrackError(self.trouble)
        self._id += 1
        self._answer_by = time.monotonic() + timeout_s
        try:
            self._port.write(f"\x15#{self._id} {command}\r".encode())  # to a REPL, a comment
        except PORT_ERRORS:
            raise self._disconnected() from None
        return self._id

    def request(self, command: str, timeout_s: float = ANSWER_S) -> Record:
        """Run a console command and return its reply. Other records wait for `receive`."""
        ids = [self.ask(command, timeout_s)]
        deadline = time.monotonic() + timeout_s
        harmless = command in _QUESTIONS or command.split()[0] in ("get", "history")
        sent_at, damaged, lost = time.monotonic(), self.counts.damaged, False
        while time.monotonic() < deadline:
            for record in self._read(replies=ids):
                if _answers(record, ids):
                    if record.get("ok") is not True:
                        raise Refused(f"the board says: {record.get('error')}")
                    return record
                lost = lost or record.get("event") == "boot"
            if self.trouble:
                break
            lost = lost or self.counts.damaged > damaged or time.monotonic() - sent_at > _ASK_AGAIN_S
            if harmless and lost and self._answer_by is None:
                ids.append(self.ask(command, deadline - time.monotonic()))
                sent_at, damaged, lost = time.monotonic(), self.counts.damaged, False
        raise SuntrackError(
            self.trouble or f"the tracker is running, but no answer to `{command}` arrived: try again"
        )

    def settings(self) -> dict[str, Any]:
        """Every setting that the board is using."""
        return settings_in(self.request("get"))

    def _read(self, wait: bool = True, replies: Sequence[int] = ()) -> list[Record]:
        try:
            waiting = self._port.in_waiting
            data = self._port.read(min(waiting or 1, _MAX_READ_BYTES)) if waiting or wait else b""
            fresh = time.time() - self._read_at < _UNREAD_S  # not monotonic, which stops while a PC sleeps
            if fresh or not self._port.in_waiting:  # a backlog can take several reads
                self._read_at = time.time()
        except PORT_ERRORS:
            raise self._disconnected() from None
        records = self._stream.feed(data)
        self._keep(records, self.clock() if fresh else None, replies)
        return records

    def _keep(self, records: list[Record], host_time: float | None, replies: Sequence[int] = ()) -> None:
        for record in records:
            self._answer_by = None
            if not _answers(record, replies):
                self._kept.append(Received(record, host_time))

    def _disconnected(self) -> Disconnected:
        self._keep(self._stream.finish(), None)
        return Disconnected("the board has gone from its port: check the cable and the servos' power supply")


def _answers(record: Record, ids: Sequence[int]) -> bool:
    return record.get("type") == "reply" and record.get("id") in ids


def answer_in(reply: Record) -> Record:
    """A reply's own fields, without those that every reply has."""
    return {key: value for key, value in reply.items() if key not in ("v", "seq", "boot", "type", "id", "ok")}


def settings_in(reply: Record) -> dict[str, Any]:
    """The settings in a reply to `get`, without any that only a newer firmware knows."""
    given = reply.get("settings")
    try:
        return validate(
            {key: given[key] for key in SCHEMA if key in given} if isinstance(given, dict) else {}
        )
    except SettingsError as error:
        why = reply.get("error") or error
        raise Refused(f"the board has no usable settings ({why}): run `suntrack flash`") from None
