"""PVWatts' hourly results, which hold the typical year that they came from: DNI and DHI, but no GHI.

A row is the hour that starts at its hour, in a local standard time that the CSV does not name.
"""

import re
from datetime import UTC, timedelta, timezone
from typing import Any

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.times import site_zone
from suntrack.weather import clock
from suntrack.weather.file import WeatherFile
from suntrack.weather.record import Record, standard_offset_s, station
from suntrack.weather.series import TYPICAL_YEAR
from suntrack.weather.tables import needed, table_record
from suntrack.weather.timing import measure_lag

MARK = r"pvwatts\W+(hourly|monthly).pv.performance"
JSON_KEY = "station_info"

_HEADINGS = clock.HEADINGS | {
    "dni": ("Beam Irradiance", "dn"),
    "dhi": ("Diffuse Irradiance", "df"),
    "wind": ("Wind Speed", "wspd"),
    "temperature": ("Ambient Temperature", "tamb"),
}
_MONTHLY = "holds PVWatts' monthly results, whose light is on the array's plane: download its hourly results"
_WRONG_ZONE_S = 2400


def read(file: WeatherFile) -> Record:
    if re.search(r"(?i)monthly.pv.performance", file.head):
        raise SuntrackError(f"{file} {_MONTHLY}")
    site = needed(_site(file), file, "PVWatts")
    record = table_record("PVWatts", file, file.table(_HEADINGS), site, zone=UTC, stamp="start")
    record.times -= standard_offset_s(file.zone or site_zone(site))
    # Near a border, or where a country has since changed its zone, the map's is not the file's.
    lag = None if file.zone else measure_lag(record, 3600, site)
    if lag and abs(lag.seconds - 1800) > _WRONG_ZONE_S:
        record.times += round((lag.seconds - 1800) / 3600) * 3600
    return record


def read_json(file: WeatherFile, document: Any) -> Record:
    place, outputs = document["station_info"], document["outputs"]
    if "dn" not in outputs:
        raise SuntrackError(f"{file} {_MONTHLY}")
    site = station(str(file), "", place["lat"], place["lon"], place["elev"], place["tz"])
    names = [names[-1] for names in _HEADINGS.values() if names[-1] in outputs]
    hours = np.datetime64(f"{TYPICAL_YEAR}-01-01T00:00") + np.arange(len(outputs["dn"])) * 60
    file = file.tabulated(["time", *names], zip(hours, *(outputs[name] for name in names), strict=True))
    zone = timezone(timedelta(hours=place["tz"]))
    return table_record("PVWatts", file, file.table(_HEADINGS), site, zone=zone, stamp="start")


def _site(file: WeatherFile) -> Site | None:
    def degrees(name: str, ahead: str, behind: str) -> float | None:
        if (reversed_ := file.number_after(rf"\b{name} \(deg {behind}\)")) is not None:
            return -reversed_
        return file.number_after(rf"\b{name} \((?:deg {ahead}|DD)\)")

    north, east = degrees("lat(?:itude)?", "N", "S"), degrees("long(?:itude)?", "E", "W")
    if north is None or east is None:
        return None
    return station(str(file), "", north, east, file.number_after(r"elev(?:ation)? \(m\)"), None)
