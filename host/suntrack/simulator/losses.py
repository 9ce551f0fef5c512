"""What wind, travel limits and tolerance cost a tracker, found by running it again without each."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from suntrack.simulator.light import Light
from suntrack.simulator.mean_year import MeanYear, Span, spans_of
from suntrack.simulator.timeline import Timeline, run_controller
from suntrack.weather import Weather, with_step
from suntrack.weather.series import local_days
from suntrack_firmware.settings import SCHEMA

FINEST_TOLERANCE = SCHEMA["tracking.tolerance"][2]

_WIDER_TOLERANCES = (5.0, 10.0, 15.0)
_SAMPLE_DAYS = 60
_SAMPLE_STEP_S = 60
_UNLIMITED = {
    f"{axis}.{name}": value
    for axis, travel in (("pan", 360.0), ("tilt", 180.0))
    for name, value in {
        "travel": travel,
        "gear_ratio": 1.0,
        "center": 0.0,
        "min": None,
        "max": None,
        "stroke_mm": None,
    }.items()
}


class Losses(NamedTuple):
    """kWh/m². Each cause is lifted on top of those before it, so they add up. None: it does not apply.

    One can be negative: under clouds a flatter panel collects more than one that faces the sun.
    """

    wind: float | None
    air_mass: float | None
    limits: float
    tolerance: float


class WiderTolerance(NamedTuple):
    tolerance: float
    moves: int
    loss_percent: float  # of the light


def sample_days(weather: Weather, light: Light) -> Weather:
    """Evenly spread days with light, minute by minute, to measure the loss to tolerance on.

    Every day at the finest tolerance would take ten times as long as the year itself. Hourly samples
    would keep catching the panel at the same point between two moves.
    """
    longitude = weather.site.longitude
    lit = np.unique(local_days(light.times, longitude))
    rows = np.isin(local_days(weather.times, longitude), lit[:: max(1, len(lit) // _SAMPLE_DAYS)])
    columns = {name: getattr(weather, name)[rows] for name in ("times", "ghi", "dni", "dhi", "month")}
    sample = replace(weather, wind_m_s=None, air_c=None, **columns)
    return sample if weather.step_s % _SAMPLE_STEP_S else with_step(sample, _SAMPLE_STEP_S)


def find_losses(
    settings: Mapping[str, Any],
    collected: float,
    stows: list[Span] | None,
    spans: Sequence[Span],
    light: Light,
    sample: Light,
) -> Losses:
    """`collected` is what these settings collect with these stows. `sample` is `sample_days`' light."""
    lifted = dict(settings)

    def lift(changes: Mapping[str, Any]) -> float:
        nonlocal collected
        lifted.update(changes)
        before, collected = collected, _total(lifted, light, spans)
        return collected - before

    wind = None if stows is None else lift({}) if stows else 0.0
    air_mass = None if settings["tracking.max_air_mass"] is None else lift({"tracking.max_air_mass": None})
    limits = lift(_UNLIMITED)
    sample_spans = spans_of(sample.times, 1)
    given = _total(lifted, sample, sample_spans)
    finest = _total(lifted | {"tracking.tolerance": FINEST_TOLERANCE}, sample, sample_spans)
    return Losses(wind, air_mass, limits, collected * (finest / given - 1) if given else 0.0)


def widen_tolerance(
    settings: Mapping[str, Any], timeline: Timeline, stows: Sequence[Span], year: MeanYear, sample: Light
) -> WiderTolerance | None:
    """`timeline` is what these settings do with these stows. None if no moves would be saved."""
    tolerance = next((wider for wider in _WIDER_TOLERANCES if wider > settings["tracking.tolerance"]), None)
    if tolerance is None:
        return None
    wider = run_controller({**settings, "tracking.tolerance": tolerance}, year.spans, stows)
    before, after = (float(poses.collect(sample).usable.sum()) for poses in (timeline, wider))
    if wider.moves(year) >= timeline.moves(year) or not before:
        return None
    return WiderTolerance(tolerance, wider.moves(year), 100 * (1 - after / before))


def _total(settings: Mapping[str, Any], light: Light, spans: Sequence[Span]) -> float:
    return float(run_controller(settings, spans).collect(light).total.sum())
