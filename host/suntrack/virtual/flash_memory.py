"""The virtual board's filesystem. It promises only what littlefs and FAT both do: renames are atomic."""

import errno
import io
from collections.abc import Callable
from typing import Any

BLOCK = 4096


class FlashMemory:
    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}
        self.full = False  # so that every write fails
        self.capacity = 352 * BLOCK  # a Pico's. Each file takes whole blocks, as in FAT.
        self.writes = 0
        # Called before each change to the flash, and between a write's halves. It may cut the power.
        self.before_write: Callable[[], None] = lambda: None

    def open(self, name: str, mode: str) -> Any:
        if mode == "rb":
            return io.BytesIO(self._contents(name))
        self.change(name, self.files.get(name, b"") if mode == "ab" else b"")
        return _OpenFile(self, name)

    def stat(self, name: str) -> tuple[int, ...]:
        return (0x8000, 0, 0, 0, 0, 0, len(self._contents(name)), 0, 0, 0)

    def rename(self, old: str, new: str) -> None:
        self._contents(old)
        self._begin_change()
        self.files[new] = self.files.pop(old)

    def remove(self, name: str) -> None:
        self._contents(name)
        self._begin_change()
        del self.files[name]

    def listdir(self, folder: str = "") -> list[str]:
        return sorted(self.files)

    def statvfs(self, folder: str) -> tuple[int, ...]:
        return (BLOCK, BLOCK, self.capacity // BLOCK, self.free // BLOCK, self.free // BLOCK, 0, 0, 0, 0, 255)

    @property
    def free(self) -> int:
        return max(0, self.capacity - sum(map(_size, self.files.values())))

    def change(self, name: str, contents: bytes) -> None:
        growth = _size(contents) - _size(self.files.get(name, b""))
        self._begin_change(growth > 0 and growth > self.free)
        self.files[name] = contents

    def _begin_change(self, too_big: bool = False) -> None:
        if self.full or too_big:
            raise OSError(errno.ENOSPC, "ENOSPC")
        self.before_write()

    def _contents(self, name: str) -> bytes:
        if name not in self.files:
            raise OSError(errno.ENOENT, "ENOENT")
        return self.files[name]


def _size(contents: bytes) -> int:
    return -(-len(contents) // BLOCK) * BLOCK


class _OpenFile:
    def __init__(self, memory: FlashMemory, name: str) -> None:
        self._memory, self._name = memory, name

    def __enter__(self) -> "_OpenFile":
        return self

    def __exit__(self, *_: object) -> None:
        self._memory.writes += 1

    def write(self, data: bytes) -> None:
        half = len(data) // 2
        for part in (data[:half], data[half:]):
            self._memory.change(self._name, self._memory.files[self._name] + part)
