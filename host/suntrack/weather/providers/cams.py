"""The CAMS radiation service and its cloudless McClear: Wh/m² in each period, from a minute to a month."""

import io
import re
from datetime import UTC

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.times import DAY_S
from suntrack.weather.file import WeatherFile
from suntrack.weather.frames import frame_record, frame_site, untouched
from suntrack.weather.grid import steady_the_drift
from suntrack.weather.record import Period, Record, station
from suntrack.weather.sun import declination_and_hour_angle
from suntrack.weather.tables import needed, table_record

MARK = r"^\W*observation.period\W+toa\b"

_LIGHT = {"ghi": "GHI", "dni": "BNI", "dhi": "DHI"}
_HEADINGS = {key: (name, f"Clear sky {name}") for key, name in _LIGHT.items()} | {
    "timestamp": ("Observation period",),
}


def read(file: WeatherFile) -> Record:
    years, months, days, hours, minutes = _step(file)
    if years:
        raise SuntrackError(f"{file} has a row a year: download it with a step of a month or less")
    period: Period | None = "month" if months else "day" if days else None
    record = None if period else untouched(file, r"\d{4}-\d\d-\d\dT[^;]*;", _by_pvlib)
    record = record or _as_table(file, period)
    if record.site and not period and re.search(r"(?i)time reference\W+true solar", file.head):
        # The sun's hour angle at these times, taken as UT, shows how far the solar clock is ahead.
        _, hour_angle = declination_and_hour_angle(record.times, 0)
        ahead_s = (np.degrees(hour_angle) * 240 - record.times % DAY_S) % DAY_S - DAY_S / 2
        record.times -= np.rint(ahead_s + record.site.longitude * 240).astype(np.int64)
        steady_the_drift(record, hours * 3600 + minutes * 60 or 60)
    return record


def _step(file: WeatherFile) -> list[int]:
    step = re.search(r"(?i)period\W+(\d+) year (\d+) month (\d+) day (\d+) h (\d+) min", file.head)
    return [int(number) for number in step.groups()] if step else [0] * 5


def _by_pvlib(file: WeatherFile) -> Record:
    from pvlib import iotools

    frame, meta = iotools.read_cams(io.StringIO(file.text))
    return frame_record("CAMS", frame_site(file, "", meta, None), frame, "start")


def _as_table(file: WeatherFile, period: Period | None) -> Record:
    table = file.table(_HEADINGS)
    north, east, altitude_m = (
        file.number_after(rf"\b{name} \([^)]*\)") for name in ("latitude", "longitude", "altitude")
    )
    site = None if north is None or east is None else station(str(file), "", north, east, altitude_m, None)
    units = dict.fromkeys(_LIGHT, "Wh/m2")
    record = table_record(
        "CAMS", file, table, needed(site, file, "CAMS"), zone=UTC, stamp="start", units=units, period=period
    )
    record.cloudless = "ghi" in table and "clear" in table.title("ghi").lower()
    return record
