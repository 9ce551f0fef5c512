"""The history's files: numbered, with a checksum on each line. The oldest makes way for the newest."""

import os
from binascii import crc32

from .files import before_write, remove

PREFIX = "suntrack-history-"
# kind -> the lines in a file, the most files, and the bytes that old files are given up to keep free.
# That room is for the state, the events and the next flash. Quarter-hours give way before days.
_SHAPES = {"q": (500, 7, 65536), "d": (250, 4, 32768)}


def numbers(kind: str) -> list[int]:
    """Those of the files of a kind, "q" or "d", oldest first."""
    start = len(PREFIX) + 1
    return sorted(
        [int(n[start:]) for n in os.listdir() if n[:start] == PREFIX + kind and n[start:].isdigit()]
    )


class Journal:
    def __init__(self, kind: str) -> None:
        self._kind = kind
        self._lines = -1  # in the newest file, once they have been counted

    def append(self, text: str) -> None:
        """Drops the entry if the flash is full or failing, which the checkpoint reports."""
        kind = self._kind
        lines_in_file, most_files, leave_free = _SHAPES[kind]
        name, data = PREFIX + kind + "%d", text.encode()
        try:
            kept = numbers(kind)
            if kept and self._lines < 0:
                self._lines = 0
                with open(name % kept[-1], "rb") as file:
                    while chunk := file.read(512):
                        self._lines += chunk.count(b"\n")
            lines = self._lines
            if not kept or lines >= lines_in_file:
                kept.append(kept[-1] + 1 if kept else 0)
                lines = 0
            while len(kept) > most_files or _free_bytes() < leave_free:
                if len(kept) == 1:
                    return
                remove(name % kept.pop(0))
            before_write()
            with open(name % kept[-1], "ab") as newest:
                # The newline comes first, in case the last entry was cut short.
                newest.write(("\n%08x," % crc32(data)).encode() + data)
            self._lines = lines + 1
        except OSError:
            self._lines = -1


def _free_bytes() -> int:
    space = os.statvfs("/")
    return space[0] * space[3]
