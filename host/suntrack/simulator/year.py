"""A year of every strategy, side by side."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from suntrack.simulator.light import SkyModel, split_light
from suntrack.simulator.losses import Losses, find_losses, sample_days
from suntrack.simulator.mean_year import MONTH_STARTS, MeanYear
from suntrack.simulator.power import Consumption, Power, consumption
from suntrack.simulator.stows import wind_stows
from suntrack.simulator.strategies import configured_strategy, standard_strategies
from suntrack.simulator.timeline import run_controller
from suntrack.weather import Weather
from suntrack_firmware.aiming.plans.schedule import Schedule

ALBEDO = 0.2


@dataclass(frozen=True)
class Outcome:
    """One strategy's year. Gains are over the best fixed tilt."""

    description: str
    settings: dict[str, Any]
    monthly_kwh_m2: list[float]
    kwh_m2: float
    gain_percent: float
    moves: int
    pan_travel: float  # degrees
    tilt_travel: float
    used: Consumption
    break_even_w: float | None  # the smallest panel whose gain pays for `used`; None if it gains nothing
    net_kwh: float | None  # None without the panel's watts
    net_gain_percent: float | None

    @property
    def monthly_tilt(self) -> list[float] | None:
        """In mid-month, for a strategy that runs `monthly` mode."""
        if self.settings["tracking.mode"] != "monthly":
            return None
        schedule = Schedule(self.settings)
        return [schedule.tilt(day + 14) for day in MONTH_STARTS.tolist()]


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

    @property
    def fixed_tilt(self) -> float:
        return float(self.strategies["fixed"].settings["monthly.tilt"][0])


def simulate_year(
    weather: Weather,
    settings: Mapping[str, Any] | None = None,
    *,
    sky: SkyModel = "perez",
    albedo: float = ALBEDO,
    power: Power | None = None,
    progress: Callable[[str, float], None] = lambda _, __: None,
) -> Comparison:
    """The standard strategies at the weather's site, and `configured` if there are settings.

    `progress` is told what is being worked out, and the share that is done.
    """
    power = power or Power.of(settings)
    progress("Finding the best tilts", 0)
    year = MeanYear(weather)
    light = split_light(weather, year, sky, albedo)
    strategies = standard_strategies(weather.site, light, year)
    stows = None
    if settings is not None:
        strategies["configured"] = configured_strategy(settings, weather.site)
        stows = wind_stows(settings, weather)

    outcomes: dict[str, Outcome] = {}
    steps = len(strategies) + 3 * (settings is not None)
    for done, name in enumerate(sorted(strategies, key=lambda name: name != "fixed")):
        progress(f"Running {name}", done / steps)
        description, own, motorised = strategies[name]
        timeline = run_controller(own, year.spans, stows if stows and name == "configured" else ())
        months = light.by_month(timeline.collect(light))
        total = float(months.sum())
        fixed = total if name == "fixed" else outcomes["fixed"].kwh_m2
        weight = year.run_weight(timeline.times)
        used = consumption(own, power, timeline, weight, year.days) if motorised else Consumption()
        pan, tilt = timeline.turns()
        outcomes[name] = Outcome(
            description,
            own,
            months.tolist(),
            total,
            100 * (total / fixed - 1),
            round(float(weight[timeline.moved].sum())),
            float(pan @ weight),
            float(tilt @ weight),
            used,
            *_balance(power, total, fixed, sum(used)),
        )

    losses = stowed_h = None
    if mine := outcomes.get("configured"):
        progress("Finding its losses", len(strategies) / steps)
        sample = split_light(sample_days(weather, light), year, sky, albedo)
        losses = find_losses(mine.settings, mine.kwh_m2, stows, year.spans, light, sample)
        stowed_h = None if stows is None else year.hours(stows)
    in_order = {name: outcomes[name] for name in strategies}
    return Comparison(weather, year, sky, albedo, power, in_order, losses, stowed_h)


def _balance(
    power: Power, kwh_m2: float, fixed_kwh_m2: float, used_kwh: float
) -> tuple[float | None, float | None, float | None]:
    """An outcome's `break_even_w`, `net_kwh` and `net_gain_percent`."""
    gain = kwh_m2 - fixed_kwh_m2
    break_even_w = used_kwh / power.kwh_per_watt(gain) if gain > 1e-9 * fixed_kwh_m2 else None
    if power.panel_w is None:
        return break_even_w, None, None
    net_kwh = power.panel_w * power.kwh_per_watt(kwh_m2) - used_kwh
    return break_even_w, net_kwh, 100 * (net_kwh / (power.panel_w * power.kwh_per_watt(fixed_kwh_m2)) - 1)
