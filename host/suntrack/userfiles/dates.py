"""Cells to dates and times, however they are spelt.

A column has millions of cells but few shapes: `2026-06-21 12:00` and every cell like it are
`0000-00-00 00:00`. Each shape is read once, and its digits are then picked out of all its cells together.
"""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from suntrack.times import DAY_S, FIRST_YEAR, LAST_YEAR
from suntrack.userfiles.cells import JOINT, BadCell, Cells
from suntrack.userfiles.spelling import DateOrder

Integers = NDArray[np.int64]

INVALID = np.iinfo(np.int64).min
NO_OFFSET = np.iinfo(np.int32).min

_MAX_CELL = 60
_SPREADSHEET_DAYS_TO_1970 = 25569
_ZEROS = str.maketrans("123456789", "0" * 9)
_DIGITS = str.maketrans("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹", "0123456789" * 2)
_MONTHS = (  # English, then what German, French, Spanish, Italian, Portuguese and Dutch add
    "jan ene gen", "feb fev", "mar mrz mrt maa", "apr avr abr", "may mai mag mei", "jun juin giu",
    "jul juil lug", "aug aou ago", "sep set", "oct okt ott out", "nov", "dec dez dic",
)  # fmt: skip
_DATES = (
    r"(?P<year>0000)[-/. ]+(?:(?P<month>00?)|(?P<name>[a-z]{3,}))[-/. ]+(?P<day>00?)\.?",
    r"(?P<first>00?)[-/.] ?(?P<second>00?)[-/.] ?(?P<year>0000|00)",
    r"(?P<day>00?)(?:st|nd|rd|th)?[-/. ]*(?P<name>[a-z]{3,})[-/., ]*(?P<year>0000|00)",
    r"(?P<name>[a-z]{3,})[-/. ]*(?P<day>00?)(?:st|nd|rd|th)?[-/, ]+(?P<year>0000|00)",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    r"(?P<serial>00000)(?= )",
)
_CLOCKS = (
    r"(?:(?:[ ,t_@-]+| at )(?P<hour>00?)(?:[:.h](?P<minute>00?)(?:[:.](?P<sec>00?)(?:[.,]0+)?)?)?"
    r" ?(?P<half>[ap])?(?(half)\.?(?: ?m\.?)?))?",
    r"[ t:_-]?(?P<hour>00):?(?P<minute>00)(?P<sec>00)?",
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
_OFFSET = r" *(?P<utc>z|utc|gmt)? ?(?:(?P<sign>[-+])(?P<east_h>00?)(?::?(?P<east_m>00))?)?"
_PERIOD_END = r"(?:/0000-00-00t[0:.,]+z?)?"  # an ISO 8601 period is read as its start
_PATTERNS = [
    re.compile(_WEEKDAY + date + clock + _OFFSET + _PERIOD_END) for clock in _CLOCKS for date in _DATES
]
_UNREADABLE = "is not a date and time that suntrack knows: write it like 2026-06-21 12:00"


class Stamps(NamedTuple):
    """What the clock on the wall showed, in seconds since 1970, and its offset east of UTC."""

    clock_s: Integers
    offset_s: NDArray[np.int32]  # NO_OFFSET where the cell gives none


def month_number(name: str) -> int | None:
    """1 to 12 for a month's name or its abbreviation."""
    name = unicodedata.normalize("NFKD", name.strip().lower()).encode("ascii", "ignore").decode()
    return next((n for n, starts in enumerate(_MONTHS, 1) if name.startswith(tuple(starts.split()))), None)


def day_starts(year: Integers, month: Integers, day: Integers) -> Integers:
    """Seconds since 1970 at the start of each date, or INVALID where the calendar has no such day."""
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1)
    valid = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    return np.where(
        valid & (year >= FIRST_YEAR) & (year <= LAST_YEAR), days.astype(np.int64) * DAY_S, INVALID
    )


def parse_stamps(column: Cells, order: DateOrder | None, usual: str = "") -> Stamps:
    """Raises BadCell for a cell that is no date, and where day and month cannot be told apart.

    The `usual` order settles a doubt, unless another brings the rows closer together: a spreadsheet
    rewrites the dates and leaves the heading.
    """
    readings: dict[str, list[Integers]] = {name: [] for name in ([order] if order else ["dmy", "mdy", "ymd"])}
    offsets = []
    for first, cells in column.split():
        clocks, offset = _parse_block(cells, first)
        offsets.append(offset)
        for name, parts in readings.items():
            parts.append(clocks[name])
    dotted = re.match(r"\D*\d\d?\. ?\d\d?\.", column.at(0)) is not None
    return Stamps(_choose(readings, dotted, usual), np.concatenate(offsets))


