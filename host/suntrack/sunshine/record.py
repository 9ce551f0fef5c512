"""A user's sunshine record, from a table of days or months, or from twelve typed numbers."""

import calendar
import math
import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Literal, NamedTuple

from sunmath.angles import MEAN_DAYS
from sunmath.optimum_tilt import month_days
from sunmath.sunshine import extraterrestrial_mj_m2
from suntrack.errors import SuntrackError
from suntrack.sunshine.estimate import MJ_PER_KWH, Observation
from suntrack.sunshine.limits import impossible_sunshine
from suntrack.terminal import warn
from suntrack.times import DAY_S
from suntrack.userfiles.dates import month_number
from suntrack.userfiles.header import fold
from suntrack.userfiles.spelling import AS_FOUND, Spelling
from suntrack.userfiles.table import Table, read_table
from suntrack.userfiles.text import MEGABYTE, FilePath
from suntrack.userfiles.twelve import parse_twelve

Unit = Literal["mj", "kwh", "wh", "j/cm2"]

MAX_BYTES = 10 * MEGABYTE  # centuries of days

_COLUMNS = {
    "sunshine": ["sunshine_hours", "sunshine_h", "sunshine_duration", "sun_hours", "hours", "sun", "n"],
    "irradiation": ["radiation", "global_radiation", "solar_radiation", "global", "ghi", "insolation", "h"],
    "date": ["time", "timestamp", "datetime"],
    "year": [],
    "month": [],
    "day": [],
}
_MJ_PER_UNIT = {"mj": 1, "kwh": MJ_PER_KWH, "wh": MJ_PER_KWH / 1000, "j/cm2": 0.01}
_HOURS_PER_UNIT = {"min": 1 / 60, "minutes": 1 / 60, "s": 1 / 3600, "seconds": 1 / 3600}
_TWILIGHT_MJ_M2 = 1  # what can arrive with the sun below the horizon
_COMMON_YEAR, _LEAP_YEAR = 2001, 2000


class _Period(NamedTuple):
    year: int | None
    month: int
    day: int | None = None

    @property
    def day_of_year(self) -> int:
        if self.day is None:
            return MEAN_DAYS[self.month - 1]
        return date(self.year or _LEAP_YEAR, self.month, self.day).timetuple().tm_yday

    @property
    def days(self) -> int:
        return 1 if self.day else calendar.monthrange(self.year or _COMMON_YEAR, self.month)[1]


def parse_hours(text: str, latitude: float, totals: bool = False) -> list[Observation]:
    """Twelve months' sunshine, January first, as daily means or else as monthly `totals`."""
    record = []
    for month, given in enumerate(parse_twelve(text, "--hours"), 1):
        period = _Period(None, month)
        hours = given / (period.days if totals else 1)
        if why := _impossible_sunshine(latitude, period, hours, totals):
            raise SuntrackError(f"--hours: {calendar.month_name[month]}'s {given:g} {why}")
        record.append(Observation(month, period.day_of_year, hours))
    return record


def read_record(
    path: FilePath,
    latitude: float,
    totals: bool = False,
    unit: Unit | None = None,
    spelling: Spelling = AS_FOUND,
) -> list[Observation]:
    """Rows without a sunshine value are left out. `unit` is the irradiation's, where its heading has none."""
    table = read_table(path, _COLUMNS, ["sunshine"], spelling, MAX_BYTES)
    for warning in table.warnings:
        warn(warning)
    periods = _periods(table)
    sunshine = (table.numbers("sunshine") * _HOURS_PER_UNIT.get(table.unit("sunshine"), 1)).tolist()
    measured = [math.nan] * len(table)
    if "irradiation" in table:
        measured = (table.numbers("irradiation") * _MJ_PER_UNIT[unit or _unit(table)]).tolist()
    record = []
    for row, (period, hours, energy) in enumerate(zip(periods, sunshine, measured, strict=True)):
        if math.isnan(hours):
            continue
        if totals:
            hours, energy = hours / period.days, energy / period.days
        if why := _impossible_sunshine(latitude, period, hours, totals):
            raise table.error(row, "sunshine", why)
        if why := _impossible_irradiation(latitude, period, energy):
            raise table.error(row, "irradiation", why)
        record.append(
            Observation(period.month, period.day_of_year, hours, None if math.isnan(energy) else energy)
        )
    if not record:
        raise SuntrackError(f"{path} has no values in its {table.title('sunshine')[:40]} column: fill it in")
    if len(record) < len(table):
        warn(
            f"{path}: left out {len(table) - len(record)} of {len(table)} rows, which have no sunshine value"
        )
    return record


