"""Reading a log back, also after a spreadsheet has saved it or a power cut has shortened it."""

import json
from collections.abc import Iterator
from datetime import UTC, tzinfo
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from suntrack.logs.columns import ANGLES, COLUMNS, FORMAT, HISTORY_KINDS, clean_word, clean_words
from suntrack.logs.rows import Row
from suntrack.userfiles.cells import BadCell, Cells
from suntrack.userfiles.dates import NO_OFFSET, parse_stamps
from suntrack.userfiles.spelling import AS_FOUND, Spelling
from suntrack.userfiles.table import Table, read_table
from suntrack.userfiles.text import MEGABYTE, FilePath
from suntrack.userfiles.zones import to_utc
from suntrack_firmware.settings import validate

MAX_BYTES = 300 * MEGABYTE  # three years in one file

_BATCH_ROWS = 8192
_UNUSED = ("seq", "noon_pan", "noon_tilt")
_FLAGS = ("moving", "measured")
_TRUE = ("1", "1.0", "1,0", "true", "yes", "wahr", "vrai", "verdadero", "vero")
_EMPTY = ("", "-", "na", "n/a", "#n/a", "nan", "none")
_SAME_SITE = 0.06  # a spreadsheet may round the site's columns, but not the text of the settings
_MAX_NUMBER = 1e9

Floats = NDArray[np.float64]
Settings = dict[str, Any] | None


class Batch(NamedTuple):
    """Rows made under the same settings. `site` is a latitude and longitude."""

    rows: list[Row]
    settings: Settings
    site: tuple[float, float] | None


