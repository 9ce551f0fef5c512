"""The skyline round a site, and how much of the sun and the sky it hides."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from suntrack.weather import Weather
from suntrack.weather.sun import Floats, reference_sun

_SECTORS, _STOREYS = 36, np.arange(0, 91, 15)  # the patches that the sky is cut into
_LOOK_S = 300  # within a longer sample, the sun is looked for this often
_BRIGHT_BAND = 6.5  # degrees: the height of the bright band in Perez's sky
_ALL_ROUND = np.arange(0.125, 360, 0.25)


class Horizon:
    """Elevations at azimuths from 0 to 360, joined by straight lines. Two at one azimuth make a wall."""

    def __init__(self, azimuth: ArrayLike, elevation: ArrayLike, source: str = "a table") -> None:
        order = np.argsort(azimuth, kind="stable")
        self.source = source
        self._azimuth = np.concatenate([np.asarray(azimuth, float)[order] + turn for turn in (-360, 0, 360)])
        self._elevation = np.tile(np.asarray(elevation, float)[order], 3)

    def elevation(self, azimuth: Floats) -> Floats:
        """Never below 0: weather knows no light from under the level horizon."""
        return np.asarray(np.maximum(np.interp(azimuth, self._azimuth, self._elevation), 0))

    def sun_seen(self, weather: Weather, rows: NDArray[np.bool_]) -> Floats:
        """The share of each of these samples' daylight in which the sun clears the skyline."""
        looks = -(-weather.step_s // _LOOK_S)
        times = weather.times[rows, None] + ((np.arange(looks) + 0.5) / looks - 0.5) * weather.step_s
        sun = reference_sun(times.ravel(), weather.site.latitude, weather.site.longitude)
        seen = np.maximum(sun.apparent_elevation, 0) >= self.elevation(sun.azimuth)
        up = (sun.apparent_elevation > 0) + 1e-9  # a file may have some beam in a sample with no sun
        return np.asarray(np.average(seen.reshape(times.shape), 1, up.reshape(times.shape)))

    @property
    def band_seen(self) -> float:
        return float(np.maximum(1 - self.elevation(_ALL_ROUND) / _BRIGHT_BAND, 0).mean())

    def hidden_sky(self, east: Floats | float, north: Floats | float, up: Floats | float) -> Floats:
        """The view factor from a surface with this unit normal to what stands above the level horizon."""
        return np.asarray(sum(np.maximum(e * east + n * north + u * up, 0) for e, n, u in self._patches))

    @cached_property
    def _patches(self) -> Floats:
        """For each hidden patch of sky, its directions summed over their solid angle, and divided by pi."""
        azimuth = np.radians(_ALL_ROUND)
        height = np.radians(np.minimum(self.elevation(_ALL_ROUND), _STOREYS[:, None]))
        level, up = np.diff([height / 2 + np.sin(2 * height) / 4, np.sin(height) ** 2 / 2], axis=1)
        slices = np.stack([level * np.sin(azimuth), level * np.cos(azimuth), up], -1) * 2 / len(azimuth)
        patches = slices.reshape(-1, len(azimuth) // _SECTORS, 3).sum(axis=1)
        return np.asarray(patches[patches.any(axis=1)])
