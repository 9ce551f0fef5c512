"""A year of every strategy, side by side."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.simulator.changes import Change, best_changes, dated, in_force
from suntrack.simulator.decision import Decision, Prices, decide, tracker_to_judge
from suntrack.simulator.horizon import Horizon
from suntrack.simulator.light import ALBEDO, Light, SkyModel, split_light
from suntrack.simulator.losses import Losses, WiderTolerance, find_losses, sample_days, widen_tolerance
from suntrack.simulator.mean_year import YEAR_DAYS, MeanYear
from suntrack.simulator.outcome import Outcome
from suntrack.simulator.panel import Panel
from suntrack.simulator.power import Consumption, Power, consumption
from suntrack.simulator.rows import Rows, chosen_gcr, rows_for
from suntrack.simulator.stows import wind_stows
from suntrack.simulator.strategies import Strategy, configured_strategy, standard_strategies
from suntrack.simulator.tilts import TiltEnergy, northward
from suntrack.simulator.timeline import Timeline, run_controller, run_some_days
from suntrack.weather import Weather

_CHANGES_BY_HAND = 2
# Run on every day, these two would take a third of the time, and their yields would hardly change.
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
    level_rows = light.in_rows(Rows(gcr) if gcr else None)
    still = TiltEnergy(level_rows, site.latitude)
    strategies = standard_strategies(site, still, TiltEnergy(light, site.latitude, 0, True), year, gcr)
    stows = None
    if settings is not None:
        strategies["configured"] = configured_strategy(settings, site)
        stows = wind_stows(settings, weather)

    judge = _Judge(year, light, power, gcr)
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
        decision = decide(outcomes, *judge.by_hand(still, level_rows), power.panel_w, gcr, prices)
    if power.system_losses is not None:
        fixed = outcomes["fixed"]
        power = power._replace(performance_ratio=1000 * fixed.kwh_per_w / fixed.kwh_m2)
    return Comparison(
        weather, year, sky, albedo, power, outcomes, losses, stowed_h, horizon, gcr, decision, wider
    )


class _Judge:
    """Turns poses into light and electricity."""

    def __init__(self, year: MeanYear, light: Light, power: Power, gcr: float | None) -> None:
        self._year, self._light, self._power, self._gcr = year, light, power, gcr
        self._panel = Panel(light)

    def outcome(self, strategy: Strategy, timeline: Timeline, fixed: Outcome | None) -> Outcome:
        """`fixed` is None for the fixed panel itself."""
        year, power, (description, settings, motorised) = self._year, self._power, strategy
        on_panel = timeline.collect(self._light.in_rows(rows_for(settings, self._gcr)))
        months = self._light.by_month(on_panel.total)
        kwh_m2, dc_kwh_per_w = float(months.sum()), self._panel.dc_kwh(on_panel)
        per_w = power.delivered_kwh(kwh_m2, dc_kwh_per_w)
        fixed_kwh_m2, fixed_per_w = (fixed.kwh_m2, fixed.kwh_per_w) if fixed else (kwh_m2, per_w)
        if fixed_per_w <= 0:
            raise SuntrackError("no light reaches the panel: check the weather and the horizon")
        weight = year.run_weight(timeline.times)
        used = consumption(settings, power, timeline, weight, year.days) if motorised else Consumption()
        net_kwh = power.panel_w and power.panel_w * per_w - sum(used)
        pan, tilt = timeline.turns()
        return Outcome(
            description,
            settings,
            months.tolist(),
            kwh_m2,
            gain_percent=100 * (kwh_m2 / fixed_kwh_m2 - 1),
            moves=timeline.moves(year),
            pan_travel=float(pan @ weight),
            tilt_travel=float(tilt @ weight),
            used=used,
            break_even_w=sum(used) / (per_w - fixed_per_w) if per_w > fixed_per_w * (1 + 1e-9) else None,
            net_kwh=net_kwh,
            net_gain_percent=power.panel_w and 100 * ((per_w - sum(used) / power.panel_w) / fixed_per_w - 1),
            dc_kwh=power.panel_w and power.panel_w * dc_kwh_per_w,
            kwh_per_w=per_w,
        )

    def by_hand(self, energy: TiltEnergy, light: Light) -> tuple[list[Change], float]:
        """The best dates and tilts, and what each watt of panel delivers with them."""
        changes = best_changes(energy.by_day, _CHANGES_BY_HAND)
        tilt = np.radians(energy.tilts[in_force(changes, YEAR_DAYS)])[light.day]
        on_panel = light.on_panel(0, northward(energy.latitude) * np.sin(tilt), np.cos(tilt))
        per_w = self._power.delivered_kwh(float(on_panel.total.sum()), self._panel.dc_kwh(on_panel))
        return dated(changes, energy.tilts), per_w
