"""A year of average days, from twelve months of sunshine hours."""

from calendar import month_name, monthrange
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sunmath.angles import day_length_h, declination
from sunmath.optimum_tilt import month_days
from sunmath.sunshine import angstrom_mj_m2, extraterrestrial_mj_m2
from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.sunshine.coefficients import FAO, Coefficients
from suntrack.sunshine.limits import impossible_sunshine
from suntrack.times import DAY_S
from suntrack.weather.components import monthly_diffuse_share, spread_over_days
from suntrack.weather.series import TYPICAL_YEAR, Weather
from suntrack.weather.skies import MODEL_STEP_S, clear_sky
from suntrack.weather.sun import Floats


def from_sunshine(
    site: Site,
    twelve_hours: Sequence[float],
    a: float = FAO.a,
    b: float = FAO.b,
    step_s: int = MODEL_STEP_S,
) -> Weather:
    """`twelve_hours` are mean hours of sunshine a day, January first, or else each month's total."""
    Coefficients(a, b, "as given").checked()
    hours = _daily_hours(site, twelve_hours)
    clear = clear_sky(site, step_s=step_s)
    months = clear.month[:: DAY_S // step_s] - 1
    # Each day takes its month's share of sunshine, so that it never has more sunshine than daylight.
    daylight = np.array([day_length_h(site.latitude, declination(day)) for day in range(1, 366)])
    usual = np.bincount(months, daylight) / np.bincount(months)
    sunshine = daylight * (hours / np.maximum(usual, 1e-9))[months]
    total, above_air = np.array(
        [
            (angstrom_mj_m2(site.latitude, day, h, a, b), extraterrestrial_mj_m2(site.latitude, day))
            for day, h in enumerate(sunshine.tolist(), 1)
        ]
    ).T
    diffuse = total * monthly_diffuse_share(total / np.maximum(above_air, 1e-9))
    height = np.sin(np.radians(np.maximum(clear.sun.apparent_elevation, 0))).reshape(365, -1)
    ghi, dni, dhi = spread_over_days(
        total * 1e6 / DAY_S, diffuse * 1e6 / DAY_S, height, clear.dni.reshape(365, -1)
    )
    return replace(
        clear,
        source=f"monthly sunshine hours through Ångström's model (a = {a:g}, b = {b:g})",
        upper_bound=False,
        average_days=True,
        ghi=ghi.ravel(),
        dni=dni.ravel(),
        dhi=dhi.ravel(),
    )


def _daily_hours(site: Site, given: Sequence[float]) -> Floats:
    hours = np.array(given, np.float64)
    if hours.shape != (12,) or not (np.isfinite(hours) & (hours >= 0)).all():
        raise SuntrackError("sunshine needs twelve numbers of hours, January first, none of them negative")
    if np.count_nonzero(hours > 24) >= 6:
        hours /= [monthrange(TYPICAL_YEAR, month)[1] for month in range(1, 13)]
    for month, sunny in enumerate(hours, 1):
        if why := impossible_sunshine(site.latitude, month_days(month), sunny):
            raise SuntrackError(
                f"{month_name[month]} has {sunny:.1f} hours of sunshine a day, which {why} at "
                f"{site.coordinates}: check the latitude, and that January comes first"
            )
    return hours
