"""A table's light, wind and temperature, each in the unit that is stated for it."""

import re
from collections.abc import Mapping

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.userfiles.header import bracketed, fold, split_unit
from suntrack.userfiles.table import Table
from suntrack.weather.file import SPARE, WeatherFile
from suntrack.weather.record import Record
from suntrack.weather.units import EXAMPLES, LIGHT, QUANTITIES, Unit, parse_unit

UNSTATED = "?"  # a provider's unit for a column whose unit depends on its owner's settings

# What brackets hold when it is not a unit: `G(h)`, `GHI (avg)`, `Wind speed (10 m)`.
_REMARK = re.compile(
    r"|[hni]|\d+(m|ft|min)?|avg|average|mean|smp|tot|total|sum|ghi|dni|dhi|dif|global|horiz(ontal)?|"
    r"measured|calc|corr|pyranometer|sensor\d*|air|out(side|door)?"
)
_OTHER_LIGHT = re.compile(r"(?i)tilt|inclin|poa|plane of|accum|cumul|clear")
_COMPASS = re.compile(r"(?i)[nesw]{1,3}|north|east|south|west|calm|var(iable)?")
_HOTTEST_C, _HOTTEST_USUAL_C = 55, 38


def add_columns(record: Record, file: WeatherFile, table: Table, usual: Mapping[str, str]) -> None:
    """`usual` has the provider's units, for the columns whose headings give none."""
    for key in QUANTITIES:
        if key not in table:
            continue
        named = key in file.columns
        if key == "wind" and not named and any(map(_COMPASS.fullmatch, table.first_texts(key))):
            continue
        if key in LIGHT and not named and _OTHER_LIGHT.search(" ".join(bracketed(table.title(key)))):
            raise SuntrackError(
                f"{file} has {table.title(key)!r}, which does not look like {key.upper()}: "
                f"give --column {key}=HEADING to name the column that is"
            )
        try:
            _add(record, file, table, key, usual.get(key, ""))
        except SuntrackError as error:
            if named or not (key in SPARE or usual.get(key) == UNSTATED):
                raise
            record.warnings.append(f"the {key} was left out, since {error}")


def _add(record: Record, file: WeatherFile, table: Table, key: str, usual: str) -> None:
    title, suffix = table.title(key), table.suffix(key)
    if parse_unit(key, suffix) is None:
        suffix = ""
    values = table.numbers(key, suffix)
    unit = parse_unit(key, file.units.get(key, "")) or stated_unit(
        file, key, title, suffix or table.under_title(key), usual
    )
    if unit is None:
        # Only a unit that cannot well be another goes without saying.
        known = values[np.abs(values) < 999]
        fahrenheit = (
            key == "temperature"
            and known.size
            and (known.max() > _HOTTEST_C or np.median(known) > _HOTTEST_USUAL_C)
        )
        if usual == UNSTATED or fahrenheit or (key in LIGHT and record.period):
            raise SuntrackError(
                f"{file} gives no unit for {title!r}: give --unit {key}=UNIT, as {EXAMPLES[key]}"
            )
    record.add(key, values, unit or Unit())


def stated_unit(file: WeatherFile, key: str, title: str, below: str = "", usual: str = "") -> Unit | None:
    """The unit in a heading or under it, or else the usual one. A unit that is not known is an error."""
    in_title = [split_unit(title)[1], *bracketed(title)]
    texts = [text for text in (*in_title, below) if not _REMARK.fullmatch(fold(text)) or "%" in text]
    texts = texts or [usual] * (usual not in ("", UNSTATED))
    unit = next(filter(None, (parse_unit(key, text) for text in texts)), None)
    if texts and unit is None:
        raise SuntrackError(
            f"{file} has {title!r} in {texts[0][:40]!r}, which is no unit of {key} that suntrack knows: "
            f"convert it, or give --unit {key}=UNIT if it is in {EXAMPLES[key]}"
        )
    return unit
