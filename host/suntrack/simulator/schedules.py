"""A tilt schedule for a site: the best for its weather, or one of the papers'."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from sunmath.optimum_tilt import ali_schedule
from sunmath.tilt import abood_schedule, dust_floor, roomi_schedule
from suntrack.errors import SuntrackError
from suntrack.simulator.changes import Change, best_changes, dated, in_force
from suntrack.simulator.horizon import Horizon
from suntrack.simulator.light import ALBEDO, SkyModel, split_light
from suntrack.simulator.mean_year import MONTH_STARTS, YEAR_DAYS, MeanYear
from suntrack.simulator.tilts import TiltEnergy, energy_by_day
from suntrack.weather import Weather

Method = Literal["best", "roomi", "ali", "abood"]

_PAPERS = {"roomi": roomi_schedule, "ali": ali_schedule, "abood": abood_schedule}


@dataclass(frozen=True)
class TiltSchedule:
    """Tilts are toward the equator; a negative one faces the pole."""

    weather: Weather
    year: MeanYear
    sky: SkyModel
    albedo: float
    method: Method
    min_tilt: float
    follow_azimuth: bool
    monthly_tilt: list[float]
    monthly_kwh_m2: list[float]
    fixed_tilt: float  # the best for a panel that never moves
    fixed_kwh_m2: float
    changes: list[Change] | None = None
    changes_kwh_m2: float | None = None
    horizon: Horizon | None = None

    @property
    def kwh_m2(self) -> float:
        """What `monthly_tilt` collects."""
        return sum(self.monthly_kwh_m2)

    def gain_percent(self, kwh_m2: float) -> float:
        return 100 * (kwh_m2 / self.fixed_kwh_m2 - 1)


def find_schedule(
    weather: Weather,
    method: Method = "best",
    changes: int | None = None,
    *,
    min_tilt: float = 0.0,
    follow_azimuth: bool = False,
    sky: SkyModel = "perez",
    albedo: float = ALBEDO,
    horizon: Horizon | None = None,
) -> TiltSchedule:
    """With `changes`, also the best so many dates and tilts a year.

    `monthly_tilt` is then the best table with that many changes, which can fall only on month starts.
    """
    check_request(method, changes, min_tilt)
    latitude, year = weather.site.latitude, MeanYear(weather)
    if changes is not None and not year.whole:
        raise SuntrackError(
            f"--changes needs a whole year, and {weather.source} has {year.days:.0f} days of one: "
            "use --download, a typical year from PVGIS, or --sunshine"
        )
    light = split_light(weather, year, sky, albedo, horizon)
    still = TiltEnergy(light, latitude, min_tilt)
    energy = TiltEnergy(light, latitude, min_tilt, True) if follow_azimuth else still
    dates = dated_kwh_m2 = None
    if method != "best":
        table = [dust_floor(round(tilt, 1) + 0.0, min_tilt) for tilt in _PAPERS[method](latitude)]
    elif changes is None:
        table = energy.best_table(year)
    else:
        table = energy.tilts[in_force(best_changes(energy.by_month, max(1, changes)), 12)].tolist()
        chosen = best_changes(energy.by_day, max(1, changes))
        dated_kwh_m2 = float(energy.by_day[np.arange(YEAR_DAYS), in_force(chosen, YEAR_DAYS)].sum())
        dates = dated(chosen, energy.tilts)

    tilts, column = np.unique(np.abs(table) if follow_azimuth else table, return_inverse=True)
    by_month = np.add.reduceat(energy_by_day(light, latitude, tilts, follow_azimuth), MONTH_STARTS)
    return TiltSchedule(
        *(weather, year, sky, albedo, method, min_tilt, follow_azimuth),
        monthly_tilt=table,
        monthly_kwh_m2=by_month[np.arange(12), column].tolist(),
        fixed_tilt=still.best_fixed(),
        fixed_kwh_m2=float(still.by_month.sum(axis=0).max()),
        changes=dates,
        changes_kwh_m2=dated_kwh_m2,
        horizon=horizon,
    )


def check_request(method: str, changes: int | None, min_tilt: float) -> None:
    if method != "best" and method not in _PAPERS:
        raise SuntrackError(f"no method called {method!r}: use best, {', '.join(_PAPERS)}")
    if changes is not None and method != "best":
        raise SuntrackError(
            f"--changes searches for the best dates, and {method} has its own: drop one of them"
        )
    if changes is not None and not 0 <= changes <= YEAR_DAYS:
        raise SuntrackError(f"--changes must be from 0 to {YEAR_DAYS} a year, not {changes}")
    if not 0 <= min_tilt <= 90:
        raise SuntrackError(f"--min-tilt must be from 0 to 90, not {min_tilt:g}")
