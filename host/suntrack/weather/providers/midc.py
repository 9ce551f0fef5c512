"""NREL's MIDC: means that end at their time, in the standard time that heads its column.

A column is named for its instrument, and a station may have dozens, many of them tilted or filtered.
"""

import io
import re
from datetime import timedelta, timezone

import numpy as np

from suntrack.userfiles.header import SEPARATORS, fold, split_line, split_unit
from suntrack.weather import clock
from suntrack.weather.columns import stated_unit
from suntrack.weather.file import WeatherFile
from suntrack.weather.frames import frame_record, untouched
from suntrack.weather.record import Record
from suntrack.weather.tables import table_record
from suntrack.weather.units import Unit

_EAST_H = {"ast": -4, "est": -5, "cst": -6, "mst": -7, "pst": -8, "akst": -9, "hst": -10}
_ZONE = rf"\b((?:hour.|minute.)?({'|'.join(_EAST_H)}))\b"
MARK = rf"^(?=.*\b(?:date|doy)\b)(?=.*\b(?:global|direct)\b.*\[).*?{_ZONE}.*"

_SENSOR = r"(psp|spp|spn1|cmp?\d+|chp1|nip|li200r?|rsr2?|sp\d+|sr\d+|dr\d+|ms\d+|848)?\d?"
_NAMES = {
    "ghi": rf"global(horiz|horizontal)?{_SENSOR}",
    "dni": rf"direct(normal)?{_SENSOR}",
    "dhi": rf"diffuse(horiz|horizontal)?{_SENSOR}",
    "wind": r"windspeed(\d+(m|ft))?",
    "temperature": r"(tower|deck)?(airtemperature|drybulbtemp|temperature2m)",
}
_NOT_THE_MEAN = re.compile(r"(?i)accum|st\.?d|peak|max|\bm?v\b")


def read(file: WeatherFile) -> Record:
    header = re.search(MARK, file.head, re.IGNORECASE | re.MULTILINE)
    assert header
    cells = split_line(header[0], max(SEPARATORS[:-1], key=header[0].count))
    titles = _titles(cells)
    if record := untouched(
        file, r"(?:\d\d/\d\d/\d{4},\d\d:\d\d|\d*,\d{4},\d+,\d+),", lambda f: _by_pvlib(f, cells)
    ):
        return record
    hourly = header[1].lower().startswith("hour")
    headings = {key: clock.HEADINGS[key] for key in ("date", "year", "yearday")} | {
        "ghi": ("Global Horizontal",)
    }
    headings |= {"hour" if hourly else "time": (header[1],)} | {
        key: (title,) for key, title in titles.items()
    }
    table = file.table(headings)
    zone = timezone(timedelta(hours=_EAST_H[header[2].lower()]))
    from_zero = hourly and "hour" in table and table.numbers("hour").min() == 0
    return table_record("MIDC", file, table, None, zone=zone, stamp=None if from_zero else "end")


def _titles(cells: list[str]) -> dict[str, str]:
    """The instruments that pvlib lists for a station, or else the first of each kind."""
    from pvlib.iotools.midc import MIDC_VARIABLE_MAP

    listed = {title for names in MIDC_VARIABLE_MAP.values() for title in names}
    titles: dict[str, str] = {}
    for cell in sorted(cells, key=lambda cell: cell not in listed):
        name = re.sub("^(avg)+", "", fold(split_unit(cell)[0]))
        for key, pattern in _NAMES.items():
            if re.fullmatch(pattern, name) and not _NOT_THE_MEAN.search(cell):
                titles.setdefault(key, cell)
    return titles


def _by_pvlib(file: WeatherFile, cells: list[str]) -> Record:
    from pvlib import iotools

    # Raw rows may have more cells than the header has names.
    frame = iotools.read_midc(io.StringIO(file.text), raw_data="DOY" in cells, usecols=range(len(cells)))
    record = frame_record("MIDC", None, frame, "end")
    for key, title in _titles(cells).items():
        record.add(key, np.array(frame[title], np.float64), stated_unit(file, key, title) or Unit())
    return record
