"""The weather's light, split once into parts that any surface can then be held up to."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pvlib import atmosphere, irradiance

from suntrack.errors import SuntrackError
from suntrack.simulator.horizon import Horizon
from suntrack.simulator.mean_year import MONTH_STARTS, YEAR_DAYS, MeanYear, calendar_days
from suntrack.simulator.rows import Rows
from suntrack.userfiles.dates import Integers
from suntrack.weather import Weather
from suntrack.weather.sun import Floats, chunks

SkyModel = Literal["perez", "isotropic"]

ALBEDO = 0.2
USUAL_AIR_C, USUAL_WIND_M_S = 20.0, 2.0  # for weather that does not say
CELLS_ACROSS_ROW = 12  # an upright panel of 72 cells


class OnPanel(NamedTuple):
    """What reaches a surface in each sample, in kWh/m² of the mean year."""

    direct: Floats  # the beam, and outside rows the bright sky round the sun
    diffuse: Floats
    facing: Floats  # the cosine of the sun's incidence, or 0 if it is behind
    usable_direct: Floats  # what the most shaded cell gets, since that sets the current of them all

    @property
    def total(self) -> Floats:
        return self.direct + self.diffuse

    @property
    def usable(self) -> Floats:
        return self.usable_direct + self.diffuse


class Light(NamedTuple):
    """The samples that have any light. Each part is in kWh/m² of the mean year."""

    times: Integers
    day: Integers  # of the year, from 0
    east: Floats  # the unit vector to the refracted sun
    north: Floats
    up: Floats
    beam: Floats  # on a surface that faces the sun
    circumsolar: Floats  # likewise
    dome: Floats  # on a flat surface
    horizon: Floats  # on an upright one
    ground: Floats  # on one that faces down
    kwh_per_w: Floats  # what a watt, kept up through the sample, adds to the year
    air_c: Floats | float
    wind_m_s: Floats | float
    skyline: Horizon | None = None  # the parts above are already without the sun that it hides
    rows: Rows | None = None

    def on_surface(self, east: Floats | float, north: Floats | float, up: Floats | float) -> Floats:
        """What a surface with this unit normal collects in each sample: unshaded, pvlib's `poa_global`."""
        return self.on_panel(east, north, up).total

    def on_panel(self, east: Floats | float, north: Floats | float, up: Floats | float) -> OnPanel:
        facing = np.maximum(east * self.east + north * self.north + up * self.up, 0)
        sky_view, ground_view = (1 + up) / 2, (1 - up) / 2
        if self.skyline:  # hills are taken to be as bright as the ground
            hidden = self.skyline.hidden_sky(east, north, up)
            sky_view, ground_view = sky_view - hidden, ground_view + hidden
        circumsolar = self.circumsolar * facing
        sky = self.dome * sky_view + self.horizon * np.sqrt(east * east + north * north)
        sky = np.maximum(sky, -circumsolar)  # Perez's sky as a whole stops at zero
        direct, ground = self.beam * facing + circumsolar, self.ground * ground_view
        if self.rows is None:
            return OnPanel(direct, sky + ground, facing, direct)
        sunlit, ground_sunlit = self.rows.sunlit((self.east, self.north, self.up), facing)
        sky_open, ground_open = self.rows.open_views((east, north, up))
        diffuse = (sky + circumsolar) * sky_open + ground * ground_open * ground_sunlit
        beam = self.beam * facing  # the bright sky round the sun casts no sharp shadow
        worst_cell = np.maximum(1 - CELLS_ACROSS_ROW * (1 - sunlit), 0)
        return OnPanel(beam * sunlit, diffuse, facing, beam * worst_cell)

    def in_rows(self, rows: Rows | None) -> "Light":
        return self._replace(rows=rows)

    def by_day(self, energy: Floats) -> Floats:
        return np.asarray(np.bincount(self.day, energy, YEAR_DAYS), np.float64)

    def by_month(self, energy: Floats) -> Floats:
        return np.add.reduceat(self.by_day(energy), MONTH_STARTS)

    def only(self, wanted: NDArray[np.bool_] | slice) -> "Light":
        return Light._make(part[wanted] if isinstance(part, np.ndarray) else part for part in self)


