"""The independent sun that trackers are judged against: pvlib's SPA."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

_DELTA_T_S = 69
_PRESSURE_MBAR, _TEMPERATURE_C, _HORIZON_REFRACTION = 1013.25, 12, 0.5667  # spa_python's defaults
_PARALLAX = 8.794 / 3600
_NODE_S = 6 * 3600
_FEW = 2000
_CHUNK = 1 << 14  # long series are worked through in pieces whose arrays stay in the processor's cache


class Sun(NamedTuple):
    elevation: Floats
    apparent_elevation: Floats  # with refraction
    azimuth: Floats


class _Almanac:
    """SPA's slow quantities, at the six-hourly nodes either side of some times."""

    def __init__(self, nodes: Floats) -> None:
        from pvlib import spa

        sidereal, ascension, declination = spa.solar_position(nodes, 0, 0, 0, 0, 0, _DELTA_T_S, 0, sst=True)
        # With the Earth's steady turn taken out, what is left is the equation of time, which is slow.
        self._ahead = (sidereal - ascension - _mean_hour_angle(nodes) + 180) % 360 - 180
        self._nodes, self._declination = nodes, np.radians(declination)

    def at(self, seconds: NDArray[Any], longitude: float) -> tuple[Floats, Floats]:
        hour_angle = _mean_hour_angle(seconds) + np.interp(seconds, self._nodes, self._ahead) + longitude
        return np.interp(seconds, self._nodes, self._declination), np.radians(hour_angle)


def reference_sun(times: ArrayLike, latitude: float, longitude: float) -> Sun:
    """The sun at Unix seconds, in any order.

    Few or sparse times get SPA itself. A long, dense series gets SPA's declination and hour angle
    every six hours, interpolated, which is within 0.001 degree of it.
    """
    seconds = np.atleast_1d(np.asarray(times))
    nodes = _nodes(seconds)
    almanac = _Almanac(nodes) if len(seconds) > max(_FEW, 3 * len(nodes)) else None
    angles = np.empty((3, len(seconds)))
    for part in chunks(len(seconds)):
        if almanac:
            angles[:, part] = _seen_from(latitude, *almanac.at(seconds[part], longitude))
        else:
            angles[:, part] = _exact(seconds[part].astype(np.float64), latitude, longitude)
    return Sun(*angles)


def chunks(length: int) -> Iterator[slice]:
    return (slice(start, start + _CHUNK) for start in range(0, length, _CHUNK))


def declination_and_hour_angle(times: ArrayLike, longitude: float) -> tuple[Floats, Floats]:
    """In radians, seen from the Earth's centre. The hour angle is 0 at solar noon, and grows westward."""
    seconds = np.asarray(times)
    return _Almanac(_nodes(seconds)).at(seconds, longitude)


def cos_zenith(latitude: float, declination: Floats, hour_angle: Floats) -> Floats:
    """The sun's height from `declination_and_hour_angle`, and 0 at night."""
    north = np.radians(latitude)
    height = np.sin(north) * np.sin(declination) + np.cos(north) * np.cos(declination) * np.cos(hour_angle)
    return np.asarray(np.maximum(height, 0))


def sun_height(times: ArrayLike, latitude: float, longitude: float) -> Floats:
    """The cosine of the zenith angle, and 0 at night: quicker and leaner than the whole sun."""
    seconds = np.asarray(times)
    almanac, height = _Almanac(_nodes(seconds)), np.empty(len(seconds))
    for part in chunks(len(seconds)):
        height[part] = cos_zenith(latitude, *almanac.at(seconds[part], longitude))
    return height


def _mean_hour_angle(seconds: NDArray[Any]) -> Floats:
    return np.asarray(seconds % 86400 / 240 - 180)


def _nodes(seconds: NDArray[Any]) -> Floats:
    cells = seconds // _NODE_S
    cells = np.append(cells[:1], cells[1:][cells[1:] != cells[:-1]])
    return np.asarray(np.union1d(cells, cells + 1) * _NODE_S, np.float64)


def _exact(seconds: Floats, latitude: float, longitude: float) -> Sun:
    from pvlib import spa

    _, _, apparent, elevation, azimuth, _ = spa.solar_position(
        seconds, latitude, longitude, 0, _PRESSURE_MBAR, _TEMPERATURE_C, _DELTA_T_S, _HORIZON_REFRACTION
    )
    return Sun(elevation, apparent, azimuth)


def _seen_from(latitude: float, declination: Floats, hour_angle: Floats) -> Sun:
    from pvlib import spa

    sin_lat, cos_lat = np.sin(np.radians(latitude)), np.cos(np.radians(latitude))
    polar, equatorial = np.sin(declination), np.cos(declination)
    meridian, west = equatorial * np.cos(hour_angle), equatorial * np.sin(hour_angle)
    south = sin_lat * meridian - cos_lat * polar
    level = np.sqrt(south * south + west * west)
    elevation = np.degrees(np.arctan2(sin_lat * polar + cos_lat * meridian, level)) - _PARALLAX * level
    lift = spa.atmospheric_refraction_correction(
        _PRESSURE_MBAR, _TEMPERATURE_C, elevation, _HORIZON_REFRACTION
    )
    return Sun(elevation, elevation + lift, (np.degrees(np.arctan2(west, south)) + 180) % 360)
