"""Which directions a mount can face."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from pvlib.irradiance import aoi

from suntrack.weather.sun import Floats
from suntrack_firmware.aiming.mounts import equator_azimuth, make_mount

REACHED = 1.0  # degrees


def aiming_errors(settings: Mapping[str, Any], elevations: list[float], azimuths: list[float]) -> Floats:
    """The least incidence angle that the mount's limits allow for each direction."""
    mount = make_mount(dict(settings))
    poses = [mount.surface(*mount.aim(*direction)) for direction in zip(elevations, azimuths, strict=True)]
    surface_tilt, surface_azimuth = np.transpose(poses)
    return np.asarray(aoi(surface_tilt, surface_azimuth, 90 - np.array(elevations), np.array(azimuths)))


def out_of_reach(settings: Mapping[str, Any], table: list[float]) -> list[float]:
    """The tilts of a monthly table that the mount cannot take."""
    tilts, equator = sorted(set(table)), equator_azimuth(settings["site.latitude"])
    errors = aiming_errors(settings, [90 - abs(t) for t in tilts], [equator + 180 * (t < 0) for t in tilts])
    return [tilt for tilt, error in zip(tilts, errors, strict=True) if error > REACHED]
