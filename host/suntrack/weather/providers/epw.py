"""EnergyPlus weather. A row is the mean of the hour that ends at its hour, in local standard time."""

import re

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.times import FIRST_YEAR, LAST_YEAR, site_zone
from suntrack.userfiles.header import SEPARATORS, fold, split_line
from suntrack.weather.file import WeatherFile
from suntrack.weather.frames import cell_number, frame_record, read_tidied
from suntrack.weather.record import Record, standard_offset_s, station_from_cells
from suntrack.weather.series import TYPICAL_YEAR

MARK = r'^[ "]*location[ "]*[,;\t|](?s:.*)^[ "]*data periods'

_HEADING_LINES, _CELLS = 8, 35
_USED = {
    0: "year",
    1: "month",
    2: "day",
    3: "hour",
    6: "dry bulb",
    13: "GHI",
    14: "DNI",
    15: "DHI",
    21: "wind",
}


def read(file: WeatherFile) -> Record:
    from pvlib import iotools

    lines = [(number, line) for number, line in enumerate(file.text.split("\n"), 1) if line.strip(' \t,;|"')]
    start = next(i for i, (_, line) in enumerate(lines) if fold(line[:12]).startswith("location"))
    separator = max(SEPARATORS[:-1], key=lines[start][1].count)
    rows = [(number, split_line(line, separator)) for number, line in lines[start:]]
    data = [(number, row) for number, row in rows if row and row[0][:1].isdigit()]
    notes = []
    if len(data) > 1 and len(data[-1][1]) < len(data[-2][1]):
        notes.append(f"{file}, line {data.pop()[0]} is cut short, and was left out")
    if not data:
        raise SuntrackError(f"{file} has an EPW heading but no rows under it: download it again")
    location = rows[0][1]
    site = station_from_cells(str(file), "".join(location[1:2]), location, 6, "neza")
    east_s = standard_offset_s(site_zone(site))
    tidy = [f"LOCATION,,,,,,0,0,{east_s / 3600},0", *["heading"] * (_HEADING_LINES - 2)]
    tidy += [",".join(map(str, range(_CELLS))), *(_tidy_row(file, *row) for row in data)]
    frame, _ = read_tidied(file, "EPW", tidy, iotools.read_epw)
    record = frame_record("EPW", site, frame, "start", typical=True)
    record.warnings += notes
    # Files with several rows an hour give each the same hour.
    _, firsts, hours, counts = np.unique(record.times, True, True, True)
    record.times += (np.arange(len(hours)) - firsts[hours]) * 3600 // int(np.median(counts))
    if (offset_h := file.number_after(r"Irradiance Time Offset \(h\)")) is not None:
        # PVGIS's rows are in UTC whatever zone it names, and its offset counts from the hour's end.
        record.times += east_s + round((1 + offset_h) * 3600)
        record.kind, record.stamp = "PVGIS", "middle"
    elif re.search("(?i)ECMWF/ERA", lines[start][1]) and not site.name:
        record.times += east_s  # an older PVGIS file, with no offset given
        record.kind, record.stamp = "PVGIS", None
    return record


def _tidy_row(file: WeatherFile, line: int, row: list[str]) -> str:
    if not max(_USED) < len(row) <= _CELLS:
        raise SuntrackError(f"{file}, line {line} has {len(row)} cells, and EPW has {_CELLS}: correct it")
    used = {place: cell_number(file, line, what, row[place]) for place, what in _USED.items()}
    if not FIRST_YEAR <= used[0] <= LAST_YEAR:
        used[0] = TYPICAL_YEAR  # synthetic years are often 0, 1900 or 9999
    return ",".join(f"{used[place]:g}" if place in used else "0" for place in range(_CELLS))
