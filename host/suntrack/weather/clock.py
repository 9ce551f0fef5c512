"""The times of a table's rows, from whichever columns hold them."""

import re

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.times import DAY_S
from suntrack.userfiles.dates import INVALID, NO_OFFSET, Integers, Stamps, day_starts, month_number
from suntrack.userfiles.table import Table
from suntrack.weather.record import Period
from suntrack.weather.series import TYPICAL_YEAR

HEADINGS = {
    "unix": ("unix time", "epoch", "unix timestamp", "unix", "epoch time"),
    "timestamp": (
        "timestamp", "date time", "date and time", "time utc", "timestamp utc", "datetime utc", "date utc",
        "local time", "time local", "period end", "period start", "zeitstempel", "utc", "",
    ),
    "date": ("date", "datum", "fecha"),
    "time": ("time", "clock", "time of day", "uhrzeit", "zeit", "heure", "hora"),
    "year": ("year", "yr"),
    "month": ("month", "mo"),
    "day": ("day", "dy"),
    "yearday": ("doy", "day of year"),
    "hour": ("hour", "hr"),
    "minute": ("minute", "min", "mn"),
}  # fmt: skip
_TIME_OF_DAY = re.compile(
    r"(?i)(\d\d?([:.h]\d\d){0,2}([.,]\d+)?|\d{3,4})\s*([ap]\.?\s?(m\.?)?)?\s*(z|utc|[-+]\d\d:?\d\d)?"
)
_UNIX = re.compile(r"\d{9,13}([.,]\d+)?")
_SHORTEST_MONTH_S = 28 * DAY_S


def read_stamps(table: Table) -> tuple[Stamps, str]:
    """The stamps, and the column to quote in errors."""
    for key in ("unix", "timestamp"):
        if key in table and _UNIX.fullmatch(table.first_text(key)):
            return table.stamps(key), key
    keys = [key for key in ("timestamp", "time", "date") if key in table]
    if "timestamp" in keys and re.fullmatch(r"\d{0,4}", table.first_text("timestamp")):
        keys.remove("timestamp")  # row numbers
    if "time" in keys and _TIME_OF_DAY.fullmatch(table.first_text("time")):
        keys.remove("time")
        if keys and re.fullmatch(r"0|\d+[.,](\d|\d{3,})", table.first_text("time")):
            raise table.error(0, "time", "could be hours or a part of a day: write times like 12:00")
        if keys:
            return _mend_midnights(table.stamps(keys[-1], "time")), "time"
        if "day" in table or "yearday" in table:
            return _as_stamps(_days(table) + _clock_s(table)), "time"
    if keys in ([], ["date"]) and "hour" in table:
        return _from_parts(table), "hour"
    if keys and not re.fullmatch(r"\d{4}[-/]\d\d?", table.first_text(keys[0])):
        return table.stamps(keys[0]), keys[0]
    if keys:
        return _as_stamps(_days(table, keys[0])), keys[0]
    if "yearday" in table or "month" in table:
        return _as_stamps(_days(table)), "month" if "month" in table else "yearday"
    raise SuntrackError(
        f"{table.path} has no dates and times: name their column with --column time=HEADING, "
        "and write them like 2026-06-21 12:00"
    )


def period_of(clock_s: Integers) -> Period | None:
    """What the rows cover, if they are days or months apart."""
    steps = np.diff(np.unique(clock_s[:2000]))
    if len(steps) == 0 or np.median(steps) < DAY_S - 3600:
        return None
    if steps.min() <= DAY_S + 3600:
        return "day"
    return "month" if _SHORTEST_MONTH_S - 3600 <= steps.min() <= 32 * DAY_S else None


def _as_stamps(clock_s: Integers) -> Stamps:
    return Stamps(clock_s, np.full(len(clock_s), NO_OFFSET, np.int32))


def _mend_midnights(stamps: Stamps) -> Stamps:
    """A spreadsheet turns 24:00 into 0:00, and leaves the date as it was."""
    before, clock = stamps.clock_s[:-1], stamps.clock_s[1:]
    clock[(clock % DAY_S == 0) & (before - clock > DAY_S // 2) & (before - clock < DAY_S)] += DAY_S
    return stamps


def _from_parts(table: Table) -> Stamps:
    if "date" in table:
        if ":" in table.first_text("hour"):
            return table.stamps("date", "hour")
        days = table.stamps("date").clock_s // DAY_S * DAY_S
    elif "yearday" in table or ("month" in table and "day" in table):
        days = _days(table)
    else:
        raise SuntrackError(f"{table.path} has hours but no dates: add a date column, or year, month and day")
    seconds = table.numbers("hour") * 3600 + (table.numbers("minute") * 60 if "minute" in table else 0)
    valid = (seconds >= 0) & (seconds <= DAY_S)
    if not valid.all():
        raise table.error(int(valid.argmin()), "hour", "is not a time of day: hours run from 0 to 24")
    return _as_stamps(days + np.rint(seconds).astype(np.int64))


def _clock_s(table: Table) -> Integers:
    """Times of day like `7:05`, or `705` as loggers write it."""
    texts = table.texts("time")
    seconds = {}
    for text in dict.fromkeys(texts):
        match = re.fullmatch(r"(2[0-4]|[01]?\d)??:?([0-5]\d|^\d)(?::([0-5]\d))?", text)
        if not match:
            raise table.error(texts.index(text), "time", "is not a time of day: write it like 14:05")
        seconds[text] = int(match[1] or 0) * 3600 + int(match[2]) * 60 + int(match[3] or 0)
    return np.array([seconds[text] for text in texts])


def _days(table: Table, year_and_month: str | None = None) -> Integers:
    """Each row's midnight, from its year, and its month and day or its day of the year."""

    def whole(key: str, otherwise: int) -> Integers:
        values = table.numbers(key) if key in table else np.full(len(table), otherwise)
        return np.asarray(np.nan_to_num(values).clip(0, 9999).astype(np.int64))

    years, ones = whole("year", TYPICAL_YEAR), np.ones(len(table), np.int64)
    if year_and_month:
        key = year_and_month
        pairs = [re.fullmatch(r"(\d{4})[-/](\d\d?)", text) or ("", 0, 0) for text in table.texts(key)]
        years, months = (np.array([int(pair[part]) for pair in pairs]) for part in (1, 2))
        days = day_starts(years, months, ones)
    elif "yearday" in table and not ("month" in table and "day" in table):
        key, numbers, days = "yearday", whole("yearday", 0), day_starts(years, ones, ones)
        valid = (days != INVALID) & (numbers >= 1) & (numbers <= 366)
        days = np.where(valid, days + (numbers - 1) * DAY_S, INVALID)
    elif "month" in table:
        key = "day" if "day" in table else "month"
        if table.first_text("month")[:1].isalpha():
            months = np.array([month_number(text) or 0 for text in table.texts("month")])
        else:
            months = whole("month", 0)
        days = day_starts(years, months, whole("day", 1))
    else:
        raise SuntrackError(f"{table.path} has days but no months: add a date column")
    if (days == INVALID).any():
        raise table.error(int(np.argmax(days == INVALID)), key, "makes no date with the rest of its row")
    return days
