"""What must outlast a reset, and room in the flash that is kept for it."""

import os

from .events import OLDER_FILE
from .files import MAX_BYTES, pack, read, remove, replace, write
from .sealed import unseal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_FILE = "suntrack-state.json"
_RESERVE_FILE = "suntrack-reserve"  # a block to give up when something else has filled the flash
_RETRY_MS = 60000
_RETRY_RESERVE_MS = 600000


class Checkpoint:
    """`fault` is "storage" while the flash is full or worn out, which is no reason to stop tracking."""

    def __init__(self) -> None:
        try:
            stored = unseal(read(_FILE))
        except (OSError, ValueError):
            stored = {}
        self.boot: int = stored.get("boot", 0) + 1
        self.pulses_us: list[float | None] = stored.get("pulses_us") or [None, None]
        self.stored_us = list(self.pulses_us)
        self.mode: str | None = stored.get("mode")  # one chosen at the console
        self.windy: bool = stored.get("windy", False)
        self.strikes: int = stored.get("strikes", 0)  # against the supply
        self.crashes: int = stored.get("crashes", 0)  # in a row
        self.kept: dict[str, Any] = stored.get("kept", {})  # by optional parts, each under its name
        self.fault: str | None = None
        self.failed = False  # whether the last save did
        self._reserved: bool | None = None
        self._fault_ms = 0

    def save(self) -> None:
        fields = {"boot": self.boot, "pulses_us": self.pulses_us, "mode": self.mode, "windy": self.windy}
        fields.update({"strikes": self.strikes, "crashes": self.crashes, "kept": self.kept})
        if self._reserved is None:
            self._reserved = _reserve()
        self.stored_us = list(self.pulses_us)
        self.failed = not self._write(pack(fields))
        self.fault = "storage" if self.failed or not self._reserved else None

    def retry(self, elapsed_ms: int) -> None:
        """Call while there is a fault."""
        self._fault_ms += elapsed_ms
        if self._fault_ms >= (_RETRY_MS if self.failed else _RETRY_RESERVE_MS):
            self._fault_ms, self._reserved = 0, None
            self.save()

    def _write(self, data: bytes) -> bool:
        if _tried(replace, data):
            return True
        self._reserved = False
        for name in (_RESERVE_FILE, OLDER_FILE):
            if remove(name) and _tried(replace, data):
                return True
        return _tried(write, data)  # in place: a power cut now loses it, but a stale one is no better


def _tried(how: "Any", data: bytes) -> bool:
    try:
        how(_FILE, data)
    except OSError:
        return False
    return True


def _reserve() -> bool:
    try:
        if os.stat(_RESERVE_FILE)[6] == MAX_BYTES:
            return True
    except OSError:
        pass
    try:
        replace(_RESERVE_FILE, bytes(MAX_BYTES))
    except OSError:
        return False
    return True
