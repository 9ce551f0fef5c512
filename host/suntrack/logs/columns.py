"""The log's format: its version, its columns, and a pose record as one row."""

import json
import re
from collections.abc import Mapping
from typing import Any

from suntrack.times import iso_utc
from suntrack_firmware.settings.validator import changed

FORMAT = 1
ANGLES = ("sun_elevation", "sun_azimuth", "surface_tilt", "surface_azimuth", "pan", "tilt")
FIRST_COLUMNS = (  # a log from suntrack 0.1 has only these
    *("time", "mode", "state", *ANGLES, "pan_us", "tilt_us", "moving", "fault", "seq", "boot"),
    *("host_time", "wind_m_s", "latitude", "longitude", "format", "settings"),
)
_LATER_NUMBERS = (
    *("pan_commanded", "tilt_commanded", "pan_measured", "tilt_measured", "gust_m_s"),
    *("panel_v", "panel_w", "energy_wh", "reference_w", "reference_wh", "stows", "noon_pan", "noon_tilt"),
)
COLUMNS = (*FIRST_COLUMNS, "measured", *_LATER_NUMBERS, "faults", "kind")
# The later cells of a row that needs none of them. The last is never empty, which shows that a row is whole.
PLAIN_CELLS = (0, *[None] * len(_LATER_NUMBERS), None, "pose")
HISTORY_KINDS = ("quarter", "day")
QUARTER_S = 900

_NUMBERS = (*ANGLES, "pan_us", "tilt_us", "seq", "boot", "wind_m_s", *_LATER_NUMBERS)
_WORDS = ("mode", "state", "fault")
_MAX_WORD, _MAX_FAULTS = 40, 20
_MAX_NUMBER = 1e12
_MAX_TIME = 5_600_000_000  # the year 2147
_NOT_WORD = re.compile(r"[^A-Za-z0-9_ ]")


def clean_pose(record: Mapping[str, Any]) -> dict[str, Any]:
    """A pose's fields, each of its proper type or None."""
    pose: dict[str, Any] = {name: _number(record.get(name)) for name in _NUMBERS}
    for name in _WORDS:
        word = record.get(name)
        pose[name] = None if word is None else clean_word(word)
    time = _number(record.get("time"))
    pose["time"] = int(time) if time is not None and 0 <= time < _MAX_TIME else None
    pose["moving"], pose["measured"] = record.get("moving") is True, record.get("measured") is True
    pose["kind"] = record["kind"] if record.get("kind") in HISTORY_KINDS else "pose"
    pose["faults"] = clean_words(record["faults"]) if isinstance(record.get("faults"), str) else None
    return pose


def clean_word(word: object) -> str:
    """Only letters, digits and underscores are kept, so it cannot be a formula or a terminal escape."""
    return _NOT_WORD.sub("?", str(word)[:_MAX_WORD])


def clean_words(text: str) -> str:
    return " ".join(map(clean_word, text.split()[:_MAX_FAULTS]))


def settings_cell(settings: Mapping[str, Any] | None) -> str:
    """`null` says that the rows from here on were made under settings that nobody could read."""
    text = json.dumps(None if settings is None else changed(dict(settings)), separators=(",", ":"))
    return text.replace(";", r"\u003b")  # or a spreadsheet that splits at semicolons starts a cell there


def pose_row(
    record: Mapping[str, Any], host_time: float | None, settings: Mapping[str, Any] | None, stated: str
) -> list[object]:
    """`stated` is the cell of the settings."""
    cells = clean_pose(record)
    cells["time"] = None if cells["time"] is None else iso_utc(cells["time"])
    cells["moving"], cells["measured"] = int(cells["moving"]), int(cells["measured"])
    cells["host_time"] = None if host_time is None else iso_utc(host_time)
    cells["format"], cells["settings"] = FORMAT, stated
    cells |= {name: _number(record.get(name)) for name in ("latitude", "longitude")}
    if settings is not None:
        cells["latitude"], cells["longitude"] = settings["site.latitude"], settings["site.longitude"]
    return [cells.get(name) for name in COLUMNS]


def _number(value: Any) -> float | None:
    # The range test also turns away NaN.
    return value if type(value) in (int, float) and -_MAX_NUMBER < value < _MAX_NUMBER else None
