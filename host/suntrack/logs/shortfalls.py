"""The gain that each day should have had, and the days that fall short.

Two panels and their loads are never quite alike, so a day is held against the log's other days, once the
simulator has taken the season and the cloud out of each.
"""

from collections.abc import Sequence

import numpy as np

from suntrack.logs.energy import UNEXPLAINED, EnergyDay
from suntrack.logs.expected import Expected
from suntrack.logs.faults import stops_drives
from suntrack.logs.sky import DayLight, day_light
from suntrack.weather.sun import Floats

# A day is short below this share of what is usual, by its clearness: the model is less sure of a dull one.
_SHORT = (0.4, 0.6), (0.86, 0.92)
_SHORT_WITH_ONE_METER = 0.75
_CLEAREST, _USUAL = 90, 75  # percentiles
_ALIKE, _FEWEST_ALIKE = 0.05, 5  # in clearness, and days
_CLEAREST_AIR = 1.1  # a day's gain against the cloudless one, which is for the month's usual haze
_TOO_DARK = 0.1  # in clearness
_ENOUGH_OF_DAY, _WHOLE_DAY = 0.5, 0.98
_STATES = {
    "wind": "it was stowed for wind",
    "stowed": "it was stowed by command",
    "manual": "it was in manual mode",
}


def judge_days(days: Sequence[EnergyDay]) -> None:
    """Fills in what each day should have had, and its shortfall."""
    lit, expected = [], None
    for day in days:
        if day.settings:
            if expected is None or expected.settings != day.settings:
                expected = Expected(day.settings)
            if light := day_light(expected, day.number, day.mode):
                day.partial = _share_logged(day, light) < _WHOLE_DAY
                if day.metered and _share_logged(day, light) > 0:
                    lit.append((day, light))
    _simulate([(day, light) for day, light in lit if day.gain is not None])
    judged = [(day, light) for day, light in lit if _share_logged(day, light) >= _ENOUGH_OF_DAY]
    _judge_gains([day for day, _ in judged if day.simulated_gain is not None])
    _judge_alone([(day, light) for day, light in judged if day.reference_wh is None])


def _share_logged(day: EnergyDay, light: DayLight) -> float:
    return float(light.tracked[-1] @ light.covered(*day.span) / light.tracked[-1].sum())


def _simulate(days: Sequence[tuple[EnergyDay, DayLight]]) -> None:
    """The fixed panel's size is not known, so its brightest quarter-hours are taken to be cloudless."""
    made = [light.spread(*_running_total(day)) for day, light in days]
    sizes = [
        (wh / np.maximum(light.fixed[-1], 1e-9))[light.well_lit & (light.covered(*day.span) == 1)]
        for (day, light), wh in zip(days, made, strict=True)
    ]
    every = np.concatenate([[], *sizes])
    size = np.percentile(every[every > 0], _CLEAREST) if every.any() else None
    for (day, light), wh in zip(days, made, strict=True):
        covered = light.covered(*day.span)
        cloudless = light.fixed[-1] @ covered
        day.cloudless_gain = float(light.tracked[-1] @ covered / cloudless - 1)
        if size:
            day.clearness = float(wh.sum() / size / cloudless)
            # A fixed panel that does not stand as the settings say looks like cloud at noon alone.
            gain, most = light.gain_under(wh / size, covered), max(day.cloudless_gain, 0) * _CLEAREST_AIR
            day.simulated_gain = None if gain is None else min(gain, most)


def _running_total(day: EnergyDay) -> tuple[Floats, Floats]:
    """A power cut sets the board's count back a little."""
    order = np.argsort(day.times, kind="stable")
    return np.array(day.times)[order], np.maximum.accumulate(np.array(day.totals)[order])


def _judge_gains(days: Sequence[EnergyDay]) -> None:
    """A day is short of all days as if cloudless, and of the days with as much cloud."""
    days = [day for day in days if (day.clearness or 0) >= _TOO_DARK]
    if not days:
        return
    gains = np.array([(day.gain, day.cloudless_gain, day.simulated_gain) for day in days], float) + 1
    of_cloudless, of_simulated = gains[:, 0] / gains[:, 1], gains[:, 0] / gains[:, 2]
    clearness = np.array([day.clearness for day in days])
    short = np.interp(clearness, *_SHORT)
    for place in np.flatnonzero(of_cloudless < short * np.percentile(of_cloudless, _USUAL)):
        apart = np.abs(clearness - clearness[place])
        alike = apart <= max(_ALIKE, np.sort(apart)[:_FEWEST_ALIKE][-1])
        day, usual = days[place], max(np.median(of_simulated[alike]), np.median(of_simulated))
        if of_simulated[place] < short[place] * usual:
            day.shortfall = _explanation(day) or UNEXPLAINED
            day.lost_wh = float((day.reference_wh or 0) * gains[place, 2] * (usual - of_simulated[place]))


def _judge_alone(days: Sequence[tuple[EnergyDay, DayLight]]) -> None:
    """With no fixed panel to tell the weather by."""
    cloudless = [light.tracked[-1] @ light.covered(*day.span) for day, light in days]
    sizes = [day.energy_wh / light for (day, _), light in zip(days, cloudless, strict=True)]
    if any(sizes):
        best = np.percentile([size for size in sizes if size], _CLEAREST)
        for (day, _), light in zip(days, cloudless, strict=True):
            day.clearness = float(day.energy_wh / light / best)
            if day.clearness < _SHORT_WITH_ONE_METER:
                day.shortfall = _explanation(day) or "it may be cloud, which only a second meter can tell"
                day.lost_wh = float(best * light - day.energy_wh)


def _explanation(day: EnergyDay) -> str | None:
    """Of what the log shows, only what can stop the tracking."""
    faults = [f for f in day.faults if stops_drives(f) or f == "wind_sensor"]
    if faults:
        return f"it had the fault {faults[0]}"
    return next((_STATES.get(state, f"it was in the state {state}") for state in day.unaimed), None)
