"""How a mount with one axis stands, from the angles at which the sun lay square to the panel, seen along it.

A sighting gives one number, and three are unknown. Some days cannot give them all: an axis that points at
the pole sees an equinox sun much the same wherever it heads. So the fit also knows how far a base is
usually out, and it reports how sure it is of each part.
"""

from collections.abc import Mapping, Sequence
from math import atan2, cos, degrees, hypot, radians, sin, sqrt
from typing import Any, NamedTuple

import numpy as np

from suntrack.calibration.alignment import MAX_LEAN, MAX_MISS, Sighting, misfit, unleaned
from suntrack.calibration.panel_frame import Vector, normal, reread, unit_vector
from suntrack.directions import compass_point
from suntrack.logs.reference import Sun, suns
from suntrack_firmware.aiming.mounts import make_mount

_SIGHTING = 0.3  # one standard deviation, as are the others
_USUALLY_OUT = np.array([20.0, 5.0, 5.0])  # the heading, the lean toward it, and the lean to its right
_FOUND = 2.0
_GOOD_ENOUGH = 1.0  # for the aim through the day
_LOWEST_SUN = 15


class HingeAlignment(NamedTuple):
    heading: float
    lean: float
    lean_azimuth: float
    unsure: dict[str, float]  # of each part, by name
    aim_unsure: float  # through the last sighting's day
    suns: list[Sun]
    misses: list[float]

    @property
    def residual(self) -> float:
        return sqrt(sum(miss * miss for miss in self.misses) / len(self.misses))

    @property
    def doubt(self) -> str | None:
        return misfit(self.residual) if self.residual > MAX_MISS or self.lean > MAX_LEAN else None

    @property
    def enough(self) -> bool:
        return self.aim_unsure <= _GOOD_ENOUGH

    @property
    def not_found(self) -> list[str]:
        return [part for part, unsure in self.unsure.items() if unsure > _FOUND]


def solve_hinge(sightings: Sequence[Sighting], settings: Mapping[str, Any]) -> HingeAlignment:
    """What the sightings leave open stays near the settings."""
    from scipy.optimize import least_squares

    site = settings["site.latitude"], settings["site.longitude"]
    sky, front = suns([s.time for s in sightings], *site), make_mount(dict(settings)).heading
    toward = radians(settings["mount.lean_azimuth"] - front)
    given = np.array([front, settings["mount.lean"] * cos(toward), settings["mount.lean"] * sin(toward)])

    def standing(unknowns: Vector) -> dict[str, float]:
        heading, ahead, right = map(float, unknowns)
        return {
            "mount.heading": heading % 360,
            "mount.lean": hypot(ahead, right),
            "mount.lean_azimuth": (front + degrees(atan2(right, ahead))) % 360,
        }

    def misses(unknowns: Vector, tilts: Sequence[float], seen: Sequence[Sun]) -> Vector:
        """How far each sun is from the plane that holds the axis and the panel's normal."""
        trial = {**settings, **standing(unknowns)}
        mount = make_mount(trial)
        edges = [normal(mount, 0, reread((0, tilt), unleaned(settings), trial)[1] + 90) for tilt in tilts]
        sines = [edge @ unit_vector(90 - sun[0], sun[1]) for edge, sun in zip(edges, seen, strict=True)]
        return np.degrees(np.arcsin(np.clip(sines, -1, 1)))

    def errors(unknowns: Vector) -> Vector:
        sighted = misses(unknowns, [s.tilt for s in sightings], sky)
        return np.concatenate([sighted / _SIGHTING, (unknowns - given) / _USUALLY_OUT])

    fit = least_squares(errors, given)
    covariance, found = np.linalg.inv(fit.jac.T @ fit.jac), standing(fit.x)
    last = sightings[-1].time
    day = [sun for sun in suns(range(last - 43200, last + 43200, 1800), *site) if sun[0] > _LOWEST_SUN] or sky
    aims = [make_mount({**settings, **found}).aim(*sun)[1] for sun in day]
    slopes = np.array([misses(fit.x + step, aims, day) - misses(fit.x, aims, day) for step in np.eye(3)])
    aim_unsure = sqrt(np.einsum("is,ij,js->s", slopes, covariance, slopes).mean())
    parts = ["the heading"] + [f"the lean to the {compass_point(front + side)}" for side in (0, 90)]
    unsure = dict(zip(parts, np.sqrt(covariance.diagonal()).tolist(), strict=True))
    missed = np.abs(fit.fun[: len(sky)] * _SIGHTING).tolist()
    heading, lean, lean_azimuth = found.values()
    return HingeAlignment(heading, lean, lean_azimuth, unsure, aim_unsure, sky, missed)
