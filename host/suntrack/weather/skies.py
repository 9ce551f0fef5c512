"""A year without clouds: pvlib's clear sky, or one of the papers'."""

from collections.abc import Callable

import numpy as np

from sunmath.air_mass import spherical_air_mass
from sunmath.irradiance import CLEAR_SKY_MODELS, SKIES, bernard_beam, bernard_diffuse, meinel_irradiance
from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.times import DAY_S
from suntrack.userfiles.dates import Integers
from suntrack.weather.components import split_ghi
from suntrack.weather.series import TYPICAL_YEAR, Weather, local_days, month_of
from suntrack.weather.steps import check_step
from suntrack.weather.sun import Floats, chunks, reference_sun

MODEL_STEP_S = 300

_BERNARD = {"bernard" if sky == "clear" else f"bernard-{sky}": sky for sky in SKIES}
_MEINEL_BEAM_SHARE = 1 / 1.1
_ELEVATIONS = np.linspace(0, 1, 1501) ** 2 * 90 + 1e-9  # closest where the curves bend most

CLEAR_SKIES = ("ineichen", *CLEAR_SKY_MODELS, "meinel", *_BERNARD)


def clear_sky(
    site: Site, model: str = "ineichen", step_s: int = MODEL_STEP_S, year: int = TYPICAL_YEAR
) -> Weather:
    """One local year under a model from CLEAR_SKIES."""
    model = "-".join(model.lower().replace("_", " ").split())
    if model not in CLEAR_SKIES:
        raise SuntrackError(f"no clear sky called {model[:40]!r}: use one of {', '.join(CLEAR_SKIES)}")
    times = _year_of_samples(site, step_s, year)
    days = local_days(times, site.longitude)
    sun = reference_sun(times, site.latitude, site.longitude)
    up = sun.apparent_elevation > 0
    light = np.zeros((3, len(times)))
    if model == "ineichen":
        source = "pvlib's Ineichen clear sky"
        light[:, up] = _ineichen(site, sun.apparent_elevation[up], days[up], days[0], days[-1])
    else:
        sky = _BERNARD.get(model, "clear").replace("-", " ")
        source = f"the {'Bernard' if model in _BERNARD else model.title()} {sky} sky"
        light[:, up] = _from_paper(model, sun.apparent_elevation[up], times[up])
    ghi, dni, dhi = light
    weather = Weather(site, source, True, times, step_s, ghi, dni, dhi, None, month_of(days), (1.0,) * 12)
    vars(weather)["sun"] = sun  # fills the cached property
    return weather


def _year_of_samples(site: Site, step_s: int, year: int) -> Integers:
    first, last = (int(np.datetime64(f"{y}-01-01", "s").astype(np.int64)) for y in (year, year + 1))
    check_step(step_s, last - first)
    midnight = first - round(site.longitude * 240)
    start = midnight + (step_s // 2 - midnight) % step_s
    return np.arange(start, start + last - first, step_s, dtype=np.int64)


def _ineichen(site: Site, elevation: Floats, days: Integers, first: int, last: int) -> Floats:
    """As `Location.get_clearsky`, but with what changes only daily looked up once a day."""
    import pandas as pd
    from pvlib import atmosphere, clearsky, irradiance, location

    altitude = site.altitude_m
    if altitude is None:
        altitude = location.lookup_altitude(site.latitude, site.longitude)
    dates = pd.to_datetime(np.arange(first, last + 1) * DAY_S, unit="s", utc=True)
    turbidity = clearsky.lookup_linke_turbidity(dates, site.latitude, site.longitude).to_numpy()
    above_air = irradiance.get_extra_radiation(dates).to_numpy()
    light = np.empty((3, len(days)))
    for part in chunks(len(days)):
        zenith, day = 90 - elevation[part], days[part] - first
        relative = atmosphere.get_relative_airmass(zenith)
        air_mass = atmosphere.get_absolute_airmass(relative, atmosphere.alt2pres(altitude))
        sky = clearsky.ineichen(zenith, air_mass, turbidity[day], altitude, above_air[day])
        light[:, part] = [np.maximum(sky[name], 0) for name in ("ghi", "dni", "dhi")]
    return light


def _from_paper(model: str, elevation: Floats, times: Integers) -> list[Floats]:
    def curve(of_elevation: Callable[[float], float]) -> Floats:
        return np.asarray(np.interp(elevation, _ELEVATIONS, [of_elevation(e) for e in _ELEVATIONS.tolist()]))

    height = np.sin(np.radians(elevation))
    if model in CLEAR_SKY_MODELS:
        ghi = curve(lambda e: CLEAR_SKY_MODELS[model](90 - e))
        return [ghi, *split_ghi(times, ghi, height, None)]  # these models know no altitude
    if model == "meinel":
        facing = curve(lambda e: meinel_irradiance(spherical_air_mass(90 - e)))
        dni, dhi = facing * _MEINEL_BEAM_SHARE, facing * (1 - _MEINEL_BEAM_SHARE)
    else:
        dni, dhi = curve(lambda e: bernard_beam(e, _BERNARD[model])), curve(bernard_diffuse)
    return [dhi + dni * height, dni, dhi]
