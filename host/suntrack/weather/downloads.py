"""The formats that people download, through pvlib's readers.

pvlib reads a file exactly as its publisher wrote it. So EPW and TMY2 are tidied first, and a TMY3, NSRDB
or PVGIS table that has been through a spreadsheet is left to `tables`.
"""

import io
import json
import re
import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.times import FIRST_YEAR, LAST_YEAR
from suntrack.userfiles.header import SEPARATORS, fold, split_line
from suntrack.userfiles.numbers import parse_number
from suntrack.weather.record import LIGHT, Record, Stamp, shift_to_one_year, station
from suntrack.weather.series import TYPICAL_YEAR

TMY2_HEADING = re.compile(
    r"(?i)\s*(\d{5}) +(.+?) +(\w\w) +([-+]?\d+ +[NS] *\d+ +\d+ +[EW] *\d+ +\d+ +-?\d+)\s*"
)
TILTED_PVGIS = "holds PVGIS's light on a tilted or tracking plane: download its TMY, or a series with slope 0"

_UNTOUCHED_ROW = {
    "TMY3": r"\d\d/\d\d/\d{4},\d\d:\d\d,\d",
    "NSRDB": r"\d{4},\d+,\d+,\d+,\d+,",
    "PVGIS": r"\d{8}:\d{4},",
}
_PARSE_ERRORS = (ValueError, LookupError, AttributeError, TypeError, OverflowError, StopIteration)
_EPW_HEADING_LINES, _EPW_CELLS = 8, 35
_EPW_USED = {
    0: "year",
    1: "month",
    2: "day",
    3: "hour",
    6: "temperature",
    13: "GHI",
    14: "DNI",
    15: "DHI",
    21: "wind speed",
}
_TMY2_LINE = 142


def read_untouched(kind: str, path: str, text: str) -> Record | None:
    """A TMY3, NSRDB or PVGIS table just as it was downloaded, and None for any other."""
    rows = [line for line in text.split("\n") if re.match(_UNTOUCHED_ROW[kind], line)]
    if len({row.count(",") for row in rows}) != 1:
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # pandas remarks on columns that we do not use
            record = _read_table(kind, path, text)
    except _PARSE_ERRORS:
        return None
    return record if len(record.times) == len(rows) else None


def _read_table(kind: str, path: str, text: str) -> Record:
    from pvlib import iotools

    if kind == "TMY3":
        frame, meta = iotools.read_tmy3(io.StringIO(text))
        return _record(kind, _site(path, meta["Name"], meta, meta["TZ"]), frame, "end")
    if kind == "NSRDB":
        frame, meta = iotools.read_nsrdb_psm4(io.StringIO(text))
        site = _site(path, meta["City"], meta, meta["Local Time Zone"])
        return _record(kind, site, frame, "middle", typical=False)
    frame, meta = iotools.read_pvgis_tmy(io.BytesIO(text.encode()), "csv")
    return _pvgis(path, frame, meta["inputs"], meta["inputs"].get("irradiance time offset"))


def read_pvgis_json(path: str, text: str) -> Record:
    from pvlib import iotools

    try:
        document = json.loads(text)
        place = document["inputs"]["location"]
        if "tmy_hourly" in document["outputs"]:
            frame, _ = iotools.read_pvgis_tmy(io.StringIO(text), "json")
            return _pvgis(path, frame, place, place.get("irradiance_time_offset"))
        frame, _ = iotools.read_pvgis_hourly(io.StringIO(text), "json")
        if document["inputs"]["mounting_system"].get("fixed", {}).get("slope", {}).get("value") != 0:
            raise SuntrackError(f"{path} {TILTED_PVGIS}")
        if "poa_global" in frame:
            frame["ghi"] = frame["poa_global"]
        else:
            frame["dhi"] = frame["poa_sky_diffuse"]
            frame["ghi"] = frame["poa_direct"] + frame["dhi"]
        return _pvgis(path, frame, place, 0, typical=False)
    except json.JSONDecodeError as error:
        raise SuntrackError(
            f"{path}, line {error.lineno} is not valid JSON ({error.msg.lower()}): download it again"
        ) from None
    except (*_PARSE_ERRORS, RecursionError) as error:
        raise SuntrackError(
            f"{path} is JSON, but not as PVGIS writes it ({type(error).__name__}: {str(error)[:60]}): "
            "download it again, or save the data as CSV with time and ghi columns"
        ) from None


