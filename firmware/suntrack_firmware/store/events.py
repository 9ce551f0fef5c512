"""A bounded record of what happened, kept in flash for whoever comes to ask."""

import os

from .files import before_write, pack
from .sealed import unseal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

OLDER_FILE, _NEWER_FILE = "suntrack-events.old", "suntrack-events.log"
_FILE_BYTES = 3500  # with a last long entry, still one 4 kB block
_MAX_DETAIL = 300
# A loose wire must not wear the flash out: after a burst, one entry is stored per interval.
_BURST, _INTERVAL_MS = 20, 300000


class EventRecord:
    def __init__(self, sparing: bool) -> None:
        """A board that keeps restarting is `sparing`: it gets no new burst at each start."""
        self.sparing = sparing
        self._credit_ms = 0 if sparing else _BURST * _INTERVAL_MS

    def add(self, time: int | None, event: str, detail: str, vital: bool = False) -> "dict[str, Any]":
        fields = {"time": time, "event": event, "detail": detail[-_MAX_DETAIL:]}
        if self._credit_ms >= _INTERVAL_MS or vital:
            self._credit_ms = max(0, self._credit_ms - _INTERVAL_MS)
            before_write()
            try:
                with open(_NEWER_FILE, "ab") as file:
                    file.write(b"\n" + pack(fields))  # newline first, in case the last entry was cut short
                if os.stat(_NEWER_FILE)[6] >= _FILE_BYTES:
                    os.rename(_NEWER_FILE, OLDER_FILE)
            except OSError:
                pass  # the checkpoint reports a flash that cannot be written
        return fields

    def age(self, elapsed_ms: int) -> None:
        self._credit_ms = min(self._credit_ms + elapsed_ms, _BURST * _INTERVAL_MS)

    def read(self) -> "list[list[Any]]":
        """[time, event, detail] for each entry, oldest first."""
        entries = []
        for name in (OLDER_FILE, _NEWER_FILE):
            try:
                with open(name, "rb") as file:
                    for line in file:
                        try:
                            fields = unseal(line.strip())
                            entries.append([fields["time"], fields["event"], fields["detail"]])
                        except ValueError:
                            pass
            except OSError:
                pass
        return entries
