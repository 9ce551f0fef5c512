"""A user's CSV, as it was saved: any encoding, separator, decimal mark and date spelling.

    table = read_table(path, {"time": ["timestamp"], "ghi": ["global"], "dni": []}, required=["time", "ghi"])
    table.times("time", zone), table.numbers("ghi"), "dni" in table

Its messages name --tz, --decimal and --date-order, so a command that reads a table should offer them.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, tzinfo
from itertools import chain, islice
from pathlib import Path
from typing import TextIO

import numpy as np
from numpy.typing import NDArray

from suntrack.errors import SuntrackError
from suntrack.times import parse_zone
from suntrack.userfiles.cells import BadCell, Cells
from suntrack.userfiles.dates import Integers, Stamps, parse_stamps
from suntrack.userfiles.header import Header, find_header, split_line, split_unit
from suntrack.userfiles.numbers import parse_numbers, proven_mark
from suntrack.userfiles.rows import Lines, Rows
from suntrack.userfiles.spelling import AS_FOUND, DecimalMark, Spelling
from suntrack.userfiles.text import MEGABYTE, FilePath, open_text
from suntrack.userfiles.zones import to_utc

MAX_BYTES = 1000 * MEGABYTE
MAX_ROWS = 8_000_000  # fifteen years of minutes
MAX_TITLE_LINES = 100
_MAX_HEADER_LETTERS = 20_000


@dataclass(frozen=True)
class Table:
    """Columns go by the keys given to `read_table`. Errors name the file, the line and the value."""

    path: str
    preamble: list[list[str]]  # the cells of the lines above the header
    lines: Lines  # each row's line in the file, from 1
    warnings: tuple[str, ...]
    _header: Header
    _units: list[str]
    _columns: dict[str, Cells]
    _spelling: Spelling
    _usual_mark: DecimalMark | None
    usual_order: str = ""  # of day, month and year, as its publisher writes dates

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, key: str) -> bool:
        return key in self._columns

    def title(self, key: str) -> str:
        """The column's heading as the file spells it."""
        return self._header.cells[self._header.places[key]] or key

    def unit(self, key: str) -> str:
        """The unit in or under the column's heading, in lower case, or an empty string."""
        return split_unit(self.title(key))[1] or self.under_title(key)

    def under_title(self, key: str) -> str:
        place = self._header.places[key]
        return self._units[place].strip(" ()[]").lower() if place < len(self._units) else ""

    def suffix(self, key: str) -> str:
        """The unit in cells like `3.5 mph`, or an empty string."""
        match = re.search(r"(?:^|\0)\s*-?[\d.,]*\d\s+(°?[^\W\d][^\0\s]*)", self._columns[key].blocks[0][:200])
        return match[1] if match else ""

    def texts(self, key: str) -> list[str]:
        return [cell.strip() for _, cells in self._columns[key].split() for cell in cells]

    def first_text(self, key: str) -> str:
        return self._columns[key].at(0).strip()

    def first_texts(self, key: str) -> list[str]:
        return [cell.strip() for cell in next(self._columns[key].split())[1]]

    def numbers(self, key: str, suffix: str = "") -> NDArray[np.float64]:
        """NaN where a cell is empty or says so: `NA`, `-`, `#N/A`."""
        column = self._columns[key].without(suffix) if suffix else self._columns[key]
        mark = self._spelling.decimal or proven_mark(column.blocks) or self._usual_mark
        if mark is None and self._header.separator == "," and not any("," in b for b in column.blocks):
            mark = "point"
        with self._naming_the_cell(key, column):
            return parse_numbers(column, mark)

    def stamps(self, key: str, clock_key: str | None = None) -> Stamps:
        """Dates and times as written. `clock_key` is for a time of day in a column of its own."""
        column = self._joined(key, clock_key)
        hint = re.sub(r"[^a-z]|(?<=(.))\1+", "", self.unit(key))[:3]  # "Date (MM/DD/YYYY)"
        usual = hint if hint in ("dmy", "mdy") else self.usual_order
        with self._naming_the_cell(key, column):
            return parse_stamps(column, self._spelling.date_order, usual)

    def times(self, key: str, zone: tzinfo | None = None, clock_key: str | None = None) -> Integers:
        """Unix seconds. A cell's own offset comes first, then one in the heading, then `zone`."""
        return self.in_utc(self.stamps(key, clock_key), zone, clock_key or key)

    def in_utc(self, stamps: Stamps, zone: tzinfo | None, key: str) -> Integers:
        """Unix seconds of stamps that have a row each, and come from the column `key`."""
        with self._naming_the_cell(key, self._columns[key]):
            return to_utc(stamps, self.zone(key) or zone)

    def zone(self, key: str) -> tzinfo | None:
        """The zone in a heading like `time (UTC)` or `Time GMT+03:00`."""
        heading = f"{self.title(key)} {self.unit(key)}".replace("−", "-")
        match = re.search(r"(?i)(?:utc|gmt) ?([-+]\d\d?(?::?\d\d|\.\d+)?)?", heading)
        return None if not match else parse_zone(match[1]) if match[1] else UTC

    def error(self, row: int, key: str, why: str) -> SuntrackError:
        """An error about one cell. `why` goes on from its value: "is negative: ..."."""
        return self._error(row, key, self._columns[key], why)

    def _error(self, row: int, key: str, column: Cells, why: str) -> SuntrackError:
        value = column.at(row).strip()[:40]
        return SuntrackError(f"{self.path}, line {self.lines[row]}: {self.title(key)[:40]} {value!r} {why}")

    @contextmanager
    def _naming_the_cell(self, key: str, column: Cells) -> Iterator[None]:
        try:
            yield
        except BadCell as bad:
            raise self._error(bad.row, key, column, str(bad)) from None

    def _joined(self, key: str, clock_key: str | None) -> Cells:
        if clock_key is None:
            return self._columns[key]
        joined = Cells()
        for (_, dates), (_, clocks) in zip(
            self._columns[key].split(), self._columns[clock_key].split(), strict=True
        ):
            # A spreadsheet may add midnight to a date, and shows 24:00 as 24:00:00.
            days = {d: re.sub(r"(?i)[ T](0?0:00(:00)?|12:00(:00)? AM)$", "", d.strip()) for d in set(dates)}
            joined.add([f"{days[day]} {clock}" for day, clock in zip(dates, clocks, strict=True)])
        return joined


