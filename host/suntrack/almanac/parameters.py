"""One flat record of every parameter for each moment. None stands where a thing has no value at night."""

from datetime import date, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from typing import Any, Literal, NamedTuple

from sunmath import air_mass, irradiance, surface
from sunmath.angles import hour_angle, sunset_hour_angle
from sunmath.optimum_tilt import daily_energy_kwh_m2, optimum_tilt
from sunmath.sunshine import extraterrestrial_mj_m2
from sunmath.tilt import daily_tilt
from suntrack.almanac.models import PapersSun, PreciseSun, Sun, local_time
from suntrack.sites import Site
from suntrack.times import day_span, site_zone, zone_name

Model = Literal["precise", "papers"]
Sky = Literal["clear", "very-clear", "polluted"]
Record = dict[str, Any]

_MODELS: dict[str, type[PreciseSun | PapersSun]] = {"precise": PreciseSun, "papers": PapersSun}
_FURTHEST_CLOCK_H = 3.5  # no country's clocks are further from its sun than western China's


class Surface(NamedTuple):
    surface_tilt: float
    surface_azimuth: float
    length: float = 1.0  # up the slope; the row spacing comes in the same unit


def local_zone(site: Site, moment: datetime | None = None) -> tzinfo:
    """The zone that sets the site's day: its real one. At sea, the moment's if that could be a ship's."""
    offset = moment.utcoffset() if moment else None
    if offset and not (site.timezone or zone_name(site)):  # UTC says nothing about where one is
        ahead_h = offset / timedelta(hours=1) - site.longitude / 15
        if abs((ahead_h + 12) % 24 - 12) <= _FURTHEST_CLOCK_H:  # a whole day apart across the date line
            return timezone(offset)
    return site_zone(site)


class Almanac:
    """`sky` is for Bernard's model. `height` is the post whose shadow is given."""

    def __init__(
        self,
        site: Site,
        zone: tzinfo | None = None,
        model: Model = "precise",
        sky: Sky = "clear",
        panel: Surface | None = None,
        height: float = 1.0,
    ) -> None:
        self._site, self._zone = site, zone or site_zone(site)
        self._sun = _MODELS[model](site, self._zone)
        self._sky, self._panel, self._height = sky, panel, height
        self._daylight = cache(self._sun.daylight)

    def moment(self, unix_time: float) -> Record:
        local = local_time(unix_time, self._zone)
        day = local.timetuple().tm_yday
        sun = self._sun.at(unix_time)
        record = {"time": self._iso(unix_time), "day_of_year": day}
        record |= _position(sun) | self._day(local.date(), day) | self._light(sun, day) | self._shade(sun)
        return {key: round(x, 5) + 0.0 if isinstance(x, float) else x for key, x in record.items()}

    def day(self, day: date, step_s: int = 3600) -> list[Record]:
        """From local midnight to the next."""
        return [self.moment(unix_time) for unix_time in range(*day_span(day, self._zone), step_s)]

    def year(self, year: int, clock: time | None = None) -> list[Record]:
        """Each day at this local time, or else at solar noon."""
        days = map(date.fromordinal, range(date(year, 1, 1).toordinal(), date(year + 1, 1, 1).toordinal()))
        if clock is None:
            return [self.moment(self._daylight(day).noon) for day in days]
        return [self.moment(datetime.combine(day, clock, self._zone).timestamp()) for day in days]

    def _iso(self, unix_time: float | None) -> str | None:
        return None if unix_time is None else local_time(round(unix_time), self._zone).isoformat()

    def _day(self, today: date, day: int) -> Record:
        latitude, daylight = self._site.latitude, self._daylight(today)
        noon = self._sun.at(daylight.noon)
        ali_tilt = optimum_tilt(latitude, range(day, day + 1), self._sky)
        return {
            "sunrise": self._iso(daylight.sunrise),
            "solar_noon": self._iso(daylight.noon),
            "sunset": self._iso(daylight.sunset),
            "day_length_h": daylight.length_h,
            "sunset_hour_angle": sunset_hour_angle(latitude, noon.declination),
            "noon_elevation": noon.elevation,
            "daily_tilt": daily_tilt(latitude, day),
            "ali_tilt": ali_tilt,
            "ali_kwh_m2": daily_energy_kwh_m2(latitude, day, ali_tilt, self._sky),
            "extraterrestrial_mj_m2": extraterrestrial_mj_m2(latitude, day),
        }

    def _light(self, sun: Sun, day: int) -> Record:
        elevation = sun.apparent_elevation
        zenith, is_up = 90 - elevation, elevation > 0
        shell = air_mass.spherical_air_mass(zenith)
        return {
            "air_mass": air_mass.kasten_young_air_mass(zenith) if is_up else None,
            "plane_air_mass": air_mass.plane_air_mass(zenith) if is_up else None,
            "spherical_air_mass": shell if is_up else None,
            "extraterrestrial_w_m2": irradiance.extraterrestrial_irradiance(day),
            **{
                f"{name.replace('-', '_')}_ghi_w_m2": model(zenith)
                for name, model in irradiance.CLEAR_SKY_MODELS.items()
            },
            "meinel_w_m2": irradiance.meinel_irradiance(shell) if is_up else 0.0,
            "bernard_dni_w_m2": irradiance.bernard_beam(elevation, self._sky),
            "bernard_dhi_w_m2": irradiance.bernard_diffuse(elevation),
            "bernard_ghi_w_m2": irradiance.bernard_ghi(elevation, self._sky),
        }

    def _shade(self, sun: Sun) -> Record:
        elevation, is_up = sun.apparent_elevation, sun.apparent_elevation > 0
        record: Record = {"shadow_length": surface.shadow_length(elevation, self._height) if is_up else None}
        if self._panel is None:
            return record
        tilt, facing, length = self._panel
        incidence = surface.incidence_angle(elevation, sun.azimuth, tilt, facing)
        return record | {
            "surface_tilt": tilt,
            "surface_azimuth": facing,
            "incidence": incidence,
            "beam_ratio": surface.beam_ratio(elevation, incidence),
            "bernard_surface_w_m2": irradiance.bernard_tilted(elevation, incidence, tilt, self._sky),
            "row_spacing": surface.row_spacing(elevation, sun.azimuth, tilt, facing, length)
            if is_up
            else None,
        }


def _position(sun: Sun) -> Record:
    return {
        "elevation": sun.elevation,
        "apparent_elevation": sun.apparent_elevation,
        "zenith": 90 - sun.elevation,
        "azimuth": sun.azimuth,
        "declination": sun.declination,
        "equation_of_time_min": sun.equation_of_time_min,
        "solar_time_h": sun.solar_time_h,
        "hour_angle": hour_angle(sun.solar_time_h),
    }
