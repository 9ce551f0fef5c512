"""How long a tracker's parts are on: its moves, its drives' supply, and its board between naps."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from suntrack.simulator.motors import motor_seconds
from suntrack.simulator.timeline import Timeline
from suntrack.times import DAY_S
from suntrack.weather.sun import Floats
from suntrack_firmware.aiming.axis import Axis
from suntrack_firmware.drives.servo import TAKE_UP_MS
from suntrack_firmware.drives.switched import RISE_MS
from suntrack_firmware.links.telemetry import PERIOD_S
from suntrack_firmware.safety import naps
from suntrack_firmware.settings.axes import release_s
from suntrack_firmware.settings.sleep import is_esp32

# An idle pass of the loop and a `pose` record, on the emulated Pico.
_PASS_S, _RECORD_S = 0.004, 0.03
_WIND_LOOK_S = 0.5
_GPS_SHARE = 6 / 300  # it listens until the time is confirmed
_METER_PASSES_PER_S, _METER_SHARE = 0.2, 0.017  # two passes 0.17 s apart, each 5 s of daylight


class Activity(NamedTuple):
    """Seconds. Those of servos and motors are summed over the axes."""

    run_s: float
    asleep_s: float
    supply_on_s: float
    servo_moving_s: float
    servo_holding_s: float
    motor_s: float
    idle_s: float  # with a supply, and nothing to do
    stow_s: float  # the longest that it takes from any of its poses


def activity(settings: Mapping[str, Any], timeline: Timeline, weight: Floats, days: float) -> Activity:
    """Over so many days, in which each of the timeline's poses counts for its `weight`."""
    axes = [axis for name in ("pan", "tilt") if (axis := Axis(dict(settings), name)).driven]
    turns = dict(zip(("pan", "tilt"), timeline.turns(), strict=True))
    servos = [turns[axis.name] * axis.move_s(1) for axis in axes if not axis.motor]
    motors = [motor_seconds(settings, axis, timeline) for axis in axes if axis.motor]
    run_s, lasts_s, nothing = days * DAY_S, timeline.until - timeline.times, np.zeros(len(weight))
    moving_s, motor_s = sum(servos, nothing), sum((motor.running for motor in motors), nothing)
    busy_s = moving_s + motor_s + sum(motor.settling for motor in motors)

    switched = settings["servos.power_pin"] is not None
    on_s, pulses_s = run_s, run_s * len(servos)
    if (release := release_s(dict(settings))) is not None:
        held = timeline.stowed & bool(servos)
        driven_s = np.where(held, lasts_s, np.minimum(lasts_s, busy_s + release))
        pulses_s = float(driven_s * _servos_with_pulses(servos, held, driven_s < lasts_s) @ weight)
        starting_s = (RISE_MS * switched + sum(TAKE_UP_MS * (own > 0) for own in servos)) / 1000
        on_s = float(np.minimum(lasts_s, (driven_s + starting_s) * (held | (busy_s > 0))) @ weight)
    supply_s = on_s if switched else run_s
    servo_s, running_s = float(moving_s @ weight), float(motor_s @ weight)
    stow_s = sum(_stow_s(axis, timeline) for axis in axes if not axis.motor)
    return Activity(
        run_s,
        max(0, run_s - on_s) * _share_asleep(settings),
        supply_s,
        servo_s,
        max(0, pulses_s - servo_s),
        running_s,
        max(0, supply_s * len(axes) - pulses_s - running_s),
        float(np.max(stow_s + sum(motor.stowing for motor in motors))),
    )


def _servos_with_pulses(move_s: list[Floats], held: Any, ends_released: Any) -> Any:
    """For each pose. A servo has them from its own move until all are released. Stowed, all have them."""
    pose = np.arange(len(held))
    first_since_release = np.maximum.accumulate(pose * np.append(True, ends_released[:-1]))
    last_needed = (np.maximum.accumulate(np.where((own > 0) | held, pose, -1)) for own in move_s)
    return sum(last >= first_since_release for last in last_needed)


def _stow_s(servo: Axis, timeline: Timeline) -> Floats:
    angles: Floats = getattr(timeline, servo.name)
    return TAKE_UP_MS / 1000 + abs(angles - servo.stow) * servo.move_s(1)


def _share_asleep(settings: Mapping[str, Any]) -> float:
    """While the drives are off, with no PC attached."""
    if not settings["board.sleep"]:
        return 0.0
    passes_per_s = 1000 / naps.LONGEST_MS if settings["wind.sensor"] == "none" else 1 / _WIND_LOOK_S
    awake = _RECORD_S / PERIOD_S
    if is_esp32(dict(settings)):
        awake += naps.LISTEN_MS / (naps.LISTEN_MS + naps.ESP32_DEAF_MS)
    if settings.get("gps.rx_pin") is not None:
        awake += _GPS_SHARE
    if "meter.chip" in settings:
        passes_per_s += _METER_PASSES_PER_S
        awake += _METER_SHARE * (naps.shortest_ms(dict(settings)) > naps.SHORTEST_MS)
    return 1 - awake - passes_per_s * _PASS_S
