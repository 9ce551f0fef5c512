"""Appending poses to a CSV log, so that a crash or a power cut costs one row at most."""

import codecs
import csv
import io
import os
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, tzinfo
from pathlib import Path
from typing import Any, Self

from suntrack.errors import SuntrackError
from suntrack.logs.columns import (
    COLUMNS,
    FIRST_COLUMNS,
    HISTORY_KINDS,
    PLAIN_CELLS,
    clean_pose,
    pose_row,
    settings_cell,
)
from suntrack.settings_file import zone_of
from suntrack.userfiles.saving import write_atomically
from suntrack.userfiles.text import FilePath

_HEADER, _FIRST_HEADER = (",".join(columns).encode() for columns in (COLUMNS, FIRST_COLUMNS))
_TAIL_BYTES = 1 << 16  # far more than a row, or than the zeros that a power cut leaves after one
_SYNC_S = 10


class LogWriter:
    """A context manager. With `daily`, log.csv becomes log-2026-06-21.csv and so on, by the site's day.

    `settings` is None while the board's are not known. A log with only the first columns keeps its shape
    until a row needs the others.
    """

    def __init__(self, path: FilePath, settings: Mapping[str, Any] | None, daily: bool = False) -> None:
        self.path = self._given = Path(path)
        self._daily = daily
        self._file: io.FileIO | None = None
        self._written_cell = ""
        self._width = len(COLUMNS)
        self._synced = time.monotonic()
        self.use_settings(settings)

    def __enter__(self) -> Self:
        if not self._daily:
            self._open(self._given)
        elif not self._given.name or not self._given.parent.is_dir():
            raise SuntrackError(f"cannot write {self._given}: give a file name in a folder that exists")
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._file:
            self._file.close()
            self._file = None

    def use_settings(self, settings: Mapping[str, Any] | None) -> None:
        """The settings that the rows from now on were made under."""
        self._settings = settings
        self._cell = settings_cell(settings)
        self._zone: tzinfo = zone_of(settings)

    def write(self, record: Mapping[str, Any], host_time: float | None = None) -> None:
        """Add a pose record. `host_time` is the PC's Unix time when it arrived."""
        path = self._path_for(record, host_time) if self._daily else self._given
        if self._file is None or path != self.path:
            self._open(path)
        news = self._cell if self._cell != self._written_cell else ""
        cells = pose_row(record, host_time, self._settings, news)
        if self._width < len(cells) and tuple(cells[self._width :]) != PLAIN_CELLS:
            self._widen()
        self._append(_line(cells[: self._width]))
        self._written_cell = self._cell

    def rows(self) -> Iterator[dict[str, str]]:
        """Those that the open file has, as text."""
        with self.path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            try:
                yield from csv.DictReader(file, restval="")
            except csv.Error as error:
                raise SuntrackError(f"{self.path} is damaged ({error}): give a new file name") from None

    def _widen(self) -> None:
        """Adds the later columns to every line, in one step. Latin-1 keeps every byte as it was."""
        assert self._file
        self._file.seek(0)
        header, *rows = self._file.readall().splitlines(keepends=True)
        lines = [_extended(header, _HEADER[len(_FIRST_HEADER) :])]
        plain = b"," + _line(PLAIN_CELLS).rstrip()
        lines += [_extended(row, plain) for row in rows]
        self.close()
        write_atomically(self.path, b"".join(lines).decode("latin-1"), "latin-1")
        self._open(self.path)

    def _path_for(self, record: Mapping[str, Any], host_time: float | None) -> Path:
        moment = host_time or clean_pose(record)["time"]
        if moment is None and self._file:
            return self.path
        day = datetime.fromtimestamp(moment or time.time(), self._zone).date()
        return self._given.with_name(f"{self._given.stem}-{day}{self._given.suffix}")

    def _open(self, path: Path) -> None:
        self.close()
        self.path, self._written_cell = path, ""
        if path.exists() and not path.is_file():
            raise SuntrackError(f"{path} is a folder or a device: give a file name for the log")
        try:
            self._file = io.FileIO(path, "a+")
            _lock(self._file, path)
            self._width = _width(self._file, path)
            self._append(_repair(self._file, self._width))
        except OSError as error:
            self.close()
            raise _write_error(path, error) from None
        except SuntrackError:
            self.close()
            raise

    def _append(self, data: bytes) -> None:
        """Unbuffered, so a row is with the system as soon as this returns."""
        assert self._file
        try:
            while data:
                data = data[self._file.write(data) :]
            if time.monotonic() - self._synced > _SYNC_S:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as error:
            raise _write_error(self.path, error) from None


def _line(cells: Sequence[object]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue().encode()


def _extended(line: bytes, cells: bytes) -> bytes:
    body = line.rstrip(b"\r\n")
    return body + cells + line[len(body) :] if body else line


def _lock(file: io.FileIO, path: Path) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise SuntrackError(f"another suntrack is writing {path}: stop it, or log elsewhere") from None
        except OSError:
            pass  # some network drives have no locks


def _width(file: io.FileIO, path: Path) -> int:
    """The number of columns. A file with no more than the start of a header is emptied."""
    file.seek(0)
    head = file.read(len(_HEADER) + 8).removeprefix(codecs.BOM_UTF8)
    if _HEADER.startswith(head):
        file.truncate(0)
        return len(COLUMNS)
    if (header := head.splitlines()[0]) not in (_HEADER, _FIRST_HEADER):
        raise SuntrackError(
            f"{path} is not a suntrack log, or was saved again in another form, so nothing was added to it: "
            "give a new file name"
        )
    return header.count(b",") + 1


def _repair(file: io.FileIO, width: int) -> bytes:
    """Take off a last line that was cut short. Returns what must come before a new row."""
    if not file.seek(0, os.SEEK_END):
        return _HEADER + b"\n"
    start = file.seek(max(0, file.seek(0, os.SEEK_END) - _TAIL_BYTES))
    tail = file.read()
    cut = max(tail.rfind(b"\n"), tail.rfind(b"\r")) + 1
    if cut == len(tail):
        return b""
    if not cut or _is_whole(tail[cut:], width):  # an editor may leave off the last line end
        return b"\n"
    file.truncate(start + cut)
    return b""


def _is_whole(line: bytes, width: int) -> bool:
    if b"\0" in line:
        return False
    try:
        cells = next(csv.reader([line.decode(errors="replace")], strict=True))
    except csv.Error:
        return False
    if len(cells) != width:
        return False
    if width == len(COLUMNS):
        return cells[-1] in ("pose", *HISTORY_KINDS)
    return cells[-1] in ("", "null") or cells[-1].endswith("}")


def _write_error(path: Path, error: OSError) -> SuntrackError:
    if isinstance(error, FileNotFoundError):
        return SuntrackError(f"cannot write {path}: its folder does not exist")
    if isinstance(error, PermissionError):
        return SuntrackError(f"cannot write {path}: close it if a spreadsheet has it open, or log elsewhere")
    return SuntrackError(f"cannot write {path}: {error.strerror}")