def _impossible_sunshine(latitude: float, period: _Period, hours: float, totals: bool) -> str | None:
    if hours < 0:
        return "is negative: leave a missing value empty"
    why = impossible_sunshine(latitude, _days_of(period), hours)
    hint = "" if period.day or totals else ", or give --totals if these are a month's totals"
    return why and f"{why}: check it and the latitude{hint}"


def _impossible_irradiation(latitude: float, period: _Period, mj_m2: float) -> str | None:
    if mj_m2 < 0:
        return "is negative: leave a missing value empty"
    above_air = max(extraterrestrial_mj_m2(latitude, day) for day in _days_of(period))
    if mj_m2 > above_air + _TWILIGHT_MJ_M2:
        return (
            f"is more than the {above_air:.1f} MJ/m² a day above the air: check it, --unit and the latitude"
        )
    return None


def _days_of(period: _Period) -> Iterable[int]:
    return [period.day_of_year] if period.day else month_days(period.month)


def _unit(table: Table) -> Unit:
    spelt = fold(table.unit("irradiation")).replace("²", "2")
    units: dict[str, Unit] = {"mj": "mj", "kwh": "kwh", "wh": "wh", "jcm2": "j/cm2"}
    for start, unit in units.items():
        if spelt.startswith(start):
            return unit
    raise SuntrackError(
        f"{table.path}: the heading {table.title('irradiation')[:40]!r} names no unit of energy: "
        "write it like irradiation (MJ/m2), or give --unit mj, kwh, wh or j/cm2"
    )


def _periods(table: Table) -> list[_Period]:
    key = next((key for key in ("date", "month", "day") if key in table), None)
    if key is None:
        raise SuntrackError(f"{table.path} has no date or month column: add one, like 2026-06-21 or June")
    periods = [_month(text) for text in table.texts(key)]
    if key == "day" or not (periods[0] or re.fullmatch(r"\d{0,2}|\D+", table.first_text(key))):
        known = _dates(table, key)
    elif None in periods:
        raise table.error(periods.index(None), key, "is not a month: write it like 6, June or 2026-06")
    else:
        known = [period for period in periods if period]
        if key == "month":
            known = _with_year_and_day(table, known)
    first_rows: dict[_Period, int] = {}
    for row, period in enumerate(known):
        if first_rows.setdefault(period, row) != row:
            line = table.lines[first_rows[period]]
            raise table.error(row, key, f"repeats line {line}: give one row for each day, or for each month")
    return known


def _month(text: str) -> _Period | None:
    """`6`, `June`, `2026-06`, `06/2026` or `Jun 2026`."""
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub(r"^(\d\d?)[.,]0+$", r"\1", text[:40]))
    years = [part for part in parts if part.isdecimal() and len(part) == 4]
    names = [part for part in parts if part not in years]
    if len(names) != 1 or len(years) > 1:
        return None
    month = int(names[0]) if names[0].isdecimal() else month_number(names[0])
    return _Period(int(years[0]) if years else None, month) if month and month <= 12 else None


def _dates(table: Table, key: str) -> list[_Period]:
    days = [date(1970, 1, 1) + timedelta(int(clock_s) // DAY_S) for clock_s in table.stamps(key).clock_s]
    # A spreadsheet turns 2026-06 into its first day, and pandas labels a month by its last.
    are_months = len(days) > 1 and any(all((day + timedelta(on)).day == 1 for day in days) for on in (0, 1))
    return [_Period(day.year, day.month, None if are_months else day.day) for day in days]


def _with_year_and_day(table: Table, periods: list[_Period]) -> list[_Period]:
    for key in ("year", "day"):
        for row, number in enumerate(table.numbers(key).tolist() if key in table else ()):
            year, month, _ = periods[row]
            last = 9999 if key == "year" else calendar.monthrange(year or _LEAP_YEAR, month)[1]
            if not 1 <= number <= last or number % 1:
                raise table.error(row, key, f"is not a whole number from 1 to {last}: correct it")
            periods[row] = _Period(int(number), month) if key == "year" else _Period(year, month, int(number))
    return periods
