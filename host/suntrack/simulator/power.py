"""The electricity that a tracker uses, and what is left of its panel's."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.simulator.timeline import Timeline
from suntrack.weather.sun import Floats
from suntrack_firmware.aiming.axis import Axis
from suntrack_firmware.settings import SCHEMA

PERFORMANCE_RATIO = 0.8

_JOULES_PER_KWH = 3.6e6


class Power(NamedTuple):
    """The `power` settings, and the share of the panel's rating that heat, dirt and wiring leave."""

    panel_w: float | None
    controller_w: float
    servo_moving_w: float
    servo_holding_w: float
    performance_ratio: float

    @classmethod
    def of(cls, settings: Mapping[str, Any] | None, **overrides: float | None) -> "Power":
        """From the settings or the defaults, with the overrides that are not None."""
        values = {"performance_ratio": PERFORMANCE_RATIO}
        for name in cls._fields[:-1]:
            values[name] = SCHEMA["power." + name][0] if settings is None else settings["power." + name]
        for name, value in overrides.items():
            low, high = SCHEMA["power." + name][2:] if name != "performance_ratio" else (0.1, 1)
            if value is not None and not low <= value <= high:
                words = name.replace("_", " ") + "atts" * name.endswith("_w")
                raise SuntrackError(f"the {words} must be from {low:,} to {high:,}, not {value:g}")
            values[name] = values[name] if value is None else value
        return cls(**values)

    def kwh_per_watt(self, kwh_m2: float) -> float:
        """A panel is rated under 1 kW/m²."""
        return kwh_m2 * self.performance_ratio / 1000


class Consumption(NamedTuple):
    controller_kwh: float = 0.0
    moving_kwh: float = 0.0
    holding_kwh: float = 0.0


def consumption(
    settings: Mapping[str, Any], power: Power, timeline: Timeline, weight: Floats, days: float
) -> Consumption:
    """Over so many days, in which each of the timeline's moves counts for its `weight`."""
    axes = [Axis(dict(settings), name) for name in ("pan", "tilt")]
    move_s = [
        np.array([axis.move_s(turn) for turn in turns.tolist()])
        for axis, turns in zip(axes, timeline.turns(), strict=True)
    ]
    run_s, moving_s = days * 86400, float(np.sum(move_s, axis=0) @ weight)
    release_s = settings["servos.release_after_s"]
    if release_s is None:
        powered_s = run_s * sum(axis.driven for axis in axes)
    else:
        driven = [own for axis, own in zip(axes, move_s, strict=True) if axis.driven]
        powered_s = float(_powered_s(timeline, driven, release_s) @ weight)
    holding_s = max(0, powered_s - moving_s)
    joules = power.controller_w * run_s, power.servo_moving_w * moving_s, power.servo_holding_w * holding_s
    return Consumption(*(part / _JOULES_PER_KWH for part in joules))


def _powered_s(timeline: Timeline, move_s: list[Floats], release_s: float) -> Floats:
    """Servo-seconds with pulses, for each pose.

    A servo gets them from its own move until all have been still for `release_s`. Stowed, all keep them.
    """
    lasts_s = timeline.until - timeline.times
    on_s = np.where(timeline.stowed, lasts_s, np.minimum(lasts_s, np.sum(move_s, axis=0) + release_s))
    pose = np.arange(len(on_s))
    after_release = np.append(True, (on_s < lasts_s)[:-1])
    first_since_release = np.maximum.accumulate(pose * after_release)
    last_needed = (np.maximum.accumulate(np.where((own > 0) | timeline.stowed, pose, -1)) for own in move_s)
    return np.asarray(on_s * sum(last >= first_since_release for last in last_needed))
