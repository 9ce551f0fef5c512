"""The electricity that a tracker uses, and what is left of its panel's."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.simulator.timeline import Timeline
from suntrack.weather.sun import Floats
from suntrack_firmware.aiming.axis import Axis
from suntrack_firmware.settings import SCHEMA

SYSTEM_LOSSES = 0.18  # PVWatts' 14% for dirt, wiring and the like, and then its inverter's share

_JOULES_PER_KWH = 3.6e6
_SHARES = {"performance_ratio": (0.1, 1), "system_losses": (0, 0.9)}


class Power(NamedTuple):
    """The `power` settings, and how much of the panel's electricity is delivered.

    With no `system_losses`, that is `performance_ratio` of its rating in any light and heat. With them,
    a result's `performance_ratio` is what the fixed panel's came to.
    """

    panel_w: float | None
    controller_w: float
    servo_moving_w: float
    servo_holding_w: float
    performance_ratio: float = 0.8
    system_losses: float | None = None

    @classmethod
    def of(cls, settings: Mapping[str, Any] | None, **overrides: float | None) -> "Power":
        """From the settings or the defaults, with the overrides that are not None."""
        given = {name: value for name, value in overrides.items() if value is not None}
        for name, value in given.items():
            low, high = _SHARES.get(name) or SCHEMA["power." + name][2:]
            if not low <= value <= high:
                words = name.replace("_", " ") + "atts" * name.endswith("_w")
                raise SuntrackError(f"the {words} must be from {low:,} to {high:,}, not {value:g}")
        if given.keys() >= _SHARES.keys():
            raise SuntrackError("--performance-ratio includes the system's losses: leave --system-losses out")
        values: dict[str, Any] = {} if "performance_ratio" in given else {"system_losses": SYSTEM_LOSSES}
        for name in cls._fields - _SHARES.keys():
            values[name] = SCHEMA["power." + name][0] if settings is None else settings["power." + name]
        return cls(**values | given)

    def kwh_per_watt(self, kwh_m2: float) -> float:
        """At the performance ratio. A panel is rated under 1 kW/m²."""
        return kwh_m2 * self.performance_ratio / 1000

    def delivered_kwh(self, kwh_m2: float, dc_kwh: float) -> float:
        """By a watt of panel that gets this light and makes this electricity."""
        return self.kwh_per_watt(kwh_m2) if self.system_losses is None else dc_kwh * (1 - self.system_losses)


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
