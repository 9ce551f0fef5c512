"""What a row of panels loses to its neighbours, in a field so wide that its edges do not count."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.weather.sun import Floats
from suntrack_firmware.aiming.mounts import equator_azimuth
from suntrack_firmware.settings import SCHEMA

Vector = tuple[Floats | float, Floats | float, Floats | float]  # east, north and up


class Rows(NamedTuple):
    gcr: float  # a row's width over the distance from one to the next
    square: tuple[float, float, float] = (0, 0, 1)  # the unit normal of the plane that the axes lie in

    def sunlit(self, sun: Vector, facing: Floats) -> tuple[Floats, Floats]:
        """The shares of the panel and the ground that the sun reaches. `facing` is its cosine on the panel.

        A row catches at most the beam that comes down between two axes, and the ground gets the rest.
        """
        caught = self.gcr * facing / np.maximum(abs(self._cosine(sun)), 1e-9)
        return 1 / np.maximum(caught, 1), np.maximum(1 - caught, 0)

    def open_views(self, normal: Vector) -> tuple[Floats, Floats]:
        """The shares that are left of a lone panel's view of the sky, and of the ground."""
        cosine = self._cosine(normal)
        return self._open(cosine), self._open(-cosine)

    def _open(self, cosine: Floats) -> Floats:
        """Hottel's crossed strings, over (1 + cosine) / 2, in a form that has no 0 / 0."""
        gcr = self.gcr
        return np.asarray(2 / (1 + gcr + np.sqrt(np.maximum(1 + gcr * gcr - 2 * gcr * cosine, 0))))

    def _cosine(self, vector: Vector) -> Floats:
        return np.asarray(sum(a * b for a, b in zip(self.square, vector, strict=True) if a))


def chosen_gcr(gcr: float | None, settings: Mapping[str, Any] | None) -> float | None:
    """The rows that the panels stand in: as given, or else those that the tracker backtracks for."""
    low, high = SCHEMA["mount.gcr"][2:]
    if gcr is not None and not low <= gcr <= high:
        raise SuntrackError(
            f"--gcr is a row's width over the rows' spacing: use {low} to {high}, not {gcr:g}"
        )
    if gcr is not None and settings and not stands_in_rows(settings):
        raise SuntrackError(f"a {settings['mount.type']} mount does not stand in rows: leave --gcr out")
    return settings["mount.gcr"] if gcr is None and settings else gcr


def stands_in_rows(settings: Mapping[str, Any]) -> bool:
    return settings["mount.type"] in ("tilt_only", "single_axis")


def level_rows(gcr: float | None) -> Rows | None:
    return None if gcr is None else Rows(gcr)


def rows_for(settings: Mapping[str, Any], gcr: float | None) -> Rows | None:
    """None for a mount that stands alone."""
    if gcr is None or not stands_in_rows(settings):
        return None
    heading = settings["mount.heading"]
    heading = np.radians(equator_azimuth(settings["site.latitude"]) if heading is None else heading)
    slope = np.radians(settings["mount.axis_tilt"])
    return Rows(gcr, (np.sin(slope) * np.sin(heading), np.sin(slope) * np.cos(heading), np.cos(slope)))
