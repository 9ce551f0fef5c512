"""Settings, pose records and logs for tests, made by the firmware's controller."""

import csv
from datetime import datetime

from suntrack.logs.writer import LogWriter
from suntrack_firmware.aiming.controller import Controller
from suntrack_firmware.links.telemetry import pose_fields
from suntrack_firmware.settings import validate

MIDNIGHT = int(datetime.fromisoformat("2026-06-21T00:00+03:00").timestamp())
NOON = MIDNIGHT + 12 * 3600


def baghdad(changes=None):
    site = {"site.latitude": 33.31, "site.longitude": 44.36, "site.timezone": "Asia/Baghdad"}
    return validate(site | (changes or {}))


def poses(settings, times):
    controller = Controller(settings)
    for time in times:
        yield pose_fields(controller, time, *controller.step(time)[:3])


def write_day(path, settings=None, board=None, clock_error_s=None, edit=None, step_s=307):
    """A day at Baghdad. The log states `settings`, while the board really ran on `board`."""
    settings = settings or baghdad()
    times = range(MIDNIGHT, MIDNIGHT + 86400, step_s)
    with LogWriter(path, settings) as log:
        for time, pose in zip(
            times, poses(board or settings, (time + (clock_error_s or 0) for time in times)), strict=True
        ):
            log.write(pose | (edit(pose) if edit else {}), None if clock_error_s is None else time)
    return path


def read_rows(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))
