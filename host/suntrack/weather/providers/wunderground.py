"""A Weather Underground station's history: readings about every five minutes, on the station's clock."""

import re

from suntrack.weather import clock
from suntrack.weather.columns import UNSTATED
from suntrack.weather.file import WeatherFile
from suntrack.weather.record import Record
from suntrack.weather.tables import table_record

MARK = r"^(?=.*\bprecip\W*_?accum).*\bsolar|SolarRadiationWatts"

# `Wind` is the direction.
_HEADINGS = clock.HEADINGS | {
    "ghi": ("Solar", "SolarRadiationWatts/m^2"),
    "wind": ("Speed", "WindSpeedKMH", "WindSpeedMPH"),
    "temperature": ("Temperature", "TemperatureC", "TemperatureF"),
}
_UNIT_IN_NAME = re.compile(r"(?i)(?:windspeed|temperature)(kmh|mph|c|f)")


def read(file: WeatherFile) -> Record:
    if "<br>" in file.head:  # the older daily history ends its lines so
        file = file.rewritten(file.text.replace("<br>", ""))
    table = file.table(_HEADINGS, "mdy")
    units = {}
    for key in ("wind", "temperature"):
        named = key in table and _UNIT_IN_NAME.fullmatch(table.title(key))
        units[key] = named[1] if named else UNSTATED
    return table_record("Weather Underground", file, table, None, stamp="middle", units=units)
