"""Does the light in a file keep time with the sun? It tells a wrong zone, and where stamps sit."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from suntrack.sites import Site
from suntrack.times import DAY_S
from suntrack.userfiles.dates import Integers
from suntrack.weather.record import COMPONENTS, Record
from suntrack.weather.sun import Floats, cos_zenith, declination_and_hour_angle

_SAMPLES = 60_000
_S_PER_RADIAN = DAY_S / (2 * np.pi)
_MIN_DAYS = 3


class Lag(NamedTuple):
    """What to add to the times to bring the sun into step with the light, and how far that may be off."""

    seconds: float
    doubt_s: float


def measure_lag(record: Record, step_s: int, site: Site) -> Lag | None:
    """None when the file is too short, too dark or too near a pole to tell."""
    pick = np.arange(0, len(record.times), max(1, min(len(record.times) // _SAMPLES, 3600 // step_s)))
    # Without GHI, any mix of beam and diffuse has its shape about noon.
    light = (
        record.columns["ghi"]
        if "ghi" in record.columns
        else record.columns["dhi"] + record.columns["dni"] / 2
    )
    pick = pick[~np.isnan(light[pick])]
    times, ghi = record.times[pick], light[pick]
    if np.count_nonzero(ghi > 20) < 6 or abs(site.latitude) > 85:
        return None
    declination, hour_angle = declination_and_hour_angle(times, site.longitude)
    by_shape = _lag_of_bright_days(times, ghi, declination, hour_angle, site)
    if not record.columns.keys() >= set(COMPONENTS):
        return by_shape
    beam, dni = ghi - record.columns["dhi"][pick], record.columns["dni"][pick]
    sunny = np.flatnonzero((dni > 100) & ~np.isnan(beam))
    if len(sunny) < 6:
        return by_shape
    sunny = sunny[:: len(sunny) // 1000 + 1]

    def misfit(lags: Floats) -> Floats:
        height = cos_zenith(
            site.latitude, declination[sunny], hour_angle[sunny] + lags[:, None] / _S_PER_RADIAN
        )
        return np.asarray(np.abs(beam[sunny] - dni[sunny] * height).sum(axis=1) / ghi[sunny].sum().clip(1))

    coarse = np.arange(-DAY_S / 2, DAY_S / 2, 900)
    fine = coarse[misfit(coarse).argmin()] + np.arange(-900, 901, 30)
    errors = misfit(fine)
    return Lag(float(fine[errors.argmin()]), 300) if errors.min() < 0.05 else by_shape


def _lag_of_bright_days(
    times: Integers, ghi: Floats, declination: Floats, hour_angle: Floats, site: Site
) -> Lag | None:
    """A cloudless day's light is centred on solar noon."""
    light = ghi * np.exp(1j * hour_angle)
    rough = float(np.angle(light.sum()))
    # Days are cut where the light says that midnight is, since the clock may be far out.
    days = ((times + site.longitude * 240 - rough * _S_PER_RADIAN) // DAY_S).astype(np.int64)
    days -= days.min()
    height = cos_zenith(site.latitude, declination, hour_angle - rough)

    def daily(values: NDArray[np.complex128]) -> NDArray[np.complex128]:
        return np.asarray(np.bincount(days, values.real) + 1j * np.bincount(days, values.imag))

    possible = np.bincount(days, height)
    whole = (np.abs(np.angle(daily(height * np.exp(1j * (hour_angle - rough))))) < 0.02) & (
        possible > 0.3 * possible.max()
    )
    if np.count_nonzero(whole) < _MIN_DAYS:
        return None
    clearness = np.bincount(days, ghi)[whole] / possible[whole]
    bright = clearness >= np.quantile(clearness, 0.75)
    centres = np.angle(daily(light)[whole][bright] * np.exp(-1j * rough))
    lag_s = -(rough + float(np.median(centres))) * _S_PER_RADIAN
    return Lag(lag_s, 600 + 1200 / np.sqrt(len(centres)))
