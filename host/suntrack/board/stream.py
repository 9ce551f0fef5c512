"""Records out of a serial byte stream, among boot text, echo and damage."""

import re
from dataclasses import dataclass
from typing import Any, Literal

from suntrack.errors import SuntrackError
from suntrack_firmware.links.records import VERSION
from suntrack_firmware.store.sealed import unseal

MAX_RECORD_BYTES = 1 << 15

_START = b'{"v":'
_END = re.compile(rb',"crc":"[0-9a-f]{8}"\}')
_PROMPT = re.compile(rb"(?:^|[\r\n])>>> |raw REPL; CTRL-B")
_TRACEBACK = b"Traceback (most recent call last)"

Record = dict[str, Any]


@dataclass
class Counts:
    """`missed` comes from gaps in `seq`, so it takes in the damaged records too."""

    received: int = 0
    missed: int = 0
    damaged: int = 0
    resets: int = 0


class RecordStream:
    """`halted` says why the tracker is not running, from the text that shows it until the next record."""

    def __init__(self) -> None:
        self.counts = Counts()
        self.halted: Literal["repl", "crash"] | None = None
        self._rest = b""
        self._last: Record | None = None
        self._joining = True  # a new reader may begin in mid-line, which is no damage

    def feed(self, data: bytes) -> list[Record]:
        *lines, rest = (self._rest + data).split(b"\n")
        if len(rest) > MAX_RECORD_BYTES:
            cut = rest.rfind(_START, -MAX_RECORD_BYTES)
            cut = cut if cut > 0 else -len(_START)
            lines.append(rest[:cut])
            rest = rest[cut:]
        self._rest = rest
        records = [record for line in lines for record in self._read_line(line)]
        if _PROMPT.search(rest.partition(_START)[0]):  # a prompt has no line end
            self.halted = "repl"
        return records

    def finish(self) -> list[Record]:
        """The port is gone: take what is whole of the last line."""
        records = self.feed(b"\n")
        self._joining = True
        return records

    def _read_line(self, line: bytes) -> list[Record]:
        """A lost line end or a reset can leave several records, whole or not, on one line."""
        text, *pieces = line.split(_START)
        self._read_text(text)
        self._joining = False
        records = []
        for piece in pieces:
            end = _END.search(piece)
            record = _parse(_START + piece[: end.end()]) if end else None
            if record is None:
                self.counts.damaged += 1
                self._read_text(piece[end.end() :] if end else piece)
                continue
            assert end
            if record != self._last:
                self._count(record)
                records.append(record)
            self._read_text(piece[end.end() :])
        return records

    def _read_text(self, text: bytes) -> None:
        if len(text) < 2:
            return
        if _PROMPT.search(text):
            self.halted = "repl"
        elif _TRACEBACK in text:
            self.halted = "crash"
        elif not self._joining and _END.search(text):
            self.counts.damaged += 1

    def _count(self, record: Record) -> None:
        last, self._last = self._last, record
        self.counts.received += 1
        self.halted = "crash" if record.get("event") == "crash" else None
        if last is None:
            return
        if record["boot"] != last["boot"] or record["seq"] <= last["seq"]:
            self.counts.resets += max(1, record["boot"] - last["boot"])
            self.counts.missed += max(0, record["seq"] - 1)
        else:
            self.counts.missed += record["seq"] - last["seq"] - 1


def _parse(line: bytes) -> Record | None:
    try:
        record = unseal(line)
    except (ValueError, RecursionError):
        return None
    if record["v"] != VERSION:
        raise SuntrackError(
            f"the board speaks version {str(record['v'])[:10]} of the protocol and this suntrack version "
            f"{VERSION}: upgrade suntrack, or run `suntrack flash`"
        )
    return record if type(record.get("seq")) is int and type(record.get("boot")) is int else None
