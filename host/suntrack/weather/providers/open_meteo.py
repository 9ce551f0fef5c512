"""Open-Meteo, as CSV, a workbook or JSON, at one offset from UTC throughout.

Light is the mean of the step that ends at its time, or that of the moment if its name ends in `_instant`.
"""

import re
from collections.abc import Mapping
from datetime import timedelta, timezone
from itertools import pairwise
from typing import Any

from suntrack.errors import SuntrackError
from suntrack.times import DAY_S
from suntrack.userfiles.header import SEPARATORS, fold, split_line
from suntrack.weather.file import WeatherFile
from suntrack.weather.record import Record
from suntrack.weather.tables import needed, number_among, site_among, table_record

MARK = r"utc.offset.seconds"
JSON_KEY = "utc_offset_seconds"

_LIGHT = {
    "ghi": "shortwave_radiation",
    "dni": "direct_normal_irradiance",
    "dhi": "diffuse_radiation",
    "bhi": "direct_radiation",
}
_OTHERS = {
    "wind": ("wind_speed_10m",),
    "temperature": ("temperature_2m", "temperature_2m_mean"),
}
_HAS_LIGHT = re.compile(r"(?i)(shortwave|diffuse).radiation")


def read(file: WeatherFile) -> Record:
    lines = file.text.split("\n")
    top = next(i for i, line in enumerate(lines) if re.search(MARK, line, re.IGNORECASE))
    separator = max(SEPARATORS[:-1], key=lines[top].count)
    names, values, *_ = (split_line(line, separator) for line in [*lines[top : top + 9], "0"] if fold(line))
    facts = dict(zip(map(fold, names), values, strict=False))
    if "locationid" in facts:
        raise SuntrackError(f"{file} is Open-Meteo's for several places: download one at a time")
    # Current, quarter-hourly, hourly and daily blocks follow each other. The longest with light is read.
    starts = [i for i, line in enumerate(lines) if re.match(r"(?i)\W*time\b", line)]
    blocks = [
        (start, end) for start, end in pairwise([*starts, len(lines)]) if _HAS_LIGHT.search(lines[start])
    ]
    if blocks and len(starts) > 1:
        start, end = max(blocks, key=lambda block: block[1] - block[0])
        file = file.rewritten("\n".join(lines[start:end]))
    return _record(file, facts, lines[start] if len(starts) > 1 and blocks else file.head)


def read_json(file: WeatherFile, document: Any) -> Record:
    blocks = [name for name in ("minutely_15", "hourly", "daily") if name in document]
    lit = [name for name in blocks if _HAS_LIGHT.search(" ".join(document[name]))]
    block = max(lit or blocks, key=lambda name: len(document[name]["time"]))
    names = [f"{name} ({document[block + '_units'][name]})" for name in document[block]]
    facts = {fold(name): str(value) for name, value in document.items() if not isinstance(value, dict)}
    rows = zip(*document[block].values(), strict=True)
    return _record(file.tabulated(names, rows), facts, " ".join(names))


def _record(file: WeatherFile, facts: Mapping[str, str], header: str) -> Record:
    east_s = number_among(file, facts, "utcoffsetseconds") or 0
    site = needed(site_among(file, facts), file, "Open-Meteo")
    # Where several models were asked for, each column's name ends in its model's. The first is read.
    endings = re.findall(r"(?i)(?:shortwave|diffuse).radiation(?!.clear)(\w*)", header) or [""]
    ending = min(endings, key=lambda ending: "instant" in ending.lower())
    model = re.sub("(?i)^_(instant|sum)", "", ending)
    headings = {key: [name + model for name in names] for key, names in _OTHERS.items()} | {"time": ["time"]}
    table = file.table(headings | {key: [name + ending] for key, name in _LIGHT.items()})
    daily = ending.lower().startswith("_sum")
    record = table_record(
        "Open-Meteo",
        file,
        table,
        site,
        zone=timezone(timedelta(seconds=east_s)),
        stamp="middle" if "instant" in ending.lower() else "end",
        period="day" if daily else None,
    )
    if daily and east_s > 0 and table.first_text("time").isdigit():
        record.times += DAY_S  # the Unix time of a local midnight, which is the day before in UTC
    return record
