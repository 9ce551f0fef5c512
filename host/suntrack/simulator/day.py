"""One local day of a tracker, as the records that its board would send."""

import csv
from collections.abc import Mapping
from datetime import date, tzinfo
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np
from pvlib.irradiance import aoi

from suntrack.errors import SuntrackError
from suntrack.logs.columns import COLUMNS, FIRST_COLUMNS
from suntrack.logs.writer import LogWriter
from suntrack.simulator.timeline import run_controller, wake_ups
from suntrack.times import day_span
from suntrack.userfiles.saving import write_atomically
from suntrack.weather.sun import reference_sun
from suntrack_firmware.aiming.controller import Controller
from suntrack_firmware.links.telemetry import PERIOD_S, pose_fields

HIGH_SUN = 5.0  # degrees; below it, refraction and the horizon matter more than the tracker


class Day(NamedTuple):
    records: list[dict[str, Any]]
    incidence: list[float | None]  # for each record, against pvlib's sun; None while that is low
    moves: int
    pan_travel: float
    tilt_travel: float

    @property
    def worst_incidence(self) -> float | None:
        return max((angle for angle in self.incidence if angle is not None), default=None)


def simulate_day(settings: Mapping[str, Any], day: date, zone: tzinfo) -> Day:
    """A pose record on every whole minute, and at every move or change of state. There is no wind."""
    start, end = day_span(day, zone)
    if start >= end:
        raise SuntrackError(f"{zone} skipped {day}: choose another day")
    controller = Controller(dict(settings))
    moments, before = set(range(start + -start % PERIOD_S, end, PERIOD_S)), None
    for now, *answer in wake_ups(controller, start, end):
        if answer != before:
            moments.add(now)
        before = answer
    records = [pose_fields(controller, now, *controller.step(now)[:3]) for now in sorted(moments)]

    sun = reference_sun(sorted(moments), settings["site.latitude"], settings["site.longitude"])
    surface = (np.array([record[key] for record in records]) for key in ("surface_tilt", "surface_azimuth"))
    angles = aoi(*surface, 90 - sun.apparent_elevation, sun.azimuth).tolist()
    incidence = [
        a if high else None for a, high in zip(angles, sun.apparent_elevation > HIGH_SUN, strict=True)
    ]
    timeline = run_controller(settings, [(start, end)])
    pan, tilt = timeline.turns()
    return Day(records, incidence, int(timeline.moved.sum()), float(pan.sum()), float(tilt.sum()))


def save_day(path: Path, settings: Mapping[str, Any], day: Day) -> None:
    """Write the log, in place of an earlier simulated one but of no other file."""
    if path.is_file() and path.stat().st_size and not _is_simulated_log(path):
        raise SuntrackError(
            f"{path} exists and is not a simulated log, so it was kept: give --log another name"
        )
    with TemporaryDirectory() as folder:
        draft = Path(folder, "day.csv")
        draft.write_bytes(",".join(FIRST_COLUMNS).encode() + b"\n")  # it widens if a row needs more
        with LogWriter(draft, settings) as log:
            for record in day.records:
                log.write(record)
        write_atomically(path, draft.read_text(encoding="utf-8"))


def _is_simulated_log(path: Path) -> bool:
    """A row from a board has its sequence number, and the time at which it arrived."""
    from_board = COLUMNS.index("seq"), COLUMNS.index("host_time")
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        header = tuple(file.readline(1000).rstrip().split(","))
        if header not in (COLUMNS, FIRST_COLUMNS):
            return False
        rows = 0
        try:
            for row in filter(None, csv.reader(file)):
                if len(row) != len(header) or any(row[column] for column in from_board):
                    return False
                rows += 1
        except csv.Error:
            return False
    return rows > 0  # a header alone is a monitor that is waiting for its board
