"""KNMI's hours and days. `Q` is J/cm², wind and temperature are in tenths, and `HH` ends the hour in UT."""

import re
from datetime import UTC

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.weather.file import WeatherFile
from suntrack.weather.record import Period, Record, station
from suntrack.weather.tables import table_record

MARK = r"^(?=.*\bSTN\b).*\bYYYYMMDD\b"

_HEADINGS = {
    "station": ("STN",),
    "date": ("YYYYMMDD",),
    "hour": ("HH", "H"),
    "ghi": ("Q",),
    "wind": ("FH", "FF"),
    "temperature": ("T", "TG"),
}
_UNITS = {"ghi": "J/cm2", "wind": "0.1 m/s", "temperature": "0.1 C"}


def read(file: WeatherFile) -> Record:
    table = file.table(_HEADINGS)
    stations = sorted(set(table.texts("station"))) if "station" in table else [""]
    if len(stations) > 1:
        raise SuntrackError(f"{file} holds KNMI's stations {', '.join(stations[:5])}: download one at a time")
    site = _site(file, stations[0])
    period: Period | None = None if "hour" in table else "day"
    return table_record("KNMI", file, table, site, zone=UTC, stamp="end", units=_UNITS, period=period)


def _site(file: WeatherFile, number: str) -> Site | None:
    """A selection made on the web lists its stations: number, east, north, height and name."""
    degrees = r"\s+(-?\d+[.,]\d+)"
    listed = re.search(rf"(?m)^\W*{re.escape(number)}:?{degrees * 3} +([^,;\t\"\n]*)", file.head)
    if not listed:
        return None
    east, north, altitude_m = (float(text.replace(",", ".")) for text in listed.groups()[:3])
    return station(str(file), listed[4], north, east, altitude_m, None)
