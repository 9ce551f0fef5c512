"""Beam and diffuse light, where a source gives only their sum or only one of them."""

import numpy as np

from suntrack.userfiles.dates import Integers
from suntrack.weather.sun import Floats

MAX_DNI = 1400.0  # what there is above the air
_LOW_SUN = float(np.cos(np.radians(87)))  # below it, dividing by the sun's height only magnifies noise
_CHUNK = 1 << 18


def split_ghi(
    times: Integers, ghi: Floats, height: Floats, altitude_m: float | None
) -> tuple[Floats, Floats]:
    """DNI and DHI by pvlib's DIRINT model, which looks at each sample's neighbours too.

    `height` is the cosine of the zenith angle. Erbs's model is simpler, but misses twice as much of a
    tracker's yield.
    """
    import pandas as pd
    from pvlib import atmosphere, irradiance

    dni = np.zeros(len(ghi))
    lit = np.flatnonzero(height > _LOW_SUN)
    for rows in np.array_split(lit, len(lit) // _CHUNK + 1) if len(lit) else []:
        index = pd.DatetimeIndex(times[rows].astype("datetime64[s]"))
        dni[rows] = irradiance.dirint(
            pd.Series(ghi[rows], index),
            pd.Series(np.degrees(np.arccos(np.minimum(height[rows], 1))), index),
            index,
            atmosphere.alt2pres(altitude_m or 0),
            use_delta_kt_prime=len(rows) > 1,
        ).fillna(0)
    return from_diffuse(ghi, np.maximum(ghi - dni * height, 0), height)


def from_diffuse(ghi: Floats, dhi: Floats, height: Floats) -> tuple[Floats, Floats]:
    """DNI and DHI that add up to GHI. What would make an impossible beam counts as diffuse."""
    dni = np.where(height > _LOW_SUN, np.clip((ghi - dhi) / np.maximum(height, _LOW_SUN), 0, MAX_DNI), 0)
    return dni, np.maximum(ghi - dni * height, 0)


def beam_through_air(height: Floats) -> Floats:
    """A clear sky's DNI by Meinel's curve, for its shape over a day."""
    return np.asarray(np.where(height > 0, 1353 * 0.7 ** (1 / (height + 0.03)) ** 0.678, 0))


def monthly_diffuse_share(clearness: Floats) -> Floats:
    """Page's correlation. `clearness` is GHI as a share of the light above the air."""
    return np.asarray(np.clip(1 - 1.13 * clearness, 0.1, 1))


def spread_over_days(
    ghi: Floats, dhi: Floats, height: Floats, clear_dni: Floats
) -> tuple[Floats, Floats, Floats]:
    """GHI, DNI and DHI, a row a day, from each day's mean GHI and DHI.

    The beam has a clear sky's shape and is at most a little stronger. The rest follows the sun's height.
    """
    strength = (ghi - dhi) / np.maximum((clear_dni * height).mean(axis=1), 1e-9)
    dni = clear_dni * np.minimum(strength, 1.25)[:, None]
    beam = dni * height
    diffuse = share_out(np.maximum(ghi - beam.mean(axis=1), 0), height)
    return beam + diffuse, dni, diffuse


def share_out(means: Floats, shape: Floats) -> Floats:
    """Rows with these means and this shape, or level where the shape is all zero."""
    level = shape.mean(axis=1, keepdims=True)
    return np.asarray(means[:, None] * np.divide(shape, level, out=np.ones_like(shape), where=level > 0))
