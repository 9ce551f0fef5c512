"""The electricity that a tracker uses, and what is left of its panel's."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from suntrack.errors import SuntrackError
from suntrack.settings_schema import SCHEMA
from suntrack.simulator.activity import Activity
from suntrack_firmware.settings.axes import axis_names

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
    sleep_w: float = SCHEMA["power.sleep_w"][0]
    motor_w: float = SCHEMA["power.motor_w"][0]
    idle_w: float = SCHEMA["power.idle_w"][0]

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
            values[name] = (settings or {}).get("power." + name, SCHEMA["power." + name][0])
        if settings and "servo_moving_w" in given and not has_servos(settings):
            values["motor_w"] = given["servo_moving_w"]  # nothing else of this tracker's moves
        return cls(**values | given)

    def kwh_per_watt(self, kwh_m2: float) -> float:
        """At the performance ratio. A panel is rated under 1 kW/m²."""
        return kwh_m2 * self.performance_ratio / 1000

    def delivered_kwh(self, kwh_m2: float, dc_kwh: float) -> float:
        """By a watt of panel that gets this light and makes this electricity."""
        return self.kwh_per_watt(kwh_m2) if self.system_losses is None else dc_kwh * (1 - self.system_losses)


def has_servos(settings: Mapping[str, Any]) -> bool:
    return any(settings.get(f"{name}.drive") != "motor" for name in axis_names(dict(settings)))


class Consumption(NamedTuple):
    controller_kwh: float = 0.0
    moving_kwh: float = 0.0
    holding_kwh: float = 0.0


def consumption(power: Power, spent: Activity) -> Consumption:
    """`moving_kwh` has the motors too, and `holding_kwh` the drives that idle."""
    joules = (
        power.controller_w * (spent.run_s - spent.asleep_s) + power.sleep_w * spent.asleep_s,
        power.servo_moving_w * spent.servo_moving_s + power.motor_w * spent.motor_s,
        power.servo_holding_w * spent.servo_holding_s + power.idle_w * spent.idle_s,
    )
    return Consumption(*(part / _JOULES_PER_KWH for part in joules))
