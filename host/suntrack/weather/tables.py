"""From a table to a `Record`: what every provider that writes one has in common."""

import re
from collections.abc import Mapping
from datetime import tzinfo
from types import MappingProxyType

from suntrack.errors import SuntrackError
from suntrack.sites import Site, parse_latitude, parse_longitude
from suntrack.times import DAY_S
from suntrack.userfiles.header import fold, split_unit
from suntrack.userfiles.table import Table
from suntrack.weather.clock import period_of, read_stamps
from suntrack.weather.columns import add_columns
from suntrack.weather.file import WeatherFile
from suntrack.weather.record import Period, Record, Stamp, shift_to_one_year, station

_STAMPS: dict[str, Stamp] = {"periodend": "end", "periodstart": "start"}


def table_record(
    kind: str,
    file: WeatherFile,
    table: Table,
    site: Site | None,
    *,
    zone: tzinfo | None = None,
    stamp: Stamp | None = None,
    units: Mapping[str, str] = MappingProxyType({}),
    typical: bool = False,
    period: Period | None = None,
) -> Record:
    """The keywords are what the provider says of its files. The user's zone is for where it says none."""
    stamps, key = read_stamps(table)
    record = Record(kind, site, stamps.clock_s, {}, stamp or _STAMPS.get(fold(table.title(key))))
    record.warnings += table.warnings
    # A reading taken at the same hour each day is no total, unless its unit is one of energy.
    spacing = period or period_of(stamps.clock_s)
    record.period = period or (None if spacing is None or (stamps.clock_s % DAY_S).any() else spacing)
    add_columns(record, file, table, units)
    if record.energy:
        record.period = spacing
    if record.period:
        record.times = (stamps.clock_s - (file.stamp == "end")) // DAY_S * DAY_S
    else:
        record.times = table.in_utc(stamps, zone or file.zone, key)
        record.times += shift_to_one_year(stamps.clock_s, typical)
    return record


def facts_above(table: Table) -> dict[str, str]:
    """What the lines above the header say: `Latitude: 45`, or a row of names over a row of values."""
    facts: dict[str, str] = {}
    rows = table.preamble
    for row, below in zip(rows, [*rows[1:], []], strict=False):
        label, colon, value = ",".join(row).partition(":")
        if {"latitude", "longitude"} <= set(map(fold, row)):
            facts.update(zip(map(fold, row), below, strict=False))
        elif colon or len(row) == 2:
            facts[fold(split_unit(label if colon else row[0])[0])] = value.strip(" ,\t") if colon else row[1]
    return facts


def number_among(file: WeatherFile, facts: Mapping[str, str], name: str) -> float | None:
    if name not in facts:
        return None
    number = re.match(r"[-+]?\d{1,5}(?:[.,]\d+)?", facts[name].replace("−", "-"))
    if not number:
        raise SuntrackError(f"{file} gives its {name} as {facts[name][:40]!r}: make that a number")
    return float(number[0].replace(",", "."))


def site_among(file: WeatherFile, facts: Mapping[str, str], east_h: float | None = None) -> Site | None:
    if "latitude" not in facts or "longitude" not in facts:
        return None
    try:
        place = parse_latitude(facts["latitude"]), parse_longitude(facts["longitude"])
    except SuntrackError as error:
        raise SuntrackError(f"{file}, above the header: {error}") from None
    altitude_m = number_among(file, facts, "elevation" if "elevation" in facts else "altitude")
    return station(str(file), facts.get("city", ""), *place, altitude_m, east_h)


def needed(site: Site | None, file: WeatherFile, kind: str) -> Site:
    """For a provider whose headings always give the site."""
    if site is None:
        raise SuntrackError(
            f"{file} looks like a file from {kind}, but its heading has no site: download it again"
        )
    return site
