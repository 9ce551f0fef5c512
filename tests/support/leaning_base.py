"""A base that is turned and leans, built from rotation matrices and not from the firmware's geometry."""

import numpy as np
import pandas as pd
from pvlib.solarposition import spa_python
from scipy.spatial.transform import Rotation


def vector(elevation, azimuth):
    """East, north and up."""
    elevation, azimuth = np.radians(elevation), np.radians(azimuth)
    return np.array(
        [np.cos(elevation) * np.sin(azimuth), np.cos(elevation) * np.cos(azimuth), np.sin(elevation)]
    ).T


def true_suns(times, latitude=33.31, longitude=44.36):
    sun = spa_python(pd.to_datetime(times, unit="s", utc=True), latitude, longitude, delta_t=69)
    return vector(sun["apparent_elevation"].to_numpy(), sun["azimuth"].to_numpy())


def angle_between(one, other):
    return np.degrees(np.arctan2(np.linalg.norm(np.cross(one, other), axis=-1), np.sum(one * other, axis=-1)))


class Base:
    def __init__(self, heading, lean, lean_azimuth):
        tip = Rotation.from_rotvec(lean * vector(0, lean_azimuth - 90), degrees=True)
        self._rotation = tip * Rotation.from_euler("z", -heading, degrees=True)

    def normal(self, pan, tilt):
        return self._rotation.apply(vector(90 - np.asarray(tilt), pan))

    def axes(self, direction):
        """The pan, within 90 degrees of the front, and the tilt that face a direction."""
        right, ahead, up = self._rotation.inv().apply(direction)
        pan, tilt = np.degrees(np.arctan2(right, ahead)), np.degrees(np.arccos(up))
        return (
            (float(pan), float(tilt)) if abs(pan) <= 90 else (float(pan - 180 * np.sign(pan)), float(-tilt))
        )

    def level_axes(self, kind, direction, axis_tilt=0):
        """The (pan, tilt) of any other mount that face a direction best."""
        sloped = self._rotation * Rotation.from_euler("x", -axis_tilt, degrees=True)
        right, ahead, up = sloped.inv().apply(direction)
        pan, tilt = {
            "single_axis": (0, np.arctan2(right, up)),
            "tilt_only": (0, np.arctan2(ahead, up)),
            "tilt_roll": (np.arcsin(right), np.arctan2(ahead, up)),
            "roll_tilt": (np.arctan2(right, up), np.arcsin(ahead)),
        }[kind]
        return float(np.degrees(pan)), float(np.degrees(tilt))