def read_epw(path: str, text: str) -> Record:
    from pvlib import iotools

    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;|"')]
    start = next(i for i, (_, line) in enumerate(lines) if fold(line[:12]).startswith("location"))
    separator = max(SEPARATORS[:-1], key=lines[start][1].count)
    rows = [(number, split_line(line, separator)) for number, line in lines[start:]]
    data = [(number, row) for number, row in rows if row and row[0][:1].isdigit()]
    notes = []
    if len(data) > 1 and len(data[-1][1]) < len(data[-2][1]):
        notes.append(f"{path}, line {data.pop()[0]} is cut short, and was left out")
    if not data:
        raise SuntrackError(f"{path} has an EPW heading but no rows under it: download it again")
    place = [_number(path, rows[0][0], "LOCATION", cell) for cell in rows[0][1][-4:]]
    tidy = ["LOCATION,,,,,," + ",".join(map(str, place)), *["heading"] * (_EPW_HEADING_LINES - 2)]
    tidy += [",".join(map(str, range(_EPW_CELLS))), *(_tidy_epw_row(path, *row) for row in data)]
    heading = "\n".join(line for _, line in lines[start : start + _EPW_HEADING_LINES])
    try:
        site = station(path, "".join(rows[0][1][1:2]), place[0], place[1], place[3], place[2])
        frame, _ = iotools.read_epw(io.StringIO("\n".join(tidy)))
    except _PARSE_ERRORS as error:
        raise SuntrackError(f"{path} is a damaged EPW file ({str(error)[:70]}): download it again") from None
    record = _record("EPW", site, frame, "start")
    record.warnings += notes
    # Files with several rows an hour give each the same hour.
    _, firsts, hours, counts = np.unique(record.times, True, True, True)
    record.times += (np.arange(len(hours)) - firsts[hours]) * 3600 // int(np.median(counts))
    if offset := re.search(r"(?i)Irradiance Time Offset \(h\): *([-+]?\d+(?:[.,]\d+)?)", heading):
        # PVGIS's rows are in UTC whatever zone it names, and its offset counts from the hour's end.
        record.times += round((place[2] + 1 + float(offset[1].replace(",", "."))) * 3600)
        record.kind, record.stamp = "PVGIS", "middle"
    elif "ECMWF/ERA" in heading.upper() and not site.name:
        record.times += round(place[2] * 3600)  # an older PVGIS file, with no offset given
        record.kind, record.stamp = "PVGIS", None
    return record


def _tidy_epw_row(path: str, line: int, row: list[str]) -> str:
    if not max(_EPW_USED) < len(row) <= _EPW_CELLS:
        raise SuntrackError(f"{path}, line {line} has {len(row)} cells, and EPW has {_EPW_CELLS}: correct it")
    used = {place: _number(path, line, what, row[place]) for place, what in _EPW_USED.items()}
    if not FIRST_YEAR <= used[0] <= LAST_YEAR:
        used[0] = TYPICAL_YEAR  # synthetic years are often 0, 1900 or 9999
    return ",".join(f"{used[place]:g}" if place in used else "0" for place in range(_EPW_CELLS))


def read_tmy2(path: str, text: str) -> Record:
    from pvlib import iotools

    first, *rows = (line.rstrip() for line in text.split("\n") if line.strip())
    heading = TMY2_HEADING.fullmatch(first)
    assert heading
    notes = []
    if rows and len(rows[-1].strip()) < _TMY2_LINE - 1:
        notes.append(f"{path} ends in a line that is cut short, which was left out")
        rows.pop()
    if not rows:
        raise SuntrackError(f"{path} has a TMY2 heading but no rows under it: download it again")
    # pvlib wants a file, and splits the heading at spaces, even those in a city's name.
    tidy = [f"0 city state {heading[4].upper()}", *(" " + row.strip() for row in rows)]
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "tidy.tm2")
        copy.write_text("\n".join(tidy), "ascii", "replace")
        try:
            frame, meta = iotools.read_tmy2(copy)
        except _PARSE_ERRORS as error:
            why = str(error).rpartition("tidy.tm2")[2].strip()[:70]
            raise SuntrackError(f"{path} is a damaged TMY2 file ({why}): download it again") from None
    frame = frame.rename(columns=str.lower).assign(
        wind_speed=frame["Wspd"] / 10, temp_air=frame["DryBulb"] / 10
    )
    record = _record("TMY2", _site(path, heading[2], meta, meta["TZ"]), frame, "start")
    record.warnings += notes
    return record


def _number(path: str, line: int, what: str, cell: str) -> float:
    try:
        return parse_number(cell, "comma" if "," in cell and "." not in cell else "point")
    except ValueError as error:
        raise SuntrackError(f"{path}, line {line}: {what} {cell[:40]!r} {error}") from None


def _site(path: str, name: str, meta: dict[str, Any], east_h: float) -> Site:
    return station(path, name, meta["latitude"], meta["longitude"], meta["altitude"], east_h)


def _pvgis(
    path: str, frame: Any, place: dict[str, Any], offset_h: float | None, typical: bool = True
) -> Record:
    site = station(path, "", place["latitude"], place["longitude"], place["elevation"], None)
    record = _record("PVGIS", site, frame, None if offset_h is None else "middle", typical)
    record.times += round((offset_h or 0) * 3600)
    return record


def _record(kind: str, site: Site, frame: Any, stamp: Stamp | None, typical: bool = True) -> Record:
    clock_s = frame.index.tz_localize(None).as_unit("s").asi8
    times = frame.index.as_unit("s").asi8 + shift_to_one_year(clock_s, typical)
    columns = {name: np.array(frame[name], np.float64) for name in LIGHT if name in frame or name == "ghi"}
    for key, name in (("wind", "wind_speed"), ("air", "temp_air"), ("albedo", "albedo")):
        if name in frame:
            columns[key] = np.array(frame[name], np.float64)
    return Record(kind, site, times, columns, stamp)
