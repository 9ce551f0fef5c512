"""What every tilt would collect on every day of the year, and the best tilts that follow from it.

A tilt is toward the equator; a negative one faces the pole.
"""

from collections.abc import Sequence

import numpy as np

from sunmath.optimum_tilt import ali_schedule
from suntrack.simulator.light import Light
from suntrack.simulator.mean_year import MONTH_STARTS, YEAR_DAYS, MeanYear
from suntrack.weather.sun import Floats

SEASONS = ((11, 0, 1), (2, 3, 4), (5, 6, 7), (8, 9, 10))  # Ali's, as months from 0
MONTH_BY_MONTH = tuple((month,) for month in range(12))


class TiltEnergy:
    """Whole degrees no flatter than `min_tilt`, on a panel whose pan may follow the sun."""

    def __init__(
        self, light: Light, latitude: float, min_tilt: float = 0.0, follow_azimuth: bool = False
    ) -> None:
        steep = np.unique(np.maximum(np.arange(91, dtype=np.float64), min_tilt))
        tilts: Floats = steep if follow_azimuth else np.concatenate([-steep[steep > 0][::-1], steep])
        # Descending, so that of two equal tilts the one that faces the equator is found first.
        self.tilts = tilts[::-1]
        self.by_day = energy_by_day(light, latitude, tilts, follow_azimuth)[:, ::-1]
        self.by_month: Floats = np.add.reduceat(self.by_day, MONTH_STARTS)
        self.latitude = latitude

    def best_fixed(self) -> float:
        return float(self.tilts[self.by_month.sum(axis=0).argmax()])

    def best_table(self, year: MeanYear, groups: Sequence[Sequence[int]] = MONTH_BY_MONTH) -> list[float]:
        """Twelve tilts, one for each group of months.

        Where the weather has nothing to say, it is Ali's tilt. In polar night the panel stays as it was.
        """
        ali = np.array(ali_schedule(self.latitude))
        table = np.full(12, np.nan)
        for group in map(list, groups):
            energy = self.by_month[group].sum(axis=0)
            if year.absent[group].all():
                table[group] = self.tilts[np.abs(self.tilts - ali[group].mean()).argmin()]
            elif energy.any():
                table[group] = self.tilts[energy.argmax()]
        for month in (*range(12), *range(12)):
            if np.isnan(table[month]):
                table[month] = table[month - 1]
        return [float(tilt) for tilt in np.nan_to_num(table, nan=90)]


def energy_by_day(light: Light, latitude: float, tilts: Floats, follow_azimuth: bool) -> Floats:
    """kWh/m² for each day (rows) and each of the ascending tilts (columns).

    Every part of the light is a constant, a cosine or a sine of the tilt, for as long as the sun is in
    front of the panel. So one pass that sums those three per day serves all the tilts. Shade follows no
    such rule. In rows, this is the light that the cells can use.
    """
    if light.skyline or light.rows:
        return _tilt_by_tilt(light, latitude, tilts, follow_azimuth)
    ahead = np.sqrt(1 - light.up**2) if follow_azimuth else light.north * northward(latitude)
    light = light._replace(east=np.zeros_like(ahead), north=ahead)
    cos, sin = np.cos(np.radians(tilts)), np.sin(np.radians(tilts))

    # Perez's sky can dip below zero, where it is cut off. That is no sinusoid, but it is rare.
    dips = np.minimum(light.dome, light.dome / 2) + np.minimum(light.horizon, 0) < 0
    rare, light = light.only(dips), light.only(~dips) if dips.any() else light
    energy = _tilt_by_tilt(rare, -90, tilts, False)  # its sun has been turned to the north

    for part, view in ((light.dome, (1 + cos) / 2), (light.horizon, abs(sin)), (light.ground, (1 - cos) / 2)):
        energy += np.outer(light.by_day(part), view)

    square_on = np.degrees(np.arctan2(light.north, light.up))
    width = len(tilts) + 1
    enters, leaves = (light.day * width + np.searchsorted(tilts, square_on + side) for side in (-90, 90))
    for toward, view in ((light.up, cos), (light.north, sin)):
        direct = (light.beam + light.circumsolar) * toward
        steps = np.bincount(enters, direct, YEAR_DAYS * width) - np.bincount(
            leaves, direct, YEAR_DAYS * width
        )
        energy += steps.reshape(YEAR_DAYS, width).cumsum(axis=1)[:, :-1] * view
    return energy


def northward(latitude: float) -> int:
    """The northward part of the way to the equator."""
    return -1 if latitude >= 0 else 1


def _tilt_by_tilt(light: Light, latitude: float, tilts: Floats, follow_azimuth: bool) -> Floats:
    azimuth = np.arctan2(light.east, light.north)
    east, north = (np.sin(azimuth), np.cos(azimuth)) if follow_azimuth else (0, northward(latitude))
    columns = []
    for tilt in np.radians(tilts):
        on_panel = light.on_panel(east * np.sin(tilt), north * np.sin(tilt), np.cos(tilt))
        columns.append(light.by_day(on_panel.usable))
    return np.column_stack(columns)
