"""The simulator's account of sleep and motors, against the pins of the virtual board."""

import json

import numpy as np
import pytest

from suntrack.simulator.activity import activity
from suntrack.simulator.power import Power, consumption
from suntrack.simulator.timeline import run_controller
from suntrack.times import DAY_S
from tests.support.rig import WIND_PIN, settings_for, unix
from tests.support.weather_files import GREENSBORO_TMY3

MIDNIGHT = unix("2026-03-20T21:00Z")
SLEEPY = {"board__sleep": True, "servos__power_pin": 10}
MOTOR = {
    "mount__type": "single_axis",
    "tilt__drive": "motor",
    "tilt__forward_pin": 6,
    "tilt__reverse_pin": 7,
    "tilt__stroke_s": 60,
    "tilt__travel": 100,
}
LINKAGE = {"link_base_mm": 600, "link_arm_mm": 200, "link_angle": 90, "retracted_mm": 465, "stroke_mm": 299}
TRACKERS = {
    "servos": {"tracking__tolerance": 3},
    "esp32": {"board__type": "esp32_s3", "tracking__mode": "monthly", "monthly__park": True},
    "timed": MOTOR,
    "pulses": MOTOR | {"tilt__feedback": "pulses", "tilt__feedback_pin": 17, "tilt__pulses_per_stroke": 300},
    "linkage": MOTOR
    | {"tilt__feedback": "potentiometer", "tilt__feedback_pin": 26, "tilt__reverse_stroke_s": 50}
    | {f"tilt__{key}": value for key, value in LINKAGE.items()},
    "inclinometer": MOTOR | {"tilt__feedback": "inclinometer", "inclinometer__chip": "adxl345"},
}


def simulated(given, start=MIDNIGHT, seconds=DAY_S, stows=()):
    settings = settings_for(**given)
    timeline = run_controller(settings, [(start, start + seconds)], stows)
    return activity(settings, timeline, np.ones(len(timeline.times)), seconds / DAY_S)


def time_motor(board):
    """A list whose sum is the seconds for which it has been driven."""
    spells, began = [], None

    def watch(_):
        nonlocal began
        spells.append(0 if began is None else board.now - began)
        began = board.now if board.parts["motors"]["tilt"].command else None

    board.output_watchers.extend([watch] * ("motors" in board.parts))
    return spells


@pytest.mark.parametrize("name", TRACKERS)
def test_a_day_agrees_with_the_virtual_board(rig, monkeypatch, name):
    for cost in "_PASS_S", "_RECORD_S":  # the virtual board computes in no time
        monkeypatch.setattr(f"suntrack.simulator.activity.{cost}", 0)
    given = SLEEPY | TRACKERS[name]
    start, day_s = MIDNIGHT + 2 * 3600, 18 * 3600
    board = rig(start - 1800, **given)
    board.serial.plugged_in = False
    naps, supply = board.run(1800).parts["light_sleep"], board.parts["drive_supply"]
    asleep_s, on_s, spells = naps.asleep_s, supply.on_s, time_motor(board)
    board.run_for(day_s)
    spent, share = simulated(given, start, day_s), 0.1
    assert day_s - spent.asleep_s == pytest.approx(day_s - naps.asleep_s + asleep_s, rel=share)
    assert spent.supply_on_s == pytest.approx(supply.on_s - on_s, rel=share)
    assert spent.motor_s == pytest.approx(sum(spells), rel=share)
    assert not naps.frozen


def test_a_stow_takes_a_motor_as_long_as_is_said_and_it_then_sleeps(rig):
    given, morning = SLEEPY | TRACKERS["linkage"] | {"wind__sensor": "switch"}, MIDNIGHT + 7 * 3600
    board = rig(morning, **given).run(200)
    board.serial.plugged_in, spells = False, time_motor(board)
    board.set_level(WIND_PIN, 0)
    board.run(100)
    assert simulated(given, morning, 200).stow_s == pytest.approx(sum(spells), rel=0.05)
    assert (board.asleep, board.parts["drive_supply"].on) == (True, False)


@pytest.mark.parametrize(("more", "awake_s"), [({}, 3600), (TRACKERS["linkage"], 0)])
def test_only_servos_keep_the_board_awake_through_a_stow(more, awake_s):
    stormy = simulated(SLEEPY | more, seconds=7200, stows=[(MIDNIGHT + 600, MIDNIGHT + 4200)])
    assert stormy.supply_on_s == pytest.approx(awake_s, abs=2)
    assert stormy.asleep_s == pytest.approx(7200 - awake_s, rel=0.01)


def test_each_draw_counts_for_its_own_time():
    given = MOTOR | {"board__sleep": True, "power__sleep_w": 0.01, "power__motor_w": 30, "power__idle_w": 0.2}
    settings, spent = settings_for(**given), simulated(given)
    joules = np.multiply(consumption(Power.of(settings), spent), 3.6e6)
    awake_s, resting_s = DAY_S - spent.asleep_s, DAY_S - spent.motor_s
    assert joules == pytest.approx(
        [0.1 * awake_s + 0.01 * spent.asleep_s, 30 * spent.motor_s, 0.2 * resting_s]
    )
    assert Power.of(settings, servo_moving_w=12).motor_w == 12
    assert Power.of(settings, servo_moving_w=12, motor_w=40).motor_w == 40
    assert Power.of(settings_for(), servo_moving_w=12).motor_w == 24


def test_asleep_a_monthly_tracker_at_greensboro_keeps_most_of_its_gain(cli, tmp_path):
    (tmp_path / "tracker.toml").write_text(
        '[site]\nlatitude = 36.1\nlongitude = -79.95\n[tracking]\nmode = "monthly"\n'
        "[monthly]\ntilt = [58, 52, 38, 23, 11, 7, 9, 19, 33, 46, 58, 62]\n"
        "[board]\nsleep = true\n[servos]\npower_pin = 10\n"
    )
    result = cli(
        "simulate", "tracker.toml", "--weather", str(GREENSBORO_TMY3), "--panel-watts", "20", "--json"
    )
    strategies = json.loads(result.out)["strategies"]
    mine, awake = strategies["configured"], strategies["monthly"]
    assert mine["gain_percent"] > 4.5
    assert mine["net_gain_percent"] > 0.8 * mine["gain_percent"]
    assert awake["net_gain_percent"] < 0.2 * awake["gain_percent"]
    assert mine["used"]["controller_kwh"] == pytest.approx(0.0015 * 5 * 8.76, rel=0.03)
    assert mine["asleep_percent"] > 95
    assert mine["supply_on_percent"] < 0.1
