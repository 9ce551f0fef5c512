"""How a base with two axes stands, from the axis angles at which the panel faced the sun."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from math import atan2, cos, degrees, hypot, radians, sin, sqrt
from typing import Any, NamedTuple

from suntrack.calibration.panel_frame import reread, steered_by_gravity, unit_vector
from suntrack.directions import separation
from suntrack.logs.reference import Sun, suns
from suntrack_firmware.aiming.mounts import make_mount

MIN_SPREAD = 30  # about two hours. Closer together, noise in the sightings turns into a false lean
MAX_LEAN = 45
MAX_MISS = 2.0

_MAX_MISS_WITHOUT_LEAN = 10.0
_HIGHEST_SUN = 75
_PULL = 0.03  # what a degree of lean weighs, against a degree of miss


class Sighting(NamedTuple):
    """An angle from an inclinometer is as it would read with no lean in the settings."""

    time: int
    pan: float
    tilt: float


class Alignment(NamedTuple):
    heading: float
    lean: float
    lean_azimuth: float
    found_lean: bool  # or else it was taken as given
    suns: list[Sun]
    misses: list[float]  # how far from the sun each sighting is, with this alignment
    spread: float  # the widest angle between two sightings

    @property
    def residual(self) -> float:
        return sqrt(sum(miss * miss for miss in self.misses) / len(self.misses))

    @property
    def settings(self) -> dict[str, float]:
        return base_settings(self.heading, self.lean, self.lean_azimuth)

    @property
    def doubt(self) -> str | None:
        """Why it should not be used."""
        if self.residual > (MAX_MISS if self.found_lean else _MAX_MISS_WITHOUT_LEAN) or self.lean > MAX_LEAN:
            return misfit(self.residual)
        if not self.found_lean and min(sun[0] for sun in self.suns) > _HIGHEST_SUN:
            return "a sun so near overhead says little about the heading. Add a sighting in two hours or more"
        return None


def base_settings(heading: float, lean: float, lean_azimuth: float) -> dict[str, float]:
    found = {"mount.heading": round(heading, 2), "mount.lean": round(lean, 2)}
    return found | {"mount.lean_azimuth": round(lean_azimuth, 1)}


def unleaned(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {**settings, "mount.lean": 0.0}


def misfit(residual: float) -> str:
    return (
        f"no way of standing fits the sightings (they miss by {residual:.1f}°). "
        "Drop a bad one with --forget N, use --clear if the base was moved, "
        "or check the axes with `suntrack calibrate`"
    )


def solve(sightings: Sequence[Sighting], settings: Mapping[str, Any]) -> Alignment:
    """Least squares over the firmware's own mount geometry. The settings' heading plays no part.

    Their lean is used only while the sightings are too few or too close together to give one.
    """
    from scipy.optimize import least_squares

    sky = suns([s.time for s in sightings], settings["site.latitude"], settings["site.longitude"])
    angles = (separation(*pair) for pair in combinations(sky, 2))
    spread = max((min(angle, 180 - angle) for angle in angles), default=0)  # opposite suns are one line
    lean, toward, level = settings["mount.lean"], radians(settings["mount.lean_azimuth"]), unleaned(settings)
    # As a northward and an eastward part, since a level base has no lean azimuth.
    given = lean * cos(toward), lean * sin(toward)

    def standing(unknowns: Sequence[float]) -> tuple[float, float, float]:
        heading, north, east = (*unknowns, *given)[:3]
        return float(heading % 360), hypot(north, east), degrees(atan2(east, north)) % 360

    def normals(unknowns: Sequence[float]) -> list[Sun]:
        keys = "mount.heading", "mount.lean", "mount.lean_azimuth"
        trial = {**settings, **dict(zip(keys, standing(unknowns), strict=True))}
        mount, poses = make_mount(trial), (reread(s[1:], level, trial) for s in sightings)
        return [(90 - tilt, azimuth) for tilt, azimuth in (mount.surface(*pose) for pose in poses)]

    def errors(unknowns: Sequence[float]) -> list[float]:
        pairs = zip(normals(unknowns), sky, strict=True)
        gaps = [unit_vector(90 - a[0], a[1]) - unit_vector(90 - b[0], b[1]) for a, b in pairs]
        # An inclinometer makes up for a lean about its axis, so no sighting shows one: it stays as given.
        leans = zip(unknowns[1:], given, strict=False) if steered_by_gravity(settings) else ()
        return [part for gap in gaps for part in gap] + [_PULL * radians(a - b) for a, b in leans]

    found_lean = spread >= MIN_SPREAD
    starts = ([heading, 0, 0] if found_lean else [heading] for heading in range(45, 360, 90))
    best = min((least_squares(errors, start) for start in starts), key=lambda fit: fit.cost).x
    misses = [separation(normal, sun) for normal, sun in zip(normals(best), sky, strict=True)]
    return Alignment(*standing(best), found_lean, sky, misses, spread)