def read_table(
    path: FilePath,
    columns: Mapping[str, Sequence[str]],
    required: Sequence[str] = (),
    spelling: Spelling = AS_FOUND,
    max_bytes: int = MAX_BYTES,
) -> Table:
    """Read the wanted columns and no others.

    `columns` maps each key to the other headings it may have, best first. Case, spaces, punctuation and
    units do not count. The heading "" stands for an unnamed first column.
    """
    headings = {key: (key, *names) for key, names in columns.items()}
    with open_rows(path, max_bytes, spelling.encoding) as stream:
        return parse_table(str(path), stream, headings, required, spelling)


def open_rows(path: FilePath, max_bytes: int, encoding: str | None) -> TextIO:
    """As `open_text`, but a file of too many rows is refused, far sooner than by reading them."""
    text = open_text(path, max_bytes, encoding)
    with Path(path).open("rb") as stream:
        count = sum(block.count(b"\n") for block in iter(lambda: stream.read(MEGABYTE), b""))
    if count > MAX_ROWS + MAX_TITLE_LINES:
        text.close()
        raise _too_long(str(path))
    return text


def parse_table(
    name: str,
    stream: TextIO,
    headings: Mapping[str, Sequence[str]],
    required: Sequence[str],
    spelling: Spelling,
    spare: Collection[str] = (),
) -> Table:
    """As `read_table`, but a key is not itself a heading. For `spare`, see `find_header`."""
    head = list(islice(iter(lambda: stream.readline(_MAX_HEADER_LETTERS), ""), MAX_TITLE_LINES + 1))
    if not "".join(head).strip():
        raise SuntrackError(f"{name} is empty")
    if any(len(line) == _MAX_HEADER_LETTERS for line in head):
        raise SuntrackError(f"{name} is not a table: it has lines of {_MAX_HEADER_LETTERS:,} characters")
    header = find_header(name, head, headings, required, spare)
    rows = Rows(name, chain(head[header.line :], stream), header)
    cells = {key: Cells() for key in header.places}
    lines, count, sample = [], 0, ""
    for block, block_lines in rows:
        if not block:
            continue
        if (count := count + len(block_lines)) > MAX_ROWS:
            raise _too_long(name)
        sample = sample or "\0".join(block[:10_000])
        lines.append(block_lines)
        for key, place in header.places.items():
            cells[key].add(block[place :: len(header.cells)])
    if not lines:
        raise SuntrackError(f"{name} has a header on line {header.line} but no rows under it")
    preamble = [split_line(line, header.separator) for line in head[: header.line - 1]]
    return Table(
        name,
        [row for row in preamble if row and not row[0].lower().startswith("sep=")],
        np.concatenate(lines),
        tuple(rows.warnings),
        header,
        rows.units,
        cells,
        spelling,
        proven_mark([sample]),
    )


def _too_long(name: str) -> SuntrackError:
    return SuntrackError(f"{name} has more than {MAX_ROWS:,} rows, which is the limit: split it")