def _choose(readings: dict[str, list[Integers]], dotted: bool, usual: str) -> Integers:
    """The one order of day, month and year in which every cell is a date."""
    possible = {name: parts for name, parts in readings.items() if all(p.min() > INVALID for p in parts)}
    if not possible:
        bad = min((np.concatenate(parts) == INVALID for parts in readings.values()), key=np.count_nonzero)
        raise BadCell(
            int(bad.argmax()), f"is not a date and time from {FIRST_YEAR} to {LAST_YEAR}: correct it"
        )
    if dotted and "dmy" in possible:
        possible.pop("mdy", None)  # where dates have dots, the day comes first
    spans = {name: max(map(np.max, p)) - min(map(np.min, p)) for name, p in possible.items()}
    if usual in spans and spans[usual] == min(spans.values()):
        return np.concatenate(possible[usual])
    # Years seldom come first in two digits. Suspect it only if it brings the rows closer together.
    if "ymd" in possible and len(possible) > 1 and spans.pop("ymd") >= min(spans.values()):
        del possible["ymd"]
    (name, parts), *rivals = possible.items()
    chosen = np.concatenate(parts)
    for rival, rival_parts in rivals:
        if not all(map(np.array_equal, parts, rival_parts)):
            other = np.concatenate(rival_parts)
            row = int(np.argmax(other != chosen))
            one, two = (np.datetime64(int(clock[row]) // DAY_S, "D") for clock in (chosen, other))
            raise BadCell(row, f"could be {one} or {two}: give --date-order {name} or --date-order {rival}")
    return chosen


def _parse_block(cells: list[str], first: int) -> tuple[dict[str, Integers], NDArray[np.int32]]:
    block = JOINT.join(cells)
    if not block.isascii():
        block = unicodedata.normalize("NFKD", block.translate(_DIGITS).replace("−", "-"))
        block = re.sub("[\u0300-\u036f\u200e\u200f\ufeff]", "", block).encode("ascii", "replace").decode()
    shapes = block.translate(_ZEROS).split(JOINT)
    codes = {shape: code for code, shape in enumerate(dict.fromkeys(shapes))}
    kinds = np.array([codes[shape] for shape in shapes])
    lengths = np.array([len(shape) + 1 for shape in codes])[kinds]
    starts = np.cumsum(lengths) - lengths
    letters = np.frombuffer(block.encode(), np.uint8)
    clocks = {name: np.empty(len(cells), np.int64) for name in ("dmy", "mdy", "ymd")}
    offsets = np.empty(len(cells), np.int32)
    for shape, code in codes.items():
        rows = np.flatnonzero(kinds == code)
        try:
            readings, offsets[rows] = _parse_shape(shape, letters, starts[rows])
        except ValueError as error:
            raise BadCell(first + int(rows[0]), str(error)) from None
        for name, clock in clocks.items():
            clock[rows] = readings.get(name, readings["dmy"])
    same = np.array_equal(clocks["dmy"], clocks["mdy"]) and np.array_equal(clocks["dmy"], clocks["ymd"])
    return dict.fromkeys(clocks, clocks["dmy"]) if same else clocks, offsets


@lru_cache(maxsize=1024)
def _match(shape: str) -> re.Match[str] | None:
    shape = shape.lower().rstrip()
    start = len(shape) - len(shape.lstrip(" \t'"))
    return next(filter(None, (pattern.fullmatch(shape, start) for pattern in _PATTERNS)), None)


def _parse_shape(
    shape: str, letters: NDArray[np.uint8], starts: Integers
) -> tuple[dict[str, Integers], Integers | int]:
    """The clock under each order that reads it differently from `dmy`, and the offset."""

    def digits(start: int, end: int) -> Integers:
        value = np.zeros(len(starts), np.int64)
        for place in range(start, end):
            value = value * 10 + letters[starts + place] - ord("0")
        return value

    if count := re.fullmatch(r"\s*(0{5}|0{9,10}|0{13})(?:[.,](0{1,12})0*)?\s*", shape):
        number = digits(*count.span(1)) + digits(*count.span(2)) / 10 ** len(count[2] or "")
        return _parse_count(number, len(count[1]))
    match = _match(shape) if len(shape) <= _MAX_CELL else None
    if not match:
        raise ValueError(_UNREADABLE if shape.strip() else "is empty: fill it in, or remove the row")
    has = {name: text for name, text in match.groupdict().items() if text}

    def field(name: str) -> Integers:
        return digits(*match.span(name)) if name in has else digits(0, 0)

    hour, minute, second = field("hour"), field("minute"), field("sec")
    valid = (minute < 60) & (second <= 60) & (hour <= (12 if "half" in has else 24))
    if "half" in has:
        hour = hour % 12 + 12 * (has["half"] == "p")
    year = field("year") if len(has.get("year", "")) == 4 else _full_year(field("year"))
    if "serial" in has:
        days = _parse_count(field("serial").astype(np.float64), 5)[0]
    elif "first" in has:
        one, two = field("first"), field("second")
        days = {"dmy": day_starts(year, two, one)}
        days["mdy"] = day_starts(year, one, two)
        days["ymd"] = day_starts(_full_year(one), two, field("year"))
    else:
        month = field("month") + (month_number(has.get("name", "")) or 0)
        days = {"dmy": day_starts(year, month, field("day"))}
    seconds = hour * 3600 + minute * 60 + second
    clocks = {name: np.where(valid & (day != INVALID), day + seconds, INVALID) for name, day in days.items()}
    if "sign" not in has:
        return clocks, 0 if "utc" in has else NO_OFFSET
    east_s = field("east_h") * 3600 + field("east_m") * 60
    if "minute" not in has or east_s.max() > 14 * 3600:
        raise ValueError(_UNREADABLE)  # 12-30 is no time with an offset
    return clocks, -east_s if has["sign"] == "-" else east_s


def _parse_count(number: NDArray[np.float64], length: int) -> tuple[dict[str, Integers], int]:
    """Five digits are a spreadsheet's days; more are Unix seconds or milliseconds."""
    if length == 5:
        seconds, offset = (number - _SPREADSHEET_DAYS_TO_1970) * DAY_S, NO_OFFSET
    else:
        seconds, offset = number / (1000 if length == 13 else 1), 0
    if length == 10 and ((number >= FIRST_YEAR * 1e6) & (number % 100 <= 24)).all():
        raise ValueError("could be a date and an hour, or Unix seconds: write it like 2026-06-21 12:00")
    years = 1970 + seconds / (365.25 * DAY_S)
    valid = (years >= FIRST_YEAR) & (years <= LAST_YEAR)
    return {"dmy": np.where(valid, np.rint(seconds).astype(np.int64), INVALID)}, offset


def _full_year(two_digits: Integers) -> Integers:
    return two_digits + np.where(two_digits < 60, 2000, 1900)
