"""The board's files. Each is checksummed, and replaced only by renaming a whole new one over it."""

import os

from .sealed import compact, seal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

FORMAT = 1
_TEMPORARY_FILE = "suntrack.tmp"
MAX_BYTES = 4096

guards: "dict[str, Callable[[], None]]" = {}  # a write holds off interrupts: these make ready for that


def before_write() -> None:
    for guard in guards.values():
        guard()


def pack(fields: "dict[str, Any]") -> bytes:
    return seal('{"format":%d,%s' % (FORMAT, compact(fields)[1:]))


def read(name: str) -> bytes:
    with open(name, "rb") as file:
        return file.read(min(os.stat(name)[6], MAX_BYTES))  # MicroPython allocates all that is asked for


def remove(name: str) -> bool:
    """Returns whether there was such a file."""
    before_write()
    try:
        os.remove(name)
    except OSError:
        return False
    return True


def write(name: str, data: bytes) -> None:
    before_write()
    with open(name, "wb") as file:
        file.write(data)
    if read(name) != data:
        raise OSError("the flash did not keep what was written")


def replace(name: str, data: bytes) -> None:
    try:
        write(_TEMPORARY_FILE, data)
        os.rename(_TEMPORARY_FILE, name)
    except OSError:
        remove(_TEMPORARY_FILE)
        raise
