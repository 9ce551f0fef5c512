"""Flash wear: a midsummer day of the virtual board's writes, replayed for a year into a real littlefs."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import Any

from littlefs import UserContext

from suntrack.virtual.board import VirtualBoard
from suntrack.virtual.flash_memory import BLOCK, FlashMemory
from suntrack.virtual.runtime import Runtime
from suntrack_firmware.settings import validate
from suntrack_firmware.store.journal import PREFIX
from tools import on_pico
from tools.bench import Row

_SITE = {"site.latitude": 33.31, "site.longitude": 44.36}
_MIDSUMMER = 1782000000
_RATED_ERASES = 100_000  # the usual rating of a block of serial NOR flash
_WANTED_YEARS = 50
_METERS = {"meter.chip": "ina226", "meter.reference_address": 0x41}
_CASES: tuple[tuple[str, dict[str, Any], bool], ...] = (
    ("flash wear, most erased block", {}, False),
    ("  with two meters and a loose clock wire", _METERS, True),
)

Change = tuple[str, str, Any]  # a mode, "rename" or "remove", the file, and the bytes written or the new name


class _Recorded(FlashMemory):
    def __init__(self, files: dict[str, bytes]) -> None:
        super().__init__()
        self.files = files
        self.changes: list[Change] = []
        self._written_from = 0

    def open(self, name: str, mode: str) -> Any:
        if mode != "rb":
            self._written_from = len(self.files.get(name, b"")) if mode == "ab" else 0
            self.changes.append((mode, name, b""))
        return super().open(name, mode)

    def change(self, name: str, contents: bytes) -> None:
        super().change(name, contents)
        if self.changes[-1][1] == name:
            self.changes[-1] = self.changes[-1][0], name, contents[self._written_from :]

    def rename(self, old: str, new: str) -> None:
        self.changes.append(("rename", old, new))
        super().rename(old, new)

    def remove(self, name: str) -> None:
        super().remove(name)
        self.changes.append(("remove", name, None))


class _CountedFlash(UserContext):
    def __init__(self) -> None:
        super().__init__(on_pico.FILESYSTEM_BYTES)
        self.erases: Counter[int] = Counter()

    # The base class words a log message for each read and write, which takes most of the time.

    def read(self, cfg: Any, block: int, off: int, size: int) -> bytearray:
        start = block * BLOCK + off
        return self.buffer[start : start + size]

    def prog(self, cfg: Any, block: int, off: int, data: bytes) -> int:
        start = block * BLOCK + off
        self.buffer[start : start + len(data)] = data
        return 0

    def erase(self, cfg: Any, block: int) -> int:
        self.erases[block] += 1
        return super().erase(cfg, block)


def rows() -> Iterator[Row]:
    for what, parts, loose_wire in _CASES:
        changes = _one_day(_SITE | parts, loose_wire)
        erases = _worst_erases(_SITE | parts, _a_year_of(changes))
        writes = sum(mode in ("wb", "ab") for mode, _, _ in changes)
        years = _RATED_ERASES / erases
        ours = f"{erases} erases a year = {years:.0f} years"
        baseline = f"rated {_RATED_ERASES:,}; {writes} writes a day"
        yield Row(what, ours, baseline, f"≥ {_WANTED_YEARS} years", years >= _WANTED_YEARS)


def _one_day(given: dict[str, Any], loose_wire: bool) -> list[Change]:
    with closing(VirtualBoard(validate(given), _MIDSUMMER)) as board:
        board.flash = flash = _Recorded(board.flash.files)
        board.reset()  # so that the firmware opens its files there
        for half_minute in range(2880):
            board.chip.connected = not (loose_wire and half_minute % 2)
            board.run_for(30)
            board.read()
    return flash.changes


def _a_year_of(changes: list[Change]) -> Iterator[Change]:
    """The history's entries go through the firmware's journal again, so that its files fill and make way."""
    with closing(VirtualBoard(None, _MIDSUMMER)) as board:
        board.flash = flash = _Recorded({})
        module = Runtime(board).load("suntrack_firmware.store.journal")
        journals = {kind: module.Journal(kind) for kind in "qd"}
        for mode, name, detail in changes * 365:
            if name.startswith(PREFIX):
                journals[name[len(PREFIX)]].append(detail.partition(b",")[2].decode())
                yield from flash.changes
                flash.changes.clear()
            else:
                yield mode, name, detail


def _worst_erases(given: dict[str, Any], changes: Iterable[Change]) -> int:
    flash = _CountedFlash()
    filesystem = on_pico.filesystem(on_pico.firmware(given), flash)
    appendable: set[str] = set()  # the binding's "ab" does not create a file
    for mode, name, detail in changes:
        if mode == "rename":
            filesystem.rename(name, detail)
            appendable.discard(name)
        elif mode == "remove":
            filesystem.remove(name)
            appendable.discard(name)
        else:
            with filesystem.open(name, mode if name in appendable else "wb") as file:
                file.write(detail)
            appendable.add(name)
    return max(flash.erases.values())
