"""NOAA's SURFRAD: a day of means that end at their minute, in UTC. Days may be joined end to end."""

import re

from suntrack.errors import SuntrackError
from suntrack.weather.file import WeatherFile
from suntrack.weather.frames import cell_number, frame_record, read_tidied
from suntrack.weather.record import Record, station

_NUMBER = r"(-?\d+(?:[.,]\d+)?)"
MARK = rf"^[ \t\xa0\"]*{_NUMBER}\W+?{_NUMBER}\W+?{_NUMBER}\W+m\W+version\W+\d"

_CELLS = 48
_BAD = 1  # the flag after a value; 2 is only "questionable"


def read(file: WeatherFile) -> Record:
    from pvlib import iotools

    heading = re.search(MARK, file.head, re.IGNORECASE | re.MULTILINE)
    assert heading
    north, west, altitude_m = (float(number.replace(",", ".")) for number in heading.groups())
    name = file.head[: heading.start()].strip().rpartition("\n")[2].strip(",; \t")
    # Every station is in the United States, and some years' files leave out the minus.
    site = station(str(file), name, north, -abs(west), altitude_m, None)
    lines = [(number, _cells(line)) for number, line in enumerate(file.text.split("\n"), 1)]
    rows = [(number, cells) for number, cells in lines if cells and re.fullmatch(r"\d{4}", cells[0])]
    notes = []
    if len(rows) > 1 and len(rows[-1][1]) < _CELLS:
        notes.append(f"{file}, line {rows.pop()[0]} is cut short, and was left out")
    if not rows:
        raise SuntrackError(f"{file} has a SURFRAD heading but no rows under it: download it again")
    tidy = ["station", "0 0 0 m version 1", *(_tidy_row(file, *row) for row in rows)]
    frame, _ = read_tidied(file, "SURFRAD", tidy, iotools.read_surfrad)
    for key in ("ghi", "dni", "dhi", "wind_speed", "temp_air"):
        frame[key] = frame[key].where(frame[f"{key}_flag"] != _BAD)
    record = frame_record("SURFRAD", site, frame, "end")
    record.warnings += notes
    return record


def _cells(line: str) -> list[str]:
    """Spaces divide them, unless a spreadsheet has put in semicolons or commas."""
    return re.findall(r'[^\s;"]+' if re.search(r"[;\t]|\d \s*[-\d]", line) else r'[^\s,"]+', line)


def _tidy_row(file: WeatherFile, line: int, cells: list[str]) -> str:
    if len(cells) < _CELLS:
        raise SuntrackError(
            f"{file}, line {line} has {len(cells)} cells, and SURFRAD has {_CELLS}: correct it"
        )
    row = " ".join(cells[:_CELLS])
    if re.fullmatch(r"[-\d. ]+", row):
        return row
    return " ".join(f"{cell_number(file, line, 'the value', cell):g}" for cell in cells[:_CELLS])
