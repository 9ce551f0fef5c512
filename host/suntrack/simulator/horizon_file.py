"""Horizon files: PVGIS's in each of its forms, and tables of azimuth and elevation."""

import json
import re
from itertools import dropwhile
from pathlib import Path

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.simulator.horizon import Horizon
from suntrack.userfiles.header import split_line
from suntrack.userfiles.numbers import parse_number
from suntrack.userfiles.table import read_table
from suntrack.userfiles.text import MEGABYTE, FilePath, read_text
from suntrack.weather.sun import Floats

_MAX_BYTES = MEGABYTE
_COLUMNS = {
    "azimuth": ["horizon_azimuth", "azimut", "az", "bearing", "compass heading", "direction", "A_hor", "A"],
    "elevation": [
        "horizon_elevation",
        "H_hor",
        "horizon height",
        "height",
        "altitude",
        "horizon",
        "elev",
        "el",
    ],
}
_COMMENT = re.compile(r"(?m)#(?![A-Z/0]+[!?]?$).*")  # but not a spreadsheet's #N/A or #DIV/0!
_PVGIS_NORTH = -180  # its azimuths count from south
_PVGIS_COLUMNS = 6
_FEWEST_HEIGHTS = 4
_WIDEST_GAP = 180


def read_horizon(path: FilePath) -> Horizon:
    text = read_text(path, _MAX_BYTES).content
    if text.lstrip().startswith("{"):
        azimuth, elevation = _from_json(path, text)
    elif _has_header(text):
        azimuth, elevation = _from_table(path)
    else:
        azimuth, elevation = _from_figures(path, text)
    _check(path, azimuth, elevation)
    order = -1 if np.sign(np.diff(azimuth)).sum() < 0 else 1  # tells which side of a wall is which
    return Horizon(azimuth[::order], elevation[::order], Path(path).name)


def _from_json(path: FilePath, text: str) -> tuple[Floats, Floats]:
    try:
        profile = json.loads(text)["outputs"]["horizon_profile"]
        azimuth, elevation = np.array([(point["A"], point["H_hor"]) for point in profile], float).T
    except (ValueError, KeyError, TypeError, RecursionError):
        raise SuntrackError(f"{path} is not a whole horizon profile from PVGIS: download it again") from None
    return azimuth - _PVGIS_NORTH, elevation


def _has_header(text: str) -> bool:
    """Whether a line that is no comment has an azimuth's heading for one of its words."""
    words = set(re.findall(r"[a-z]+", _COMMENT.sub("", text).lower()))
    return not words.isdisjoint(("azimuth", "azimut", "az", "bearing", "heading", "direction", "hor"))


def _from_table(path: FilePath) -> tuple[Floats, Floats]:
    table = read_table(path, _COLUMNS, list(_COLUMNS))
    for key in _COLUMNS:
        if table.unit(key).startswith(("rad", "%", "m", "ft")) or re.search(r"0 ?°? ?= ?s", table.unit(key)):
            raise SuntrackError(
                f"{path} has {table.title(key)[:40]!r}: use degrees, with azimuths from north"
            )
    azimuth, elevation = (_angles(path, table.lines.tolist(), table.texts(key)) for key in _COLUMNS)
    return azimuth - _PVGIS_NORTH * table.title("elevation").lower().startswith("h_hor"), elevation


def _from_figures(path: FilePath, text: str) -> tuple[Floats, Floats]:
    """No header: heights alone, pairs, or PVGIS's basic table."""
    numbered = enumerate(_COMMENT.sub("", text).split("\n"), 1)
    filled = ((number, line.strip()) for number, line in numbered if line.strip(" \t,;|"))
    lines = dict(dropwhile(lambda item: _is_title(item[1]), filled))
    if not lines:
        raise SuntrackError(f"{path} holds no horizon: it needs rows of azimuth and elevation, in degrees")
    separator = _separator(list(lines.values()))
    rows = [[cell for cell in split_line(line, separator) if cell] for line in lines.values()]
    numbers, width = list(lines), len(rows[0])
    for number, row in zip(numbers, rows, strict=True):
        if not row or len(row) != width or (len(rows) > 1 and width not in (1, 2, _PVGIS_COLUMNS)):
            raise SuntrackError(
                f"{path}, line {number}: give each line an azimuth and an elevation, and start notes with #"
            )
    if 1 in (width, len(rows)):
        heights = _angles(path, np.repeat(numbers, width).tolist(), [cell for row in rows for cell in row])
        if len(heights) < _FEWEST_HEIGHTS:
            raise SuntrackError(f"{path} has too few points: go all the way round, clockwise from north")
        return np.arange(len(heights)) * 360 / len(heights), heights
    azimuth, elevation = (_angles(path, numbers, [row[place] for row in rows]) for place in (0, 1))
    return azimuth - _PVGIS_NORTH * (width == _PVGIS_COLUMNS), elevation


def _is_title(line: str) -> bool:
    """A damaged first height must not pass for one, since without it all the others would be turned."""
    words = re.findall(r"[^\W\d]{2,}", line.lower())
    return len(words) > 1 or not {"sep", "horizon", "height", "heights", "elevation"}.isdisjoint(words)


def _separator(lines: list[str]) -> str:
    if marks := [mark for mark in ";\t|" if mark in lines[0]]:
        return marks[0]
    # Azimuths would go on to the east, so 12,5 among lines like it is a height with a decimal comma.
    heights = all(re.fullmatch(r"-?[0-8]?\d(,\d+)?", line) for line in lines)
    return " " if heights or re.search(r"[\d°] +[-−\d]", lines[0]) else ","


def _angles(path: FilePath, lines: list[int], cells: list[str]) -> Floats:
    angles = []
    for line, cell in zip(lines, cells, strict=True):
        try:  # no angle is in the thousands, so either mark is a decimal one
            angles.append(parse_number(cell.rstrip("° "), "comma" if "," in cell else "point"))
        except ValueError:
            angles.append(np.nan)
        if np.isnan(angles[-1]):
            raise SuntrackError(f"{path}, line {line}: {cell[:40]!r} is not an angle: give it in degrees")
    return np.array(angles)


def _check(path: FilePath, azimuth: Floats, elevation: Floats) -> None:
    if len(wrong := azimuth[~((azimuth >= 0) & (azimuth <= 360))]):
        raise SuntrackError(
            f"{path} has an azimuth of {wrong[0]:g}°: use 0 to 360, clockwise from north. "
            "If they count from south, head the columns A and H_hor as PVGIS does"
        )
    if len(wrong := elevation[~(abs(elevation) <= 90)]):
        raise SuntrackError(
            f"{path} has an elevation of {wrong[0]:g}°: use degrees up to 90, with the azimuths before them"
        )
    around = np.sort(azimuth)
    gaps = np.diff(around, append=around[0] + 360)
    if gaps.max() > _WIDEST_GAP and np.ptp(around) < 360:
        raise SuntrackError(
            f"{path} says nothing of the {gaps.max():g}° clockwise from azimuth {around[gaps.argmax()]:g}: "
            "add points there, with an elevation of 0 where the sky is open"
        )