class Log:
    """A log file. `zone` is for times that have lost their `Z`; they are otherwise taken as UTC."""

    def __init__(self, path: FilePath, zone: tzinfo | None = None, spelling: Spelling = AS_FOUND) -> None:
        wanted = {name: () for name in COLUMNS if name not in _UNUSED}
        self._table = table = read_table(path, wanted, ("time", *ANGLES), spelling, MAX_BYTES)
        self.path = table.path
        self.warnings = list(table.warnings)
        self._kept = self._whole_rows()
        self._columns: dict[str, NDArray[Any]] = {}
        for name in (*Row._fields, "latitude", "longitude"):
            if name in ("time", "host_time"):
                self._columns[name] = self._times(name, zone, spelling)
            elif name in ("mode", "state", "fault", "faults", "kind", *_FLAGS):
                self._columns[name] = self._words(name)
            else:
                self._columns[name] = self._numbers(name)
        self._has_site = ~np.isnan(self._columns["latitude"] + self._columns["longitude"])
        times = self._columns["time"][self._kept]
        times = times[~np.isnan(times)]
        # A spreadsheet that shows no seconds saves none.
        self.slack_s = 60 if len(times) and not (times % 60).any() else 0

    def batches(self, read_settings: bool = True) -> Iterator[Batch]:
        """The rows, oldest first."""
        stretches = list(self._stretches(self._settings() if read_settings else {0: None}))
        sites = [self._site(places, settings) for places, settings in stretches]
        places = np.concatenate([places for places, _ in stretches])
        owners = np.repeat(np.arange(len(stretches)), [len(places) for places, _ in stretches])
        if np.isin(self._columns["kind"], HISTORY_KINDS).any():  # it fills gaps among rows logged earlier
            order = np.argsort(_carried_on(self._moments[places]), kind="stable")
            places, owners = places[order], owners[order]
        for start, end in pairwise([0, *(np.flatnonzero(np.diff(owners)) + 1), len(places)]):
            for first in range(start, end, _BATCH_ROWS):
                part = places[first : min(end, first + _BATCH_ROWS)]
                rows = list(map(Row, *(self._values(name, part) for name in Row._fields)))
                yield Batch(rows, stretches[owners[start]][1], sites[owners[start]])

    @property
    def _moments(self) -> Floats:
        return np.where(np.isnan(self._columns["time"]), self._columns["host_time"], self._columns["time"])

    def _stretches(self, starts: dict[int, Settings]) -> Iterator[tuple[NDArray[np.intp], Settings]]:
        """The rows that were made under each of the settings, in the order that they were written."""
        count = len(self._kept)
        backward = bool(np.count_nonzero(np.diff(self._moments) < 0) > count / 2)
        if backward:  # sorted newest first, so each stretch's settings are on its last row
            edges = [0, *(row + 1 for row in list(starts)[:-1]), count]
        else:
            edges = [0, *list(starts)[1:], count]
        step = -1 if backward else 1
        for (start, end), settings in list(zip(pairwise(edges), starts.values(), strict=True))[::step]:
            yield np.flatnonzero(self._kept[start:end])[::step] + start, settings

    def _values(self, name: str, places: NDArray[np.intp]) -> list[Any]:
        if name not in self._table:
            return [Row._field_defaults[name]] * len(places)
        values = self._columns[name][places].tolist()
        kind = int if name == "time" else float
        if self._columns[name].dtype == object:
            return list(values)
        return [kind(value) if value == value else None for value in values]

    def _whole_rows(self) -> NDArray[np.bool_]:
        """A spreadsheet pads a cut last line to full width, but cannot give it back its format and kind."""
        table = self._table
        kept = np.ones(len(table), bool)
        if "format" in table:
            versions = table.numbers("format")
            if (versions > FORMAT).any():
                raise table.error(int(np.argmax(versions > FORMAT)), "format", "is newer: upgrade suntrack")
            whole = ~np.isnan(versions[-2:])
            if "kind" in table:
                whole &= np.isin(table.texts("kind")[-2:], ("pose", *HISTORY_KINDS))
            if whole.tolist() == [True, False]:
                kept[-1] = False
                self.warnings.append(f"{table.path}, line {table.lines[-1]} is cut short, and was left out")
        return kept

    def _numbers(self, name: str) -> Floats:
        if name not in self._table:
            return np.broadcast_to(np.nan, len(self._table))
        values = self._table.numbers(name)
        limit = {"latitude": 90, "longitude": 180}.get(name, _MAX_NUMBER)
        if (wild := (np.abs(values) > limit) & self._kept).any():
            raise self._table.error(int(wild.argmax()), name, "is out of range: correct it")
        return values

    def _words(self, name: str) -> NDArray[np.object_]:
        texts = self._table.texts(name) if name in self._table else [""] * len(self._table)
        known: dict[str, object] = {}
        clean = clean_words if name == "faults" else clean_word
        for text in set(texts):
            word = text.lower()
            known[text] = word in _TRUE if name in _FLAGS else None if word in _EMPTY else clean(word)
        return np.array([known[text] for text in texts], object)

    def _times(self, name: str, zone: tzinfo | None, spelling: Spelling) -> Floats:
        """NaN where there is none: a board may have no clock, and the simulator has no PC."""
        table = self._table
        times = np.full(len(table), np.nan)
        texts = table.texts(name) if name in table else []
        places = [
            place for place, text in enumerate(texts) if text.lower() not in _EMPTY and self._kept[place]
        ]
        if not places:
            return times
        cells = Cells()
        for first in range(0, len(places), _BATCH_ROWS):
            cells.add([texts[place] for place in places[first : first + _BATCH_ROWS]])
        zone = zone or table.zone(name)
        try:
            stamps = parse_stamps(cells, spelling.date_order)
            times[places] = to_utc(stamps, zone or UTC)
        except BadCell as bad:
            raise table.error(places[bad.row], name, str(bad)) from None
        if zone is None and (stamps.offset_s == NO_OFFSET).any():
            self.warnings.append(
                f"{table.path}: {name} has no offset, so it is read as UTC. If not, give --tz"
            )
        return times

    def _settings(self) -> dict[int, Settings]:
        """By the row that states them. A log that was trimmed or sorted may not begin with any."""
        table = self._table
        texts = table.texts("settings") if "settings" in table else []
        found = {
            row: _parse_settings(table, row, text)
            for row, text in enumerate(texts)
            if text.lower() not in _EMPTY and self._kept[row]
        }
        return found or {0: None}

    def _site(self, places: NDArray[np.intp], settings: Settings) -> tuple[float, float] | None:
        given = self._has_site
        own = (settings["site.latitude"], settings["site.longitude"]) if settings else None
        rows = places[given[places]] if given[places].any() or own else np.flatnonzero(given)
        if not len(rows):
            return own
        latitude, longitude = (float(self._columns[name][rows[0]]) for name in ("latitude", "longitude"))
        if own and max(abs(latitude - own[0]), abs(longitude - own[1])) <= _SAME_SITE:
            return own
        return latitude, longitude


def _carried_on(moments: Floats) -> Floats:
    """A row with no time stays behind the one before it."""
    known = np.maximum.accumulate(np.where(np.isnan(moments), 0, np.arange(len(moments))))
    return np.nan_to_num(moments[known])


def _parse_settings(table: Table, row: int, text: str) -> Settings:
    try:
        given = json.loads(text)
        if given is not None and not isinstance(given, dict):
            raise ValueError("not an object")
        return None if given is None else validate(given)
    except (ValueError, RecursionError) as error:
        raise table.error(
            row, "settings", f"cannot be used ({error}): give --settings tracker.toml"
        ) from None
