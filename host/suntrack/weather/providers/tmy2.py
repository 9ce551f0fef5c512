"""NREL's TMY2, in fixed columns. A row is the hour that ends at its hour, in local standard time."""

import re

from suntrack.errors import SuntrackError
from suntrack.weather.file import WeatherFile
from suntrack.weather.frames import frame_record, frame_site, read_tidied
from suntrack.weather.record import Record

MARK = r"\A(\d{5}) +(.{1,40}?) +(\w\w) +([-+]?\d+ +[NS] *\d+ +\d+ +[EW] *\d+ +\d+ +-?\d+)\s*$"

_LINE = 142


def read(file: WeatherFile) -> Record:
    from pvlib import iotools

    first, *rows = (line.strip() for line in file.text.split("\n") if line.strip())
    heading = re.match(MARK, first, re.IGNORECASE)
    assert heading
    notes = []
    if rows and len(rows[-1]) < _LINE - 1:
        notes.append(f"{file} ends in a line that is cut short, which was left out")
        rows.pop()
    if not rows:
        raise SuntrackError(f"{file} has a TMY2 heading but no rows under it: download it again")
    # pvlib splits the heading at spaces, even those in a city's name.
    tidy = [f"0 city state {heading[4].upper()}", *(" " + row for row in rows)]
    frame, meta = read_tidied(file, "TMY2", tidy, iotools.read_tmy2)
    frame = frame.rename(columns=str.lower).assign(
        wind_speed=frame["Wspd"] / 10, temp_air=frame["DryBulb"] / 10
    )
    record = frame_record(
        "TMY2", frame_site(file, heading[2], meta, meta["TZ"]), frame, "start", typical=True
    )
    record.warnings += notes
    return record
