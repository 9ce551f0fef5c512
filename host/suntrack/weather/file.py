"""A weather file on its way to a provider's reader, with what the user has said about it."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo
from functools import cached_property
from pathlib import Path

from suntrack.errors import SuntrackError
from suntrack.userfiles.header import NoColumn, fold
from suntrack.userfiles.packed import Unpacked
from suntrack.userfiles.spelling import Spelling
from suntrack.userfiles.table import MAX_BYTES, Table, open_rows, parse_table
from suntrack.userfiles.text import MEGABYTE, open_text, read_text
from suntrack.weather.record import Stamp
from suntrack.weather.units import EXAMPLES, QUANTITIES, parse_unit

Headings = Mapping[str, Sequence[str]]

MAX_WHOLE_BYTES = 100 * MEGABYTE  # for the formats that are read whole
_HEAD_LETTERS = 32_000
_TIME_KEYS = ("time", "date", "year", "month", "day", "hour", "minute")
_ENOUGH_LIGHT = (("ghi",), ("dni", "dhi"), ("bhi", "dhi"))
SPARE = ("temperature",)  # a fault there is no reason to refuse the light


@dataclass(frozen=True)
class WeatherFile:
    path: Unpacked
    zone: tzinfo | None
    stamp: Stamp | None
    spelling: Spelling
    columns: Mapping[str, str]  # the headings that the user has named
    units: Mapping[str, str]
    content: str | None = None  # to be read in place of what is on disk

    def __post_init__(self) -> None:
        for option, given, known in (
            ("--column", self.columns, QUANTITIES + _TIME_KEYS),
            ("--unit", self.units, QUANTITIES),
        ):
            for key in given.keys() - known:
                raise SuntrackError(f"{option} knows no {key[:40]!r}: use one of {', '.join(known)}")
        for key, unit in self.units.items():
            if parse_unit(key, unit) is None:
                raise SuntrackError(
                    f"{unit[:40]!r} is no unit of {key} that suntrack knows: use {EXAMPLES[key]}"
                )

    def __str__(self) -> str:
        return str(self.path)

    @cached_property
    def head(self) -> str:
        with open_text(self.path, MAX_BYTES, self.spelling.encoding) as stream:
            return stream.read(_HEAD_LETTERS).strip()

    @cached_property
    def text(self) -> str:
        return read_text(self.path, MAX_WHOLE_BYTES, self.spelling.encoding).content

    @property
    def plain(self) -> bool:
        """Small enough to read whole, with no column or unit named: pvlib may have it."""
        return not (self.columns or self.units) and Path(self.path).stat().st_size <= MAX_WHOLE_BYTES

    def number_after(self, label: str) -> float | None:
        """From the heading, as in `Latitude: 45.0`. `label` is a pattern, in any letter case."""
        match = re.search(rf"(?i)(?:{label})[ \t:=,;|\"]*([-+−]?\d{{1,5}}(?:[.,]\d+)?)", self.head)
        return float(match[1].replace(",", ".").replace("−", "-")) if match else None

    def rewritten(self, content: str) -> "WeatherFile":
        return replace(self, content=content)

    def tabulated(self, names: Iterable[str], rows: Iterable[Iterable[object]]) -> "WeatherFile":
        """For data that do not come as a table, such as JSON's."""
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows([names, *rows])
        return self.rewritten(text.getvalue())

    def table(self, headings: Headings, usual_order: str = "") -> Table:
        """The columns with these headings, or with the user's. There must be enough to give GHI."""
        taken = set(map(fold, self.columns.values()))
        wanted = {
            key: [name for name in names if fold(name) not in taken]
            for key, names in headings.items()
            if not (key in ("timestamp", "unix") and self.columns.keys() & _TIME_KEYS)
        } | {key: [name] for key, name in self.columns.items()}
        misses = []
        for light in _ENOUGH_LIGHT:
            try:
                if wanted.keys() >= set(light):
                    return replace(self._table(wanted, [*self.columns, *light]), usual_order=usual_order)
            except NoColumn as miss:
                misses.append(miss)
        key, nearest = misses[0].key, misses[0].nearest
        if key in self.columns:
            raise SuntrackError(f"{self} has no column {self.columns[key][:60]!r}: {nearest}. Check --column")
        raise SuntrackError(
            f"{self} has no ghi column: {nearest}. If one holds all the light on level ground, not on a "
            "tilted panel, give --column ghi=HEADING, and its unit as in --unit ghi=W/m2"
        )

    def _table(self, wanted: Headings, required: Sequence[str]) -> Table:
        with (
            open_rows(self.path, MAX_BYTES, self.spelling.encoding)
            if self.content is None
            else io.StringIO(self.content)
        ) as stream:
            table = parse_table(
                str(self), stream, wanted, required, self.spelling, set(SPARE) - set(required)
            )
        for key in self.units:
            if key not in table:
                raise SuntrackError(f"{self} has no {key} column for --unit: give --column {key}=HEADING too")
        return table
