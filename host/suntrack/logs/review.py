"""Checking saved logs from end to end."""

from array import array
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, tzinfo
from math import nan
from typing import Any

from suntrack.errors import SuntrackError
from suntrack.logs.checker import Checked, Checker
from suntrack.logs.days import Day, Days, gap_after_s
from suntrack.logs.energy import EnergyDay, EnergyDays
from suntrack.logs.findings import Finding
from suntrack.logs.reader import Batch, Log
from suntrack.logs.reference import Model
from suntrack.logs.rows import Row
from suntrack.logs.verdict import caveats
from suntrack.settings_file import zone_of
from suntrack.sites import Site
from suntrack.times import site_zone

TRACE = (
    *("time", "sun_elevation", "surface_tilt", "pan", "tilt", "pan_commanded", "tilt_commanded"),
    *("panel_w", "pointing_error", "clock_error_s", "off", "gap_after_s"),
)


@dataclass
class Review:
    days: list[Day] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    site: Site | None = None
    zone: tzinfo = UTC
    tolerance: float | None = None  # in live mode
    trace: "array[float]" = field(default_factory=lambda: array("d"))  # each row's TRACE, NaN for none
    energy: list[EnergyDay] = field(default_factory=list)
    measured: bool = False  # whether any angle came from feedback

    @property
    def rows(self) -> int:
        return sum(day.rows for day in self.days)

    @property
    def rows_off(self) -> int:
        return sum(day.rows_off for day in self.days)


def review_logs(
    logs: Iterable[Log],
    model: Model = "precise",
    settings: Mapping[str, Any] | None = None,
    site: Site | None = None,
) -> Review:
    """`settings` and `site` take the place of those that the logs carry."""
    review, days, energy, checker = Review(), Days(), EnergyDays(), Checker(model)
    unchecked, blank, modes = 0, 0, set[str]()
    for log in logs:
        for batch in log.batches(read_settings=settings is None):
            used = settings or batch.settings
            review.site = site or _site(batch, used, own=settings is not None)
            if review.site is None and any(row.time is not None for row in batch.rows):
                raise SuntrackError(
                    f"{log.path} does not say where it was made: give --settings tracker.toml, "
                    "--site NAME, or --lat with --lon"
                )
            review.zone = zone_of(used) if used or not review.site else site_zone(review.site)
            checker.use(used, review.site and (review.site.latitude, review.site.longitude), log.slack_s)
            for checked in checker.check(batch.rows):
                days.add(checked, review.zone)
                energy.add(checked, review.site.longitude if review.site else 0, review.zone, used)
                if checked.row.kind != "day":
                    review.trace.extend(_traced(checked))
            review.measured |= any(row.measured for row in batch.rows)
            blank += sum(map(_has_blanks, batch.rows))
            if used is None:
                unchecked += sum(row.axes is not None for row in batch.rows)
                continue
            modes |= {row.mode for row in batch.rows if row.mode and row.mode != used["tracking.mode"]}
            if any(row.mode == "live" for row in batch.rows):
                review.tolerance = used["tracking.tolerance"]
    review.days, review.findings = days.in_order(), list(checker.findings)
    if metered := energy.in_order():
        from suntrack.logs.shortfalls import judge_days

        judge_days(metered)
        review.energy = metered
        review.notes += caveats(metered)
    if unchecked:
        review.notes.append(f"{unchecked:,} rows have no settings to check their pose by: give --settings")
    if blank:
        review.notes.append(f"{blank:,} rows have empty cells, so they were only partly checked")
    if modes:
        review.notes.append(f"some rows are in {' or '.join(sorted(modes))} mode, not the settings' own")
    if checker.findings.dropped:
        review.notes.append(f"{checker.findings.dropped:,} smaller problems are not listed")
    return review


def _has_blanks(row: Row) -> bool:
    timed = row.time is not None and row.sun is not None
    clockless = row.state in ("starting", "no_clock") or row.fault is not None
    whole = row.axes and (row.from_history or (row.surface and (timed or clockless)))
    return row.state not in ("stopped", "safe") and not whole


def _site(batch: Batch, settings: Mapping[str, Any] | None, own: bool) -> Site | None:
    if settings and (own or batch.site == (settings["site.latitude"], settings["site.longitude"])):
        return Site(settings["site.name"], settings["site.latitude"], settings["site.longitude"])
    return Site("", *batch.site) if batch.site else None


def _traced(checked: Checked) -> list[float]:
    row = checked.row
    # A panel that is parked at sunrise, or on its way, would set the scale for the whole day.
    pointing_error = None if row.moving or row.state in ("parked", "starting") else checked.pointing_error
    values = (
        *(checked.moment, checked.sun and checked.sun[0], row.surface_tilt, row.pan, row.tilt),
        *(row.pan_commanded, row.tilt_commanded, row.panel_w),
        *(pointing_error, row.clock_error_s, bool(checked.problems), gap_after_s(row)),
    )
    return [nan if value is None else value for value in values]
