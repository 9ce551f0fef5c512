"""Weather for the simulator's tests, and what pvlib alone says that a surface collects in it."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pvlib

from suntrack.simulator import simulate_year
from suntrack.simulator.power import Power
from suntrack.sites import Site
from suntrack.weather import read_weather
from tests.support.rig import settings_for
from tests.support.weather_files import GREENSBORO_TMY3

_COLUMNS = ("times", "ghi", "dni", "dhi", "month", "wind_m_s", "air_c")


@cache
def greensboro():
    return read_weather(GREENSBORO_TMY3)


@cache
def greensboro_year():
    """With a panel of 400 W."""
    return simulate_year(greensboro(), power=Power.of(None, panel_w=400))


def only(weather, rows):
    """Part of a year, with its coverage counted again."""
    columns = {name: getattr(weather, name) for name in _COLUMNS}
    columns = {name: None if values is None else values[rows] for name, values in columns.items()}
    coverage = np.bincount(columns["month"], minlength=13)[1:] / np.bincount(weather.month)[1:]
    return replace(weather, month_coverage=tuple(coverage.tolist()), **columns)


def tracker(site: Site, **given):
    return settings_for(site.latitude, site.longitude, **given)


@cache
def pvlib_sun(weather):
    index = pd.to_datetime(weather.times, unit="s", utc=True)
    above_air = pvlib.irradiance.get_extra_radiation(index)
    return 90 - weather.sun.apparent_elevation, weather.sun.azimuth, above_air.to_numpy()


def pvlib_kwh_m2(weather, surface_tilt, surface_azimuth, sky="perez", albedo=0.2):
    """For each sample. Perez has no answer with the sun down, so twilight is isotropic."""
    zenith, azimuth, above_air = pvlib_sun(weather)

    def watts(model):
        light = weather.dni, weather.ghi, weather.dhi, above_air
        return pvlib.irradiance.get_total_irradiance(
            surface_tilt, surface_azimuth, zenith, azimuth, *light, albedo=albedo, model=model
        )["poa_global"]

    return (
        np.where((zenith < 90) & (weather.dhi > 0), watts(sky), watts("isotropic")) * weather.step_s / 3.6e6
    )
