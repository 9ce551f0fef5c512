"""What a weather file says, before it is checked and put in order."""

import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta, timezone, tzinfo
from typing import Literal

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.times import DAY_S
from suntrack.userfiles.dates import Integers
from suntrack.userfiles.numbers import parse_number
from suntrack.weather.series import TYPICAL_YEAR
from suntrack.weather.sun import Floats
from suntrack.weather.units import Unit

Stamp = Literal["start", "middle", "end"]
Period = Literal["day", "month"]

STEPS_TO_MIDDLE: dict[Stamp, float] = {"start": 0.5, "middle": 0.0, "end": -0.5}
COMPONENTS = ("ghi", "dni", "dhi")
NO_VALUE_CODES = (6999, 7999, 9999, 99999, 999999, 9999.9, 9999.99, 32767, 65535)
_NEGATIVE_CODES = [-code for code in (99, 99.9, 999, 999.9, *NO_VALUE_CODES)]


@dataclass
class Record:
    kind: str
    site: Site | None
    times: Integers  # Unix seconds, as stamped. With a `period`, its first date as if that were in UTC.
    columns: dict[str, Floats]  # by the keys of `units.QUANTITIES`. NaN where there is no value.
    stamp: Stamp | None  # None where the format does not say
    warnings: list[str] = field(default_factory=list)
    energy: set[str] = field(default_factory=set)  # the columns in J/m² a row, not W/m²
    period: Period | None = None  # what a row covers, where that is a day or more
    cloudless: bool = False
    maybe_late_s: int = 0  # some files of this kind are stamped late by this much, and only the light tells

    def add(self, key: str, values: Floats, unit: Unit) -> None:
        """A column as the file has it. Codes for "no value" go first, while they can still be told."""
        codes = _NEGATIVE_CODES if unit.energy else [*_NEGATIVE_CODES, *NO_VALUE_CODES]
        values[np.isin(values, codes)] = np.nan
        values *= unit.factor
        values += unit.offset
        self.columns[key] = values
        if unit.energy:
            self.energy.add(key)


def station(
    path: str, name: str, latitude: float, longitude: float, altitude_m: float | None, east_h: float | None
) -> Site:
    """The site in a file's heading. `east_h` is its offset from UTC."""
    if not (abs(latitude) <= 90 and -180 <= longitude <= 360 and abs(east_h or 0) <= 14):
        raise SuntrackError(
            f"{path} gives latitude {latitude:g}, longitude {longitude:g} and time zone {east_h or 0:g}, "
            "which cannot be: correct its heading, or download it again"
        )
    name = " ".join(name.strip(' "').split())[:60]
    return Site(
        "" if name.lower() in ("-", "unknown") else name.title() if name.isupper() else name,
        float(latitude),
        float(longitude - 360 if longitude > 180 else longitude),
        float(altitude_m) if altitude_m is not None and -500 <= altitude_m <= 9000 else None,
        None if east_h is None else str(timezone(timedelta(minutes=round(east_h * 60)))),
    )


def station_from_cells(path: str, name: str, cells: list[str], first: int, order: str) -> Site:
    """The site from four cells of a heading, in an `order` of n(orth), e(ast), a(ltitude) and z(one).

    They start at `first`, unless commas in a name have pushed them to the end of the line's numbers.
    """
    numbers = [cell for cell in cells[first:] if re.fullmatch(r"[-+−]?(\d+,)?\d*[.,]?\d+\.?", cell)]
    if len(numbers) < 4:
        raise SuntrackError(f"{path} has no site in its heading: download it again")
    values = [parse_number(cell, "comma" if "," in cell and "." not in cell else "point") for cell in numbers]
    place = dict(zip(order, values[-4:] if abs(values[0]) > 90 else values, strict=False))
    return station(path, name, place["n"], place["e"], place["a"], place["z"])


def standard_offset_s(zone: tzinfo) -> int:
    """East of UTC, without summer time."""
    offsets = (zone.utcoffset(datetime(TYPICAL_YEAR, month, 1)) or timedelta() for month in (1, 7))
    return round(min(offsets).total_seconds())


def shift_to_one_year(clock_s: Integers, typical: bool) -> Integers | int:
    """What to add to move a typical year, whose months come from different years, onto one year.

    0 for a true series. Rows that run once through the calendar while the year jumps about are a
    typical year, whether or not the format says so.
    """
    if len(clock_s) > 366 * DAY_S // 60 or (not typical and np.ptp(clock_s) <= 366 * DAY_S):
        return 0
    months = clock_s.astype("datetime64[s]").astype("datetime64[M]")
    years, numbers = np.divmod(months.astype(np.int64), 12)
    starts = (np.datetime64(f"{TYPICAL_YEAR}-01") + np.arange(13)).astype("datetime64[s]").astype(np.int64)
    moved = starts[numbers] + clock_s - months.astype("datetime64[s]").astype(np.int64)
    moved[1:][moved[1:] == starts[0]] = starts[12]  # 24:00 on the last day
    if (np.diff(moved) >= 0).all() and (typical or len(np.unique(years[:-1])) > 2):
        return np.asarray(moved - clock_s)
    return 0