def split_light(
    weather: Weather, year: MeanYear, sky: SkyModel, albedo: float, skyline: Horizon | None = None
) -> Light:
    if sky not in ("perez", "isotropic"):
        raise SuntrackError(f"no sky model called {sky!r}: use perez or isotropic")
    if not 0 <= albedo <= 1:
        raise SuntrackError(f"an albedo of {albedo:g} is impossible: use 0 to 1, like 0.2 for grass")
    if not (weather.dni.any() or weather.dhi.any()):
        raise SuntrackError(f"there is no sunlight in {weather.source}: check its GHI, DNI and DHI columns")
    lit = (weather.ghi > 0) | (weather.dni > 0) | (weather.dhi > 0)
    times, dni, dhi = weather.times[lit], weather.dni[lit], weather.dhi[lit]
    day = calendar_days(times, weather.site.longitude)
    zenith, azimuth = 90 - weather.sun.apparent_elevation[lit], weather.sun.azimuth[lit]
    diffuse = np.zeros((3, len(times)))
    diffuse[1] = dhi
    if sky == "perez":
        # Perez has no answer for twilight, which stays isotropic.
        rows = np.flatnonzero((dhi > 0) & (zenith < 90))
        above_air = np.asarray(irradiance.get_extra_radiation(np.arange(1, YEAR_DAYS + 1)))
        for part in (rows[chunk] for chunk in chunks(len(rows))):
            diffuse[:, part] = _perez_parts(zenith[part], dni[part], dhi[part], above_air[day[part]])
    kwh = year.light_weight[weather.month[lit] - 1] * (weather.step_s / 3.6e6)
    diffuse *= kwh
    circumsolar, dome, horizon = diffuse
    east, north, up = unit_vector(zenith, azimuth)
    air_c = USUAL_AIR_C if weather.air_c is None else weather.air_c[lit]
    wind_m_s = USUAL_WIND_M_S if weather.wind_m_s is None else weather.wind_m_s[lit]
    parts = dni * kwh, circumsolar, dome, horizon, weather.ghi[lit] * albedo * kwh
    light = Light(times, day, east, north, up, *parts, kwh, air_c, wind_m_s)
    return light if skyline is None else _behind(skyline, light, skyline.sun_seen(weather, lit))


def _behind(skyline: Horizon, light: Light, sun_seen: Floats) -> Light:
    shaded = light._replace(
        beam=light.beam * sun_seen,
        circumsolar=light.circumsolar * sun_seen,
        horizon=light.horizon * skyline.band_seen,
        skyline=skyline,
    )
    level, from_sky = light.on_surface(0, 0, 1), shaded._replace(ground=0 * light.ground).on_surface(0, 0, 1)
    if from_sky.sum() < 1e-6 * level.sum():
        raise SuntrackError(
            f"the horizon in {skyline.source} hides the whole sky: give its height from level"
        )
    left = np.divide(from_sky, level, out=np.ones_like(level), where=level > 0)
    return shaded._replace(ground=light.ground * left)


def unit_vector(zenith: Floats, azimuth: Floats) -> tuple[Floats, Floats, Floats]:
    """East, north and up. A surface's normal has its tilt as the zenith angle."""
    zenith, azimuth = np.radians(zenith), np.radians(azimuth)
    level = np.sin(zenith)
    return level * np.sin(azimuth), level * np.cos(azimuth), np.cos(zenith)


def _perez_parts(zenith: Floats, dni: Floats, dhi: Floats, above_air: Floats) -> list[Floats]:
    """Ask pvlib about one surface that sees all three parts, and divide that surface's view out."""
    tilt = 45
    air_mass = atmosphere.get_relative_airmass(zenith)
    parts = irradiance.perez(tilt, 0, dhi, dni, above_air, zenith, 0, air_mass, return_components=True)
    return [
        parts["poa_circumsolar"] / np.cos(np.radians(zenith - tilt)),
        parts["poa_isotropic"] * 2 / (1 + np.cos(np.radians(tilt))),
        parts["poa_horizon"] / np.sin(np.radians(tilt)),
    ]
