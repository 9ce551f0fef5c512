"""Finding a table's separator and header, and its columns whatever their case and units."""

import csv
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from suntrack.errors import SuntrackError

SEPARATORS = (",", ";", "\t", "|", " ")

_BRACKETS = r"[(\[{]([^()\[\]{}]*)[)\]}]"
_TRAILING_UNIT = (
    r"[\s_,/-]+(?:in[\s_])?((?:k?w(?:atts?|h)?|[km]?j)[\s_/.·]*c?m[\^*-]*2(?:[_/]day)?"
    r"|m[_/]?s|km[_/]?hr?|[km]ph|ly|knots|kts?|(?:deg[\s_]?|°)?[cf]|deg|°|utc)$"
)


class NoColumn(SuntrackError):
    """No line has every required heading. `nearest` quotes the line that is most like a header."""

    def __init__(self, path: str, key: str, names: Iterable[str], nearest: str) -> None:
        super().__init__(
            f"{path} has no {key} column: {nearest}. Put {' or '.join(names)} at the head of the right column"
        )
        self.key, self.nearest = key, nearest


class Header(NamedTuple):
    line: int  # from 1
    separator: str
    cells: list[str]
    places: dict[str, int]  # where each wanted column is


def fold(name: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name).casefold())


def split_unit(title: str) -> tuple[str, str]:
    """`GHI (W/m²)` and `ghi_w_m2` as a name and a unit, both in lower case."""
    title = unicodedata.normalize("NFKC", title).casefold().strip()
    name = re.sub(_BRACKETS, "", title)
    if match := re.search(_TRAILING_UNIT, name):
        return name[: match.start()], match[1]
    return name, ["", *bracketed(title)][-1]


def bracketed(title: str) -> list[str]:
    return [words.strip() for words in re.findall(_BRACKETS, title)]


def split_line(line: str, separator: str) -> list[str]:
    """A line's cells, trimmed, without the empty ones that a spreadsheet pads it with."""
    try:
        cells = [
            cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        ]
    except csv.Error:
        return []
    while cells and not cells[-1]:
        cells.pop()
    return cells


def find_header(
    path: str,
    lines: Sequence[str],
    columns: Mapping[str, Sequence[str]],
    required: Sequence[str],
    spare: Collection[str] = (),
) -> Header:
    """The first line that holds every required column, or else an error about the nearest miss.

    `columns` has each key's headings, best first. A `spare` column that is there twice is left out.
    """
    ranks = {key: [fold(name) for name in names] for key, names in columns.items()}
    best: Header | None = None
    for index, line in enumerate(lines):
        if best and best.places and set(required) <= best.places.keys() and line[:1].isdigit():
            break  # the rows have begun
        for separator in SEPARATORS:
            # A title in words is not a header, though it may well say "GHI" and "time".
            if separator == " " and not _is_spaced_table(lines[index:]):
                continue
            cells = split_line(line, separator)
            if len(cells) < 2 and len(required) != 1:
                continue
            found = _match(cells, ranks)
            header = Header(index + 1, separator, cells, {key: places[0] for key, places in found.items()})
            if best is None or _merit(header, required) > _merit(best, required):
                best = header
    if best is None:
        raise SuntrackError(f"{path} holds no table: it needs a header and rows, separated by , ; or tabs")
    if (missing := [key for key in required if key not in best.places]) or not best.places:
        key = (missing or list(columns))[0]
        names = list(dict.fromkeys(columns[key]))[:3]
        raise NoColumn(path, key, names, f"line {best.line} has {_listed(best.cells)}")
    for key, places in _match(best.cells, ranks).items():
        if len(places) > 1 and key in spare:
            del best.places[key]
        elif len(places) > 1:
            raise SuntrackError(
                f"{path}, line {best.line}: {_listed(best.cells[p] for p in places)} could each be "
                f"the {key} column: remove all but one"
            )
    return best


def _match(cells: Sequence[str], ranks: Mapping[str, Sequence[str]]) -> dict[str, list[int]]:
    """For each column, the cells that bear the earliest of its names."""
    whole = [fold(cell[:200]) for cell in cells]
    bare = [fold(split_unit(cell[:200])[0]) for cell in cells]
    present = {*whole, *bare}
    found = {}
    for key, names in ranks.items():
        name = next((name for name in names if name in present), None)
        if name is not None:
            spelt = whole if name in whole else bare
            found[key] = [place for place, title in enumerate(spelt) if title == name]
    # pandas leaves its index, the first column, unnamed. Other blank headings mean nothing.
    found = {key: [place for place in places if whole[place] or place == 0] for key, places in found.items()}
    return {key: places for key, places in found.items() if places}


def _merit(header: Header, required: Sequence[str]) -> tuple[int, int, int]:
    """Where no line names a column, the one with the most words is the likeliest header."""
    named = [key for key, place in header.places.items() if header.cells[place]]
    width = len(header.cells) > 1 if named else sum(cell[:1].isalpha() for cell in header.cells)
    return sum(key in named for key in required), len(named), width


def _is_spaced_table(lines: Sequence[str]) -> bool:
    rows = [line for line in lines[:4] if line.strip()]
    unmarked = not any(mark in row for row in rows[:2] for mark in SEPARATORS[:-1])
    return unmarked and len(rows) > 1 and rows[1].lstrip()[0].isdigit()


def _listed(cells: Iterable[str]) -> str:
    text = ", ".join(repr(cell[:30]) for cell in cells)
    return text if len(text) <= 250 else text[:250] + "..."
