"""Hours of light from a file that has only daily or monthly totals."""

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.times import DAY_S
from suntrack.userfiles.dates import Integers
from suntrack.weather.components import beam_through_air, monthly_diffuse_share, spread_over_days
from suntrack.weather.plausibility import blank_impossible
from suntrack.weather.record import Record
from suntrack.weather.series import day_of_year
from suntrack.weather.sun import Floats, sun_height

_HOUR_S = 3600


def spread_totals(record: Record, site: Site, name: str) -> int:
    """Replace the rows with hours that keep each row's GHI. Returns their step."""
    from pvlib import irradiance

    days, rows = _days_of_rows(record, name)
    lengths = np.bincount(rows)
    for key in record.energy:
        record.columns[key] /= lengths * DAY_S
    blank_impossible(record, name)
    if "ghi" not in record.columns:
        raise SuntrackError(f"{name} has totals of beam and diffuse light, but not GHI: download that too")
    midnights = days * DAY_S - round(site.longitude * 240)
    times = (midnights + (_HOUR_S // 2 - midnights) % _HOUR_S)[:, None] + np.arange(0, DAY_S, _HOUR_S)
    height = sun_height(times.ravel(), site.latitude, site.longitude).reshape(times.shape)
    above_air = height.mean(axis=1) * irradiance.get_extra_radiation(day_of_year(days))
    clear_dni = beam_through_air(height)

    def by_row(daily: Floats) -> Floats:
        return np.asarray(np.maximum(np.bincount(rows, daily) / lengths, 1e-9))

    ghi, unknown = record.columns["ghi"], np.full(len(lengths), np.nan)
    model = monthly_diffuse_share if record.period == "month" else _daily_diffuse_share
    level_share = by_row((clear_dni * height).mean(axis=1)) / by_row(clear_dni.mean(axis=1))
    # DNI comes first, since it is what a tracker gains by.
    dhi = ghi - record.columns.get("dni", unknown) * level_share
    for other in (
        record.columns.get("dhi", unknown),
        ghi * model(ghi / by_row(above_air)),
    ):
        dhi = np.where(np.isnan(dhi), other, dhi)
    # The days of a month are all as clear as each other.
    weight = np.maximum(above_air, 1e-9) / by_row(above_air)[rows]
    light = spread_over_days(ghi[rows] * weight, np.clip(dhi, 0, ghi)[rows] * weight, height, clear_dni)
    # A day's mean wind would never stow a panel, so it is better unknown.
    air_c = record.columns.get("temperature", unknown)
    record.columns = {"temperature": np.repeat(air_c[rows], times.shape[1])}
    record.columns |= {key: values.ravel() for key, values in zip(("ghi", "dni", "dhi"), light, strict=True)}
    record.times = times.ravel()
    return _HOUR_S


def _days_of_rows(record: Record, name: str) -> tuple[Integers, Integers]:
    """Put the rows in order. Returns every day that they cover, since 1970, and the row that it is in."""
    dates = record.times.astype("datetime64[s]").astype(
        f"datetime64[{'M' if record.period == 'month' else 'D'}]"
    )
    starts, firsts, places = np.unique(dates, return_index=True, return_inverse=True)
    light = record.columns.get("ghi", np.zeros(len(dates)))
    if (clash := np.abs(light - light[firsts][places]) > 0).any():
        raise SuntrackError(f"{name} gives different values for {dates[clash.argmax()]}: keep one site")
    record.columns = {key: values[firsts] for key, values in record.columns.items()}
    first_days, ends = (edge.astype("datetime64[D]").astype(np.int64) for edge in (starts, starts + 1))
    rows = np.repeat(np.arange(len(starts)), ends - first_days)
    return first_days[rows] + np.arange(len(rows)) - np.searchsorted(rows, rows), rows


def _daily_diffuse_share(clearness: Floats) -> Floats:
    """Collares-Pereira and Rabl's correlation (1979) for single days."""
    curve = np.polyval([14.648, -21.865, 9.473, -2.272, 1.188], clearness)
    return np.asarray(
        np.select(
            [clearness <= 0.17, clearness < 0.75, clearness < 0.8],
            [0.99, curve, 0.632 - 0.54 * clearness],
            0.2,
        )
    )
