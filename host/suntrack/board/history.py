"""Reading the board's history, newest first, a page at a time, while the tracker runs."""

import binascii
import math
import re
from collections.abc import Callable, Iterator
from typing import Any

from suntrack.board.link import Link, Refused
from suntrack.board.stream import Record
from suntrack.errors import SuntrackError
from suntrack_firmware.app.history import FIELDS
from suntrack_firmware.links.history_pages import PAGE_BYTES

_NAMES = ("stows", "gust_m_s", "faults", "quarters", "noon_pan", "noon_tilt", "seq", "boot", *FIELDS.split())
_WORDS = ("faults", "mode", "state")
_FLAGS = ("moving", "measured")
_MAX_FILE_BYTES = 1 << 20  # ten times what a board writes


class BoardHistory:
    """`damaged` counts the lines so far that a power cut or a bad flash has spoiled."""

    def __init__(self, link: Link, progress: Callable[[int], None] = lambda entries: None) -> None:
        self.damaged = self._entries = 0
        self._link, self._progress = link, progress
        try:
            files = link.request("history").get("files")
        except Refused as error:
            if "no such command" not in str(error):
                raise
            raise SuntrackError("this board's firmware keeps no history: run `suntrack flash`") from None
        if not isinstance(files, list) or not all(map(_is_file, files)):
            raise SuntrackError("the board's history is not one that this suntrack knows: upgrade suntrack")
        self._files: list[tuple[str, int]] = files

    def newest_first(self, kind: str) -> Iterator[Record]:
        """The entries of a kind, "quarter" or "day". Only the pages that are wanted are fetched."""
        for name, size in reversed(self._files):
            for line in filter(None, self._lines(name, size) if name[0] == kind[0] else ()):
                if entry := _entry(line):
                    self._entries += 1
                    self._progress(self._entries)
                    yield entry | {"kind": kind}
                else:
                    self.damaged += 1

    def _lines(self, name: str, size: int) -> Iterator[bytes]:
        rest = b""
        for end in range(size, 0, -PAGE_BYTES):
            start = max(0, end - PAGE_BYTES)
            try:
                page = binascii.a2b_base64(str(self._link.request(f"history {name} {start}").get("page")))
            except Refused as error:
                if "no such page" in str(error):
                    return  # the oldest file has just made way for a new one
                raise
            except ValueError:
                raise SuntrackError(
                    "the board sent a page that is not history: run `suntrack flash`"
                ) from None
            rest, *lines = (page[: end - start] + rest).split(b"\n")
            yield from reversed(lines)
        yield rest


def _is_file(listed: object) -> bool:
    match listed:
        case [str(name), int(size)]:
            return bool(re.fullmatch(r"[a-z][0-9]{1,9}", name)) and size <= _MAX_FILE_BYTES
    return False


def _entry(line: bytes) -> Record | None:
    checksum, _, body = line.partition(b",")
    if checksum != b"%08x" % binascii.crc32(body) or not body:
        return None
    cells = dict(zip(_NAMES, body.decode(errors="replace").split(","), strict=False))
    return {name: _value(name, cells.get(name, "")) for name in _NAMES}


def _value(name: str, text: str) -> Any:
    if name in _FLAGS:
        return text == "1"
    if name in _WORDS:
        return text or None
    try:
        number = float(text)
    except ValueError:
        return None
    return None if not math.isfinite(number) else int(number) if text.isdigit() else number
