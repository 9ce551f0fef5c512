"""The rows under a header, a block at a time, without what is not data."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, repeat

import numpy as np
from numpy.typing import NDArray

from suntrack.errors import SuntrackError
from suntrack.userfiles.header import Header, fold

_BLOCK_ROWS = 4096
_FOOTER_ROWS = 64
_MAX_CELL_LINES = 10
_END = "\x03end"  # fed after the last line: only an open quote keeps it from becoming a row
_SUMMARY = re.compile(r"(?i)\s*(grand |sub)?(totals?|sum|summe|average|avg|mean|min|max|annual|year)\b")
_VALUE = re.compile(r"\s*[-+−]?[\d.,:]*\d\s*")

Row = list[str]
Lines = NDArray[np.int32]


class Rows:
    """Iterate for blocks: their cells, row after row and as wide as the header, and each row's line."""

    def __init__(self, path: str, lines: Iterator[str], header: Header) -> None:
        self.warnings: list[str] = []
        self.units: Row = []
        self._path = path
        self._header = header
        self._source = lines
        self._first_line = header.line + 1

    def __iter__(self) -> Iterator[tuple[list[str], Lines]]:
        # Most big files are plain from top to bottom, and splitting is quicker than csv.
        block, ahead = list(islice(self._source, _BLOCK_ROWS)), list(islice(self._source, _BLOCK_ROWS))
        while len(ahead) == _BLOCK_ROWS and (cells := self._split_plain(block)):
            yield cells, np.arange(self._first_line, self._first_line + len(block), dtype=np.int32)
            self._first_line += len(block)
            block, ahead = ahead, list(islice(self._source, _BLOCK_ROWS))
        for rows, lines in self._parse(chain(block, ahead, self._source, [_END])):
            yield list(chain.from_iterable(rows)), lines

    def _split_plain(self, lines: list[str]) -> list[str] | None:
        """None unless every line begins with a digit, is as wide as the header and has no quotes."""
        text, separator = "".join(lines), self._header.separator
        if '"' in text or not text[0].isdigit() or re.search(r"\n\D", text):
            return None
        if set(map(str.count, lines, repeat(separator))) != {len(self._header.cells) - 1}:
            return None
        return text[:-1].replace("\n", separator).split(separator)

    def _parse(self, source: Iterable[str]) -> Iterator[tuple[list[Row], Lines]]:
        self._reader = csv.reader(source, delimiter=self._header.separator, skipinitialspace=True)
        rows, lines = self._read()
        start = self._skip_units(rows) if self._first_line == self._header.line + 1 else 0
        rows, lines = rows[start:], lines[start:]
        while (more := self._read())[0]:
            # The last rows wait for the next block, since they may turn out to be a footer.
            yield self._tidy(rows[:-_FOOTER_ROWS], lines[:-_FOOTER_ROWS])
            rows, lines = rows[-_FOOTER_ROWS:] + more[0], np.concatenate([lines[-_FOOTER_ROWS:], more[1]])
        end = self._find_end(rows, lines)
        yield self._tidy(rows[:end], lines[:end])

    def _read(self) -> tuple[list[Row], Lines]:
        first = self._first_line + self._reader.line_num
        rows: list[Row] = []
        try:
            rows.extend(islice(self._reader, _BLOCK_ROWS))
        except csv.Error:
            raise self._open_quote(first + len(rows)) from None
        if rows and len(rows[0]) == 1:  # a spreadsheet that misses the separator quotes each whole line
            rows = [row[0].split(self._header.separator) if len(row) == 1 else row for row in rows]
        heights = np.ones(len(rows), np.int32)
        if self._first_line + self._reader.line_num != first + len(rows):
            heights += [sum(cell.count("\n") for cell in row) for row in rows]
        lines = (first + np.cumsum(heights) - heights).astype(np.int32)
        if (heights > _MAX_CELL_LINES).any():
            raise self._open_quote(lines[np.argmax(heights > _MAX_CELL_LINES)])
        return rows, lines

    def _open_quote(self, line: int) -> SuntrackError:
        return SuntrackError(f'{self._path}, line {line}: a cell never ends: look for a stray " there')

    def _skip_units(self, rows: list[Row]) -> int:
        """Loggers put a row or two of units under the names."""
        for count, row in enumerate(rows[:3]):
            cells = [row[place] for place in self._header.places.values() if place < len(row)]
            if row == [_END] or any(re.match(r"\s*[-+.]?\d|.*\d\d", cell) for cell in cells):
                return count
            self.units = self.units or row
        self.units = []
        return 0

    def _find_end(self, rows: list[Row], lines: Lines) -> int:
        """How many rows come before a legend, a total, or a line that a power cut left short."""
        end = len(rows) - 1
        if rows[end] != [_END]:
            if sum(cell.count("\n") for cell in rows[end]) > 1:
                raise self._open_quote(lines[end])
            return self._drop_cut_line(end, lines)
        while end and _is_footer(rows[end - 1]):
            end -= 1
        if end > 1 and len(rows[end - 1]) < min(len(rows[end - 2]), len(self._header.cells)):
            return self._drop_cut_line(end - 1, lines)
        return end

    def _drop_cut_line(self, index: int, lines: Lines) -> int:
        self.warnings.append(f"{self._path}, line {lines[index]} is cut short, and was left out")
        return index

    def _tidy(self, rows: list[Row], lines: Lines) -> tuple[list[Row], Lines]:
        names = self._header.cells
        width = len(names)
        if set(map(len, rows)) == {width} and all(row[0][:1].isdigit() for row in rows):
            return rows, lines
        kept = []
        for index, row in enumerate(rows):
            if not "".join(row).strip(" \t\xa0\0\x1a") or row[0].startswith("#"):
                continue
            if not row[0][:1].isdigit() and list(map(fold, row[:width])) == list(map(fold, names)):
                continue  # the header again, where two files were joined
            if len(row) > width and "".join(row[width:]).strip():
                raise SuntrackError(
                    f"{self._path}, line {lines[index]} has {len(row)} cells and the header {width}: name "
                    "every column, and if numbers have decimal commas, separate cells with semicolons"
                )
            row[width:] = []
            row += [""] * (width - len(row))
            kept.append(index)
        return [rows[index] for index in kept], lines[kept]


def _is_footer(row: Row) -> bool:
    first = next((cell for cell in row if cell.strip(" \t\xa0\0\x1a")), "")
    return bool(_SUMMARY.match(first)) or not (first[:1].isdigit() or any(map(_VALUE.fullmatch, row)))
