"""Checks that a file's numbers can be sunlight, at this site and at these times."""

from calendar import month_name

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.weather.record import LIGHT, Record
from suntrack.weather.series import Weather
from suntrack.weather.sun import Floats
from suntrack.weather.timing import Lag

_MAX_IRRADIANCE = 2000  # W/m²: the edge of a cloud can take it well past the solar constant
_MIN_IRRADIANCE = -50  # a pyranometer reads a little below zero at night
_RANGES = {"wind": (0, 90), "air": (-90, 60), "albedo": (0.01, 0.99)}  # m/s, °C, and a share
_NO_VALUE_CODES = (6999, 7999, 9999, 99999, 999999, 9999.9, 9999.99, 32767, 65535)
_SOLAR_CONSTANT = 1366
_MAX_MISFIT = 0.05
_NEAR_KM = 50


def blank_impossible(record: Record, path: str) -> None:
    """Turn codes for "no value", and what cannot be sunlight or wind, into NaN."""
    for key, values in record.columns.items():
        if key not in record.joules:
            values[np.isin(values, _NO_VALUE_CODES)] = np.nan
        low, high = _RANGES.get(key, (_MIN_IRRADIANCE, _MAX_IRRADIANCE))
        too_high = values > high
        if key in LIGHT and np.count_nonzero(too_high) > max(1, len(values) / 50):
            raise SuntrackError(
                f"{path} has {key.upper()} up to {np.nanmax(values):,.0f} W/m², which is not sunlight: check "
                f"--decimal, or put the unit in the heading, like `{key} (kJ/m2)`"
            )
        values[too_high | (values < low)] = np.nan
        if key in LIGHT:
            np.maximum(values, 0, out=values)


def timing_warnings(lag: Lag | None, path: str, own_table: bool) -> list[str]:
    if lag is None or abs(lag.seconds) < lag.doubt_s + 600:
        return []
    minutes = abs(round(lag.seconds / 300) * 5)
    amount = f"{minutes} min" if minutes < 90 else f"{minutes / 60:.1f} h"
    check = (
        "--tz, --stamp and the longitude's sign"
        if own_table
        else "the time zone and longitude in its heading"
    )
    return [
        f"the light in {path} comes about {amount} {'before' if lag.seconds > 0 else 'after'} the sun does "
        f"at this site, which skews a tracker's yield: check {check}"
    ]


def closure_warnings(record: Record, height: Floats, path: str) -> list[str]:
    """GHI should be DHI + DNI·cos(zenith)."""
    if any(key not in record.columns for key in LIGHT):
        return []
    ghi, dni, dhi = (record.columns[key] for key in LIGHT)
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
            "another unit, put that in the heading, like `ghi (kW/m2)`"
        )
    if clearness < 0.12:
        return [
            f"{path} has only {clearness:.0%} of the light above the air: if its values are energy a "
            "step, put the unit in the heading, like `ghi (Wh/m2)`"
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
