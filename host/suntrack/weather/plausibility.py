"""Checks that a file's numbers can be sunlight, at this site and at these times."""

from calendar import month_name

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.weather.record import COMPONENTS, Record
from suntrack.weather.series import Weather
from suntrack.weather.sun import Floats
from suntrack.weather.timing import Lag
from suntrack.weather.units import LIGHT

_MAX_IRRADIANCE = 2000  # W/m²: the edge of a cloud can take it well past the solar constant
_MIN_IRRADIANCE = -50  # a pyranometer reads a little below zero at night
_RANGES = {"wind": (-1, 90), "temperature": (-90, 60)}  # in m/s, which PVGIS takes a little below 0, and °C
_SOLAR_CONSTANT = 1366
_MAX_MISFIT = 0.05
_NEAR_KM = 50


def blank_impossible(record: Record, path: str) -> None:
    """Turn what cannot be sunlight, wind or air into NaN."""
    for key, values in record.columns.items():
        low, high = _RANGES.get(key, (_MIN_IRRADIANCE, _MAX_IRRADIANCE))
        too_high = values > high
        if key in LIGHT and np.count_nonzero(too_high) > max(1, len(values) / 50):
            raise SuntrackError(
                f"{path} has {key.upper()} up to {np.nanmax(values):,.0f} W/m², which is not sunlight: check "
                f"--decimal, or give its unit, like --unit {key}=kJ/m2"
            )
        values[too_high | (values < low)] = np.nan
        if key != "temperature":
            np.maximum(values, 0, out=values)


def timing_warnings(lag: Lag | None, path: str, own_clock: bool) -> list[str]:
    if lag is None or abs(lag.seconds) < lag.doubt_s + 600:
        return []
    minutes = abs(round(lag.seconds / 300) * 5)
    amount = f"{minutes} min" if minutes < 90 else f"{minutes / 60:.1f} h"
    check = (
        "--tz, --stamp and the longitude's sign"
        if own_clock
        else "the time zone and longitude in its heading"
    )
    return [
        f"the light in {path} comes about {amount} {'before' if lag.seconds > 0 else 'after'} the sun does "
        f"at this site, which skews a tracker's yield: check {check}"
    ]


def closure_warnings(record: Record, height: Floats, path: str) -> list[str]:
    """GHI should be DHI + DNI·cos(zenith)."""
    if any(key not in record.columns for key in COMPONENTS):
        return []
    ghi, dni, dhi = (record.columns[key] for key in COMPONENTS)
    error = np.abs(ghi - dhi - dni * height)
    misfit = np.nansum(error) / max(ghi.sum(where=~np.isnan(error)), 1)
    if misfit <= _MAX_MISFIT:
        return []
    return [
        f"GHI in {path} is {misfit:.0%} away from DHI + DNI·cos(zenith): check the site and the times, "
        "and that DNI is measured facing the sun"
    ]


def brightness_warnings(weather: Weather, height: Floats, path: str) -> list[str]:
    """Compare each month with the light above the air."""
    months = weather.month - 1
    ground, above = np.bincount(months, weather.ghi, 12), np.bincount(months, height, 12) * _SOLAR_CONSTANT
    if above.sum() * weather.step_s < 3.6e6 and ground.sum() <= above.sum() + 50 * len(height):
        return []  # a night, or a polar winter
    clearness = ground.sum() / max(above.sum(), 1)
    if clearness < 0.005:
        raise SuntrackError(
            f"{path} has GHI of at most {weather.ghi.max():.3g} W/m², which is not daylight: if it is in "
            "another unit, give that, like --unit ghi=kW/m2"
        )
    if clearness < 0.12:
        return [
            f"{path} has only {clearness:.0%} of the light above the air: if its values are energy a "
            "step, give the unit, like --unit ghi=Wh/m2"
        ]
    excess = ground - 0.92 * above - 5 * np.bincount(months, minlength=12)
    if excess.max() <= 0:
        return []
    return [
        f"{path} has more light in {month_name[int(excess.argmax()) + 1]} than can reach level ground at "
        f"{weather.site.coordinates}: check the latitude and its sign, and that the sensor was level"
    ]


def choose_site(own: Site | None, given: Site | None, path: str) -> tuple[Site, list[str]]:
    """A file's light fits the sun only at the file's own site, so that one wins."""
    if own is None or given is None:
        site = own or given
        if site is None:
            raise SuntrackError(
                f"{path} does not say where it is from: give --site NAME, or --lat with --lon"
            )
        return site, []
    north, other = np.radians(own.latitude), np.radians(given.latitude)
    across = np.cos(north) * np.cos(other) * np.cos(np.radians(own.longitude - given.longitude))
    km = 6371 * np.arccos(np.clip(np.sin(north) * np.sin(other) + across, -1, 1))
    if km <= _NEAR_KM:
        return own._replace(name=given.name or own.name, timezone=given.timezone or own.timezone), []
    return own, [
        f"{path} is for {own.label}, {km:,.0f} km from {given.label}: the results are for the file's site"
    ]
