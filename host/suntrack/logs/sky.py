"""What a tracked and a fixed panel should collect in each quarter-hour of a day, from overcast to cloudless.

The sun, the cloudless sky and Perez's diffuse light are pvlib's, as in the simulator.
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from pvlib import irradiance

from suntrack.logs.columns import QUARTER_S
from suntrack.logs.expected import Expected
from suntrack.logs.rows import Row
from suntrack.reference_panel import reference_surface
from suntrack.sites import Site
from suntrack.weather import Weather, clear_sky
from suntrack.weather.series import local_days
from suntrack.weather.sun import Floats

# The light on level ground, as a share of a cloudless sky's.
_CLEARNESS = np.array([0.01, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 1])[:, None]
# The share of the beam that is left then. It follows Erbs's diffuse fraction for a cloudless index of 0.75.
_BEAM = np.clip((_CLEARNESS - 0.35) / 0.65, 0, 1) ** 1.8
_WELL_LIT = 0.3  # the cosine of incidence above which the fixed panel can tell how clear it is
_ALBEDO = 0.2


class DayLight(NamedTuple):
    """Wh/m² in each quarter-hour with the sun up: a row for each clearness, and the last is cloudless."""

    ends: Floats  # Unix seconds
    tracked: Floats
    fixed: Floats
    well_lit: Any

    def spread(self, times: Floats, totals: Floats) -> Floats:
        """The fixed panel's running total, by quarter-hour. Between rows it has a cloudless day's shape."""
        so_far = np.concatenate([[0], np.cumsum(self.fixed[-1])])
        at_rows = np.interp(times, np.concatenate([[self.ends[0] - QUARTER_S], self.ends]), so_far)
        later = at_rows > 0
        return np.asarray(np.diff(np.interp(so_far, [0, *at_rows[later]], [0, *totals[later]])))

    def covered(self, since: float, until: float) -> Floats:
        """The share of each quarter-hour that is between two moments."""
        early, late = (np.clip((moment - self.ends) / QUARTER_S + 1, 0, 1) for moment in (since, until))
        return np.asarray(late - early)

    def gain_under(self, fixed: Floats, covered: Floats) -> float | None:
        """The tracker's gain under the cloud that lets this much light reach the fixed panel."""
        telling = np.flatnonzero(self.well_lit & (covered > 0.5))
        if not len(telling) or not fixed.any():
            return None
        levels = np.arange(len(_CLEARNESS))
        found = [np.interp(fixed[i] / covered[i], self.fixed[:, i], levels) for i in telling]
        level = np.interp(np.arange(len(fixed)), telling, found)
        weights = np.maximum(1 - np.abs(levels[:, None] - level), 0) * covered
        return float((self.tracked * weights).sum() / (self.fixed * weights).sum() - 1)


def day_light(expected: Expected, day: int, mode: str | None) -> DayLight | None:
    """For a solar day, in days since 1970. None in the polar night."""
    settings = expected.settings
    year = np.datetime64(day, "D").astype("datetime64[Y]").astype(int) + 1970
    weather = _cloudless(_site(settings), int(year))
    sun = weather.sun
    up = (local_days(weather.times, weather.site.longitude) == day) & (sun.apparent_elevation > 0)
    if not weather.ghi[up].any():
        return None
    zenith, azimuth = 90 - sun.apparent_elevation[up], sun.azimuth[up]
    ghi, dni = weather.ghi[up] * _CLEARNESS, weather.dni[up] * _BEAM
    dhi = np.maximum(ghi - dni * np.cos(np.radians(zenith)), 1e-6)
    above_air = irradiance.get_extra_radiation(day % 365.2422 + 1)

    def on(tilt: Any, facing: Any) -> Floats:
        flat = np.broadcast_arrays(tilt, facing, zenith, azimuth, dni, ghi, dhi)
        light = irradiance.get_total_irradiance(
            *(part.ravel() for part in flat), dni_extra=above_air, albedo=_ALBEDO, model="perez"
        )
        return np.asarray(np.nan_to_num(light["poa_global"]).reshape(ghi.shape) * QUARTER_S / 3600)

    poses = (expected.pose(Row(time, mode)) for time in weather.times[up].tolist())
    surfaces = np.array([expected.mount.surface(pose.pan, pose.tilt) for pose in poses])
    fixed = reference_surface(settings)
    well_lit = irradiance.aoi_projection(*fixed, zenith, azimuth) > _WELL_LIT
    return DayLight(weather.times[up] + QUARTER_S / 2, on(*surfaces.T), on(*fixed), well_lit)


def _site(settings: Mapping[str, Any]) -> Site:
    site = Site("", settings["site.latitude"], settings["site.longitude"])
    return site._replace(altitude_m=settings["site.altitude_m"])


@lru_cache(maxsize=2)
def _cloudless(site: Site, year: int) -> Weather:
    return clear_sky(site, "ineichen", QUARTER_S, year)
