"""When the firmware's wind guard would have stowed the panel."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from suntrack.simulator.mean_year import Span
from suntrack.weather import Weather
from suntrack.weather.sun import Floats
from suntrack_firmware.safety.wind import WindGuard

_LOOK_S = 60  # the dwell is timed to this, however long the weather's step


def wind_stows(settings: Mapping[str, Any], weather: Weather) -> list[Span] | None:
    """None if there is no telling: the tracker has no wind sensor, or the weather has no wind."""
    if settings["wind.sensor"] == "none" or weather.wind_m_s is None:
        return None
    speeds = weather.wind_m_s
    strong = speeds >= settings["wind.stow_m_s"]
    if settings["wind.sensor"] == "switch":  # it knows only strong or calm
        speeds = speeds * strong
    stows: list[Span] = []
    seen = -1
    for first in np.flatnonzero(strong).tolist():
        if first > seen:
            seen, stow = _sit_out(WindGuard(dict(settings)), weather, speeds, first)
            stows.append(stow)
    return stows


def _sit_out(guard: WindGuard, weather: Weather, speeds: Floats, sample: int) -> tuple[int, Span]:
    """Feed the guard until it is calm or the weather breaks off. Returns the last sample, and the stow."""
    times, step_s = weather.times, weather.step_s
    start = now = int(times[sample]) - step_s // 2
    while True:
        speed, end = float(speeds[sample]), now + step_s
        while now < end:
            elapsed_s = min(_LOOK_S, end - now)
            if not guard.update(speed, elapsed_s * 1000):
                return sample, (start, now)
            now += elapsed_s
        if sample + 1 == len(times) or times[sample + 1] - times[sample] != step_s:
            return sample, (start, now)
        sample += 1
