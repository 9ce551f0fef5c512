"""Adding to a log what the board recorded and the log does not have."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from datetime import datetime
from itertools import takewhile
from typing import Any, NamedTuple

from suntrack.board.history import BoardHistory
from suntrack.board.link import Link, Refused
from suntrack.board.stream import Record
from suntrack.logs.columns import QUARTER_S, clean_pose
from suntrack.logs.writer import LogWriter
from suntrack.times import DAY_S, iso_utc
from suntrack.userfiles.text import FilePath
from suntrack_firmware.aiming.controller import Controller
from suntrack_firmware.links.telemetry import pose_fields

_WORKED_OUT = ("sun_elevation", "sun_azimuth", "surface_tilt", "surface_azimuth")


class Fetched(NamedTuple):
    quarters: int
    days: int
    damaged: int
    first: str | None  # the times of the rows that were added
    last: str | None
    other_settings: int  # rows made before the board's settings last changed


def fetch_history(link: Link, path: FilePath, progress: Callable[[int], None] = lambda _: None) -> Fetched:
    """Rows are added once all have come, and oldest first, so a fetch that is cut short leaves no hole."""
    board = BoardHistory(link, progress)
    settings = None
    with suppress(Refused):
        settings = link.settings()
    config = link.request("status").get("config")
    controller = Controller(settings) if settings else None
    with LogWriter(path, settings) as log:
        entries = _Logged(log.rows(), settings["site.longitude"] if settings else 0).lacks(board)
        for entry in entries:
            same = entry["config"] == config
            log.use_settings(settings if same else None)
            log.write(_record(entry, controller if same else None, settings))
    times = [iso_utc(entry["time"]) for entry in entries if entry["time"] is not None]
    days = sum(entry["kind"] == "day" for entry in entries)
    others = sum(entry["config"] != config for entry in entries)
    return Fetched(
        len(entries) - days, days, board.damaged, min(times, default=None), max(times, default=None), others
    )


class _Logged:
    """An entry is a pose record, so the log may have it from `monitor` too."""

    def __init__(self, rows: Iterable[Mapping[str, str]], longitude: float) -> None:
        self._offset_s = round(longitude * 240)
        self._kinds: dict[tuple[object, ...], str | None] = {}
        self._quarters: dict[int, set[int]] = defaultdict(set)
        self._days: set[int] = set()
        for row in rows:
            with suppress(ValueError, TypeError):  # a row that no board made cannot be one of its entries
                time = int(datetime.fromisoformat(row["time"]).timestamp()) if row["time"] else None
                self._add({"boot": int(row["boot"]), "seq": int(row["seq"]), "time": time}, row.get("kind"))

    def lacks(self, board: BoardHistory) -> list[Record]:
        """Oldest first. A day is wanted only if some of its quarter-hours are nowhere to be had."""
        quarters, fetched_to = [], 0
        for entry in map(_timed, board.newest_first("quarter")):
            if self._kinds.get(_key(entry)) == "quarter":  # and so was all before it
                fetched_to = entry["time"] or 0
                break
            if _key(entry) not in self._kinds:
                quarters.append(entry)
                self._add(entry, None)
        days: dict[int, Record] = {}
        dated = (entry for entry in map(_timed, board.newest_first("day")) if entry["time"] is not None)
        for entry in takewhile(lambda entry: entry["time"] > fetched_to - DAY_S, dated):
            day = self._day(entry["time"])
            if day not in self._days and len(self._quarters[day]) < (entry["quarters"] or 1):
                # A power cut or a change of the clock can end a day twice.
                days[day] = max(days.get(day, entry), entry, key=lambda entry: entry["quarters"] or 0)
        in_order = [days[day] for day in sorted(days)], reversed(quarters)
        return list(heapq.merge(*in_order, key=lambda entry: entry["time"] or 0))

    def _add(self, entry: Record, kind: str | None) -> None:
        time = entry["time"]
        if kind == "day":
            self._days.add(self._day(time))
            return
        self._kinds[_key(entry)] = kind
        if time is not None:
            self._quarters[self._day(time)].add(time // QUARTER_S)

    def _day(self, time: int) -> int:
        return (time + self._offset_s) // DAY_S


def _timed(entry: Record) -> Record:
    return entry | {"time": clean_pose(entry)["time"]}


def _key(entry: Record) -> tuple[object, ...]:
    return entry["boot"], entry["seq"], entry["time"]


def _record(entry: Record, controller: Controller | None, settings: Mapping[str, Any] | None) -> Record:
    """The board stores nothing that the settings can give back."""
    record = entry | {"fault": next(iter((entry["faults"] or "").split()), None)}
    if settings:
        record |= {"latitude": settings["site.latitude"], "longitude": settings["site.longitude"]}
    if controller and None not in (entry["pan"], entry["tilt"]):
        fields = pose_fields(controller, entry["time"], entry["state"], entry["pan"], entry["tilt"])
        record |= {name: fields[name] for name in _WORKED_OUT}
    return record
