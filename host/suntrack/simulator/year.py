"""A year of every strategy, side by side."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from suntrack.simulator.decision import Decision, Prices, decide, tracker_to_judge
from suntrack.simulator.horizon import Horizon
from suntrack.simulator.judge import Judge
from suntrack.simulator.light import ALBEDO, SkyModel, split_light
from suntrack.simulator.losses import Losses, WiderTolerance, find_losses, sample_days, widen_tolerance
from suntrack.simulator.mean_year import MeanYear
from suntrack.simulator.outcome import Outcome
from suntrack.simulator.power import Power
from suntrack.simulator.rows import chosen_gcr, level_rows, rows_for
from suntrack.simulator.stows import wind_stows
from suntrack.simulator.strategies import configured_strategy, standard_strategies
from suntrack.simulator.tilts import TiltEnergy
from suntrack.simulator.timeline import Timeline, run_controller, run_some_days
from suntrack.weather import Weather

# Run on every day, these two would take a third of the whole time, and their yields would hardly change.
_ON_SOME_DAYS = ("monthly_azimuth", "single_axis")


@dataclass(frozen=True)
class Comparison:
    weather: Weather
    year: MeanYear
    sky: SkyModel
    albedo: float
    power: Power
    strategies: dict[str, Outcome]
    losses: Losses | None  # of `configured`
    stowed_h: float | None  # likewise; None if there is no wind, or nothing to sense it
    horizon: Horizon | None = None
    gcr: float | None = None
    decision: Decision | None = None  # None without a whole year of real weather
    wider_tolerance: WiderTolerance | None = None  # for `tracker`; None if it would save no moves

    @property
    def fixed_tilt(self) -> float:
        return float(self.strategies["fixed"].settings["monthly.tilt"][0])

    @property
    def tracker(self) -> str:
        """The strategy that is weighed against a fixed panel."""
        return tracker_to_judge(self.strategies, self.power.panel_w, self.gcr)


def simulate_year(
    weather: Weather,
    settings: Mapping[str, Any] | None = None,
    *,
    sky: SkyModel = "perez",
    albedo: float = ALBEDO,
    power: Power | None = None,
    horizon: Horizon | None = None,
    gcr: float | None = None,
    prices: Prices | None = None,
    progress: Callable[[str, float], None] = lambda _, __: None,
) -> Comparison:
    """The standard strategies at the weather's site, and `configured` if there are settings.

    With a `gcr`, here or in the settings, mounts with one axis stand in rows. `progress` is told what
    is being worked out, and the share that is done.
    """
    power, prices, gcr = power or Power.of(settings), prices or Prices(), chosen_gcr(gcr, settings)
    prices.check_panel(power.panel_w)
    progress("Finding the best tilts", 0)
    year, site = MeanYear(weather), weather.site
    light = split_light(weather, year, sky, albedo, horizon)
    still = TiltEnergy(light.in_rows(level_rows(gcr)), site.latitude)
    strategies = standard_strategies(site, still, TiltEnergy(light, site.latitude, 0, True), year, gcr)
    stows = None
    if settings is not None:
        strategies["configured"] = configured_strategy(settings, site)
        stows = wind_stows(settings, weather)

    judge = Judge(year, light, power, gcr)
    outcomes: dict[str, Outcome] = {}
    timelines: dict[str, Timeline] = {}
    steps = len(strategies) + 1 + 3 * (settings is not None)
    for done, name in enumerate(sorted(strategies, key=lambda name: name != "fixed")):
        progress(f"Running {name}", done / steps)
        own = strategies[name].settings
        if name in _ON_SOME_DAYS:
            timelines[name] = run_some_days(own, year.spans)
        else:
            timelines[name] = run_controller(own, year.spans, stows if stows and name == "configured" else ())
        outcomes[name] = judge.outcome(strategies[name], timelines[name], outcomes.get("fixed"))
    outcomes = {name: outcomes[name] for name in strategies}

    progress("Weighing them up", len(strategies) / steps)
    name = tracker_to_judge(outcomes, power.panel_w, gcr)
    tracker, rows = outcomes[name], rows_for(outcomes[name].settings, gcr)
    sample = split_light(sample_days(weather, light), year, sky, albedo, horizon).in_rows(rows)
    wider = widen_tolerance(tracker.settings, timelines[name], stows or (), year, sample)
    losses = stowed_h = decision = None
    if settings is not None:
        losses = find_losses(tracker.settings, tracker.kwh_m2, stows, year.spans, light.in_rows(rows), sample)
        stowed_h = None if stows is None else year.hours(stows)
    if year.whole and not weather.upper_bound:
        decision = decide(outcomes, *judge.by_hand(still), power.panel_w, gcr, prices)
    if power.system_losses is not None:
        fixed = outcomes["fixed"]
        power = power._replace(performance_ratio=1000 * fixed.kwh_per_w / fixed.kwh_m2)
    return Comparison(
        weather, year, sky, albedo, power, outcomes, losses, stowed_h, horizon, gcr, decision, wider
    )
