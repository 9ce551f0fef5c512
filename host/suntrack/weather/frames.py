"""From pvlib's readers to a `Record`.

pvlib reads a file exactly as its publisher wrote it. So a file with fixed columns is tidied first, and a
table that has been through a spreadsheet, or is damaged, is left to `tables`, which can name the line.
"""

import re
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.userfiles.numbers import parse_number
from suntrack.weather.file import WeatherFile
from suntrack.weather.record import Record, Stamp, shift_to_one_year, station
from suntrack.weather.units import Unit

PARSE_ERRORS = (ValueError, LookupError, AttributeError, TypeError, OverflowError, StopIteration)
_NAMES = {"ghi": "ghi", "dni": "dni", "dhi": "dhi", "wind": "wind_speed", "temperature": "temp_air"}


def untouched(file: WeatherFile, row: str, read: Callable[[WeatherFile], Record]) -> Record | None:
    """What `read` makes of a table just as it was downloaded, whose rows begin like `row`. Else None."""
    if not file.plain:
        return None
    rows = re.findall(rf"(?m)^{row}.*", file.text)
    if len({line.count(row[-1]) for line in rows}) != 1:
        return None
    try:
        with warnings.catch_warnings(action="ignore"):  # pandas remarks on columns that we do not use
            record = read(file)
    except PARSE_ERRORS:
        return None
    return record if len(record.times) == len(rows) and "ghi" in record.columns else None


def read_tidied(file: WeatherFile, kind: str, lines: list[str], read: Callable[[Path], Any]) -> Any:
    """What one of pvlib's readers makes of these lines. Several of them will only take a path."""
    if file.columns or file.units:
        raise SuntrackError(
            f"{file} is {kind}, whose columns and units are fixed: leave out --column and --unit"
        )
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        copy = Path(folder, "tidied")
        copy.write_text("\n".join(lines), "ascii", "replace")
        try:
            return read(copy)
        except PARSE_ERRORS as error:
            why = " ".join(str(error).rpartition("tidied")[2].split())[:70]
            raise SuntrackError(f"{file} is a damaged {kind} file ({why}): download it again") from None


def cell_number(file: WeatherFile, line: int, what: str, cell: str) -> float:
    try:
        return parse_number(cell, "comma" if "," in cell and "." not in cell else "point")
    except ValueError as error:
        raise SuntrackError(f"{file}, line {line}: {what} {cell[:40]!r} {error}") from None


def frame_site(file: WeatherFile, name: str, meta: dict[str, Any], east_h: float | None) -> Site:
    return station(str(file), name, meta["latitude"], meta["longitude"], meta["altitude"], east_h)


def frame_record(
    kind: str, site: Site | None, frame: Any, stamp: Stamp | None, typical: bool = False
) -> Record:
    """`frame` has pvlib's names and units."""
    clock_s = frame.index.tz_localize(None).as_unit("s").asi8
    record = Record(
        kind, site, frame.index.as_unit("s").asi8 + shift_to_one_year(clock_s, typical), {}, stamp
    )
    for key, name in _NAMES.items():
        if name in frame:
            record.add(key, np.array(frame[name], np.float64), Unit())
    return record
