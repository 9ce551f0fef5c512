"""How far a panel is from where it should be, by pvlib's sun and with none of the firmware's geometry."""

import numpy as np
import pandas as pd
from pvlib.atmosphere import get_relative_airmass

from tests.support.leaning_base import Base, angle_between, true_suns, vector


def misses(settings, mode, limits, park, times, poses, slack):
    """In degrees, for each pose. Zero where the settings leave it open, as around sunrise."""
    latitude, longitude = settings["site.latitude"], settings["site.longitude"]
    suns = true_suns(times, latitude, longitude)
    elevation = np.degrees(np.arcsin(suns[:, 2]))
    margin = 2 * settings["tracking.tolerance"] + 1 + slack
    day, night = elevation > margin, elevation < -margin
    if settings["tracking.max_air_mass"]:
        day &= (
            get_relative_airmass(90 - np.maximum(elevation - margin, 0)) < settings["tracking.max_air_mass"]
        )
    aims = suns
    if mode == "monthly":
        aims, settled = _monthly_aims(settings, times, suns, 240 * slack)
        if not (settings["monthly.park"] or settings["monthly.follow_azimuth"]):
            day, night = settled, np.zeros_like(night)
        day &= settled
    result = np.where(night, np.abs(poses - park).max(1), 0.0)
    gcr = settings["mount.gcr"] if mode == "live" else None
    result[day] = _beyond_best(settings, limits, aims[day], poses[day], gcr)
    return result


def _monthly_aims(settings, times, suns, doubt_s):
    """The directions to face, and whether the month is beyond doubt."""
    solar = times + 240 * settings["site.longitude"]
    early, late = (pd.to_datetime(solar + sign * (doubt_s + 60), unit="s").month for sign in (-1, 1))
    tilts = np.array(settings["monthly.tilt"])[early - 1]
    if settings["monthly.follow_azimuth"]:
        return vector(90 - abs(tilts), np.degrees(np.arctan2(suns[:, 0], suns[:, 1]))), early == late
    return vector(90 - tilts, 0 * tilts + _equator(settings)), early == late


def _beyond_best(settings, limits, aims, poses, gcr):
    """How much better the mount could face each direction."""
    heading = _equator(settings) if settings["mount.heading"] is None else settings["mount.heading"]
    base = Base(heading, settings["mount.lean"], settings["mount.lean_azimuth"])
    aims = aims @ np.array([base.normal(90, 90), base.normal(0, 90), base.normal(0, 0)]).T
    (pan_low, pan_high), tilt_limits = limits
    if pan_low == pan_high:
        best, ideal, share = _best_tilts(settings, aims, np.zeros(1), *tilt_limits)
        backtracking = np.cos(np.radians(ideal[:, 0])) < gcr + 0.1 if gcr else False
        # With the sun behind it, the two limits are nearly as good as each other.
        worse = abs((ideal - poses[:, 1:] + 180) % 360 - 180) - abs((ideal - best + 180) % 360 - 180)
        return np.where(
            backtracking, 0, (worse * share)[:, 0] / np.where(np.isclose(best, ideal), 1, 2)[:, 0]
        )
    result = angle_between(_normals(settings, *poses.T), aims)
    off = result > settings["tracking.tolerance"]
    pans = np.linspace(pan_low, pan_high, 91)
    tilts = _best_tilts(settings, aims[off], pans, *tilt_limits)[0]
    cosines = np.einsum("ijk,ik->ij", _normals(settings, pans, tilts), aims[off])
    result[off] -= np.degrees(np.arccos(cosines.max(1).clip(-1, 1)))
    return result


def _best_tilts(settings, aims, pans, low, high):
    """For each aim and pan: the best tilt, the same with no limits, and how much the tilt matters.

    Whatever the mount, the cosine of incidence is a sinusoid in the tilt, which three samples fix.
    """
    flat, forward, back = (aims @ _normals(settings, pans, tilt).T for tilt in (0, 90, -90))
    sine, cosine = (forward - back) / 2, flat - (forward + back) / 2
    ideal, middle = np.degrees(np.arctan2(sine, cosine)), (low + high) / 2
    return (middle + (ideal - middle + 180) % 360 - 180).clip(low, high), ideal, np.hypot(sine, cosine)


def _normals(settings, pan, tilt):
    """Right, ahead and up, as the base sees it."""
    kind = settings["mount.type"]
    pan, tilt = np.broadcast_arrays(np.radians(pan), np.radians(tilt))
    if kind == "single_axis":
        kind, pan, tilt = "tilt_roll", tilt, 0 * tilt + np.radians(settings["mount.axis_tilt"])
    if kind == "tilt_roll":
        parts = np.sin(pan), np.cos(pan) * np.sin(tilt), np.cos(pan) * np.cos(tilt)
    elif kind == "roll_tilt":
        parts = np.sin(pan) * np.cos(tilt), np.sin(tilt), np.cos(pan) * np.cos(tilt)
    else:
        parts = np.sin(pan) * np.sin(tilt), np.cos(pan) * np.sin(tilt), np.cos(tilt)
    return np.stack(parts, -1)


def _equator(settings):
    return 180 if settings["site.latitude"] >= 0 else 0
