"""The same weather at a finer or a coarser step, with the same energy."""

from dataclasses import replace

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.times import spell_step
from suntrack.weather.components import MAX_DNI, beam_through_air, share_out
from suntrack.weather.series import MAX_SAMPLES, Weather, local_days, month_of
from suntrack.weather.sun import Floats, sun_height


def check_step(step_s: int, duration_s: int) -> None:
    if step_s < 1 or 3600 % step_s:
        raise SuntrackError(
            f"a step of {spell_step(step_s)} does not divide an hour: use one like 1min or 15min"
        )
    if duration_s // step_s > MAX_SAMPLES:
        raise SuntrackError(
            f"a step of {spell_step(step_s)} makes {duration_s // step_s:,} samples, and the limit is "
            f"{MAX_SAMPLES:,}: use a longer --step"
        )


def with_step(weather: Weather, step_s: int) -> Weather:
    """Subdivide or average. The new step must divide the old one, or be a multiple of it."""
    if step_s == weather.step_s:
        return weather
    check_step(step_s, len(weather.times) * weather.step_s)
    if weather.step_s % step_s == 0:
        return _subdivide(weather, step_s)
    if step_s % weather.step_s == 0:
        return _average(weather, step_s)
    raise SuntrackError(
        f"the weather has a sample every {spell_step(weather.step_s)}: --step must divide that, "
        "or be a multiple of it"
    )


def _subdivide(weather: Weather, step_s: int) -> Weather:
    """Within each old sample, light follows the sun's height, so none of the beam comes at night."""
    site, parts = weather.site, weather.step_s // step_s
    grid = weather.times[:, None] + (np.arange(parts) * step_s + step_s // 2 - weather.step_s // 2)
    times = grid.ravel()
    height = sun_height(times, site.latitude, site.longitude).reshape(grid.shape)
    dni = np.minimum(share_out(weather.dni, beam_through_air(height)), MAX_DNI) * (height > 0)
    dhi = share_out(weather.dhi, height)

    def repeated(values: Floats | None) -> Floats | None:
        return None if values is None else np.repeat(values, parts)

    return replace(
        weather,
        times=times,
        step_s=step_s,
        ghi=share_out(weather.ghi, dhi + dni * height).ravel(),
        dni=dni.ravel(),
        dhi=dhi.ravel(),
        wind_m_s=repeated(weather.wind_m_s),
        month=np.repeat(weather.month, parts),
        air_c=repeated(weather.air_c),
    )


def _average(weather: Weather, step_s: int) -> Weather:
    """Missing samples add no energy to a new one, just as they add nothing to the coverage."""
    start = weather.times[0] - weather.step_s // 2
    start -= start % step_s // weather.step_s * weather.step_s
    slots = (weather.times - start) // step_s
    firsts = np.flatnonzero(np.diff(slots, prepend=-1))
    times = start + slots[firsts] * step_s + step_s // 2
    ghi, dni, dhi = (
        np.add.reduceat(light, firsts) * (weather.step_s / step_s)
        for light in (weather.ghi, weather.dni, weather.dhi)
    )
    # The strongest wind, not the mean, is what would have stowed the panel.
    wind = None if weather.wind_m_s is None else np.maximum.reduceat(weather.wind_m_s, firsts)
    counts = np.diff(firsts, append=len(slots))
    air_c = None if weather.air_c is None else np.add.reduceat(weather.air_c, firsts) / counts
    return replace(
        weather,
        times=times,
        step_s=step_s,
        ghi=ghi,
        dni=dni,
        dhi=dhi,
        wind_m_s=wind,
        month=month_of(local_days(times, weather.site.longitude)),
        air_c=air_c,
    )
