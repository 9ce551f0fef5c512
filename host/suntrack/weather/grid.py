"""Putting a file's rows in order, on an even grid."""

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.times import iso_utc, spell_step
from suntrack.userfiles.dates import Integers
from suntrack.weather.record import Record

MAX_STEP_S = 3 * 3600
_ROUND_STEPS = np.array([s for s in range(1, MAX_STEP_S + 1) if 3600 % s == 0 or s % 3600 == 0])


def put_on_grid(record: Record, path: str) -> int:
    """Sort the rows, average those that share a slot, and return the step."""
    steps = np.diff(record.times)
    if (steps < 0).any():
        _refuse_clashes(record, path, steps)
        order = np.argsort(record.times, kind="stable")
        record.times = record.times[order]
        record.columns = {key: values[order] for key, values in record.columns.items()}
        steps = np.diff(record.times)
    step_s = _usual_step(steps[steps > 0], path)
    if steps.all() and not (steps % step_s).any():
        return step_s
    if repeats := np.count_nonzero(steps == 0):
        record.warnings.append(f"{path} repeats a time in {repeats:,} of its rows: repeats were averaged")
    # Loggers run a second early or late, so the grid goes where most of the rows are.
    start = int(np.bincount(record.times % step_s).argmax())
    slots = (record.times - start + step_s // 2) // step_s
    firsts = np.flatnonzero(np.diff(slots, prepend=slots[0] - 1))
    record.times = start + slots[firsts] * step_s
    for key, values in record.columns.items():
        counts = np.add.reduceat(~np.isnan(values), firsts, dtype=np.int64)
        record.columns[key] = np.add.reduceat(np.nan_to_num(values), firsts) / np.where(
            counts, counts, np.nan
        )
    return step_s


def _refuse_clashes(record: Record, path: str, steps: Integers) -> None:
    """Rows that go back over the same times with other values are not one series."""
    order = np.argsort(record.times, kind="stable")
    clash = (np.diff(record.times[order]) == 0) & (np.diff(order) > 1)
    clash &= np.abs(np.diff(record.columns["ghi" if "ghi" in record.columns else "dhi"][order])) > 0
    if np.count_nonzero(clash) > len(steps) / 10:
        raise SuntrackError(
            f"{path} gives different values for the same times, first at "
            f"{iso_utc(record.times[order][clash.argmax()])}: keep one station, and a 24-hour clock"
        )


def _usual_step(steps: Integers, path: str) -> int:
    if len(steps) == 0:
        raise SuntrackError(f"{path} has only one time in it: it needs a row at least every hour or so")
    sizes, counts = np.unique(steps, return_counts=True)
    median = float(sizes[np.searchsorted(np.cumsum(counts), len(steps) / 2)])
    if median > MAX_STEP_S:
        raise SuntrackError(
            f"{path} has a row every {spell_step(int(median))}, and tracking needs one at least every "
            f"{spell_step(MAX_STEP_S)}: check its times of day. "
            "Totals for days or months need a unit, like --unit ghi=kWh/m2"
        )
    # A spell of quick logging has most of the rows, but must not make gaps of the rest.
    common = (counts >= max(len(steps) / 50, 24)) & (sizes <= MAX_STEP_S) & (sizes > 1.5 * median)
    if common.any() and (sizes * counts)[common].max() > median * len(steps) / 2:
        median = float(sizes[common][(sizes * counts)[common].argmax()])
    nearest = int(_ROUND_STEPS[np.abs(_ROUND_STEPS - median).argmin()])
    jitters = counts.max() < 0.9 * len(steps)
    return nearest if jitters and abs(nearest - median) <= 0.05 * median else int(median)


def steady_the_drift(record: Record, step_s: int) -> None:
    """Rows that keep true solar time drift against the clock, by half an hour over a year.

    Each is moved to the nearest step of one steady grid, along the parabola through it and its
    neighbours. That keeps the energy, and the light's timing.
    """
    order = np.argsort(record.times, kind="stable")
    times = record.times[order]
    drift = np.unwrap(times % step_s, period=step_s)
    early = round(float(drift.min() + drift.max()) / 2) - drift
    record.times = times + np.rint(early).astype(np.int64)
    part = np.clip(early / step_s, -1, 1)
    joined = np.diff(record.times) == step_s
    for key, column in record.columns.items():
        values = column[order]
        rises = np.nan_to_num(np.diff(values)) * joined
        before, after = np.append(0, rises), np.append(rises, 0)
        moved = values + part * (after + before) / 2 + part**2 * (after - before) / 2
        record.columns[key] = np.maximum(moved, np.minimum(values, 0))
