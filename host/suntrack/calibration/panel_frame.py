"""Which way is up, as the panel sees it, and what an inclinometer makes of that."""

from collections.abc import Mapping
from math import cos, radians, sin
from typing import Any

import numpy as np
from numpy.typing import NDArray

from suntrack_firmware.aiming.gravity import Gravity
from suntrack_firmware.aiming.mounts import Mount, make_mount

Vector = NDArray[np.float64]


def unit_vector(zenith: float, azimuth: float) -> Vector:
    """East, north and up."""
    zenith, azimuth = radians(zenith), radians(azimuth)
    return np.array([sin(zenith) * sin(azimuth), sin(zenith) * cos(azimuth), cos(zenith)])


def normal(mount: Mount, pan: float, tilt: float) -> Vector:
    return unit_vector(*mount.surface(pan, tilt))


def felt_up(settings: Mapping[str, Any], pan: float, tilt: float) -> Vector:
    """With z along the panel's normal, and x toward the edge that sinks as `tilt` grows.

    A quarter turn of the axis that the panel sits on lays the normal along one of its edges.
    """
    mount = make_mount(dict(settings))
    z = normal(mount, pan, tilt)
    if settings["mount.type"] == "tilt_roll":
        x = np.cross(normal(mount, pan - 90, tilt), z)
    else:
        x = normal(mount, pan, tilt + 90)
    return np.array([x[2], np.cross(z, x)[2], z[2]])


def read_angle(settings: Mapping[str, Any], name: str, up: Vector, pan: float) -> float | None:
    """The axis angle that the firmware takes from that. None if the pose hides the axis."""
    return Gravity(dict(settings)).angle(name, (float(up[0]), float(up[1]), float(up[2])), pan)


def steered_by_gravity(settings: Mapping[str, Any]) -> list[str]:
    return [
        name
        for name in ("pan", "tilt")
        if (settings.get(f"{name}.drive"), settings.get(f"{name}.feedback")) == ("motor", "inclinometer")
    ]


def reread(pose: tuple[float, float], was: Mapping[str, Any], now: Mapping[str, Any]) -> tuple[float, float]:
    """The same (pan, tilt) under other settings. An inclinometer's angle depends on the base's given lean."""
    angles = {"pan": pose[0], "tilt": pose[1]}
    for name in steered_by_gravity(was):
        angle = read_angle(now, name, felt_up(was, *pose), pose[0])
        angles[name] = angles[name] if angle is None else angle
    return angles["pan"], angles["tilt"]
