"""NASA POWER: hours, days, months or a climatology. The heading gives each column's unit.

An hour starts at its stamp, in UTC or in LST: the zone of the site's 15° band of longitude.
"""

import re
from collections.abc import Mapping
from datetime import UTC, timedelta, timezone, tzinfo
from typing import Any

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.userfiles.dates import month_number
from suntrack.userfiles.header import SEPARATORS, fold, split_line
from suntrack.weather import clock
from suntrack.weather.file import WeatherFile
from suntrack.weather.record import Period, Record, station
from suntrack.weather.series import TYPICAL_YEAR
from suntrack.weather.tables import needed, table_record

MARK = r"-BEGIN HEADER-|^\W*NASA/POWER\b"
JSON_KEY = "properties"

_HEADINGS = clock.HEADINGS | {
    "ghi": ("ALLSKY_SFC_SW_DWN",),
    "dni": ("ALLSKY_SFC_SW_DNI",),
    "dhi": ("ALLSKY_SFC_SW_DIFF",),
    "bhi": ("ALLSKY_SFC_SW_DIRH",),
    "wind": ("WS10M", "WS2M"),
    "temperature": ("T2M",),
}


def read(file: WeatherFile) -> Record:
    if re.search(r"(?i)location: *regional", file.head):
        raise SuntrackError(f"{file} is NASA POWER's for a region: download a single point")
    north, east = file.number_after("latitude"), file.number_after("longitude")
    site = None
    if north is not None and east is not None:
        site = station(str(file), "", north, east, file.number_after("elevation.*="), None)
    listed = re.findall(r"(?m)^\W*(\w+)\s.*\(([^()]*)\)\W*$", file.head)
    standard = re.search(r"(?i)\bin (UTC|LST)\b", file.head)
    if re.search(r"(?im)^\W*(\w+\W+){0,2}parameter\W.*\bjan\W+feb\b", file.head):
        file = _tabulated(file, _months_across(file))
    return _record(file, needed(site, file, "NASA POWER"), dict(listed), standard[1] if standard else "")


def read_json(file: WeatherFile, document: Any) -> Record:
    east, north, *altitude_m = document["geometry"]["coordinates"]
    site = station(str(file), "", north, east, altitude_m[0] if altitude_m else None, None)
    units = {name: about["units"] for name, about in document["parameters"].items()}
    standard = document["header"].get("time_standard", "")
    return _record(_tabulated(file, document["properties"]["parameter"]), site, units, standard)


def _record(file: WeatherFile, site: Site, listed: Mapping[str, str], standard: str) -> Record:
    table = file.table(_HEADINGS)
    by_name = {fold(name): unit for name, unit in listed.items()}
    units = {key: by_name.get(fold(table.title(key)), "") for key in _HEADINGS if key in table}
    zone: tzinfo = timezone(timedelta(hours=round(site.longitude / 15)))
    if standard.upper() != "LST":
        zone = UTC if standard else file.zone or zone
    period: Period | None = None
    if "hour" not in table:
        period = "day" if "day" in table or "yearday" in table else "month" if "month" in table else None
    return table_record("NASA POWER", file, table, site, zone=zone, stamp="start", units=units, period=period)


def _months_across(file: WeatherFile) -> dict[str, dict[str, str]]:
    """A row for each parameter and year, and a column for each month, keyed as in the JSON."""
    lines = file.text.split("\n")
    start = next(i for i, line in enumerate(lines) if re.search(r"(?i)parameter\W.*\bjan\W+feb\b", line))
    separator = max(SEPARATORS[:-1], key=lines[start].count)
    names = [fold(cell) for cell in split_line(lines[start], separator)]
    series: dict[str, dict[str, str]] = {}
    for line in lines[start + 1 :]:
        row = dict(zip(names, split_line(line, separator), strict=False))
        for name, cell in row.items():
            if (month := month_number(name)) and row.get("year", "0").isdigit():
                series.setdefault(row["parameter"], {})[f"{row.get('year', TYPICAL_YEAR)}{month:02}"] = cell
    return series


def _tabulated(file: WeatherFile, series: Mapping[str, Mapping[str, object]]) -> WeatherFile:
    """Keys are YYYYMMDDHH, YYYYMMDD, YYYYMM or JAN. Month 13 and ANN are the year's."""
    keys = [key for key in max(series.values(), key=len, default={}) if key[4:6] != "13" and key != "ANN"]
    parts = [re.findall(r"^\d{4}|\d\d|[A-Za-z]+", key) for key in keys]
    names = ["YEAR", "MO", "DY", "HR"][: len(parts[0])] if keys and keys[0].isdigit() else ["MO"]
    rows = (
        [*part, *(values.get(key) for values in series.values())]
        for key, part in zip(keys, parts, strict=True)
    )
    return file.tabulated([*names, *series], rows)
