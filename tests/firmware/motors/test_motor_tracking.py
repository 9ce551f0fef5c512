"""Judged on the plant's true angle, against pvlib's ideal."""

import random

import pytest

from suntrack.board.bundle import firmware_modules
from tests.support.motors import FEEDBACK, daylight_errors, motor, watch
from tests.support.rig import settings_for, unix

DAY_S = 86400
WITHIN = dict.fromkeys(FEEDBACK, 1.5) | {"timed": 5}
NO_WIND = {"wind.sensor": "none"}


def track(board, seconds, cuts, seed=0):
    """Half of the cuts come in mid-move."""
    rng, plant, due = random.Random(seed), board.plant, []
    for cut in range(cuts):
        board.after(
            rng.uniform(0, seconds), (lambda: due.append(1)) if cut % 2 else (lambda: board.reset(60))
        )

    def cut_on_the_move(_):
        if due and plant.power:
            board.after(rng.uniform(0.2, 1) * due.pop(), lambda: board.reset(rng.uniform(0, 300)))

    board.output_watchers.append(cut_on_the_move)
    if "inclinometer" in board.parts:
        board.parts["inclinometer"].sway = 1.5
    rows = watch(board, 60, lambda: plant.angle)
    board.run(seconds)
    assert not [record for record in board.records if record.get("event") in ("fault", "crash")]
    assert not plant.both_on
    return daylight_errors(rows, plant)


@pytest.mark.parametrize("feedback", FEEDBACK)
def test_a_morning_with_power_cuts(tracker, feedback):
    board = tracker(feedback, more=NO_WIND)
    assert track(board, 5400, 2).quantile(0.95) < WITHIN[feedback]
    assert board.status["measured"] == (feedback != "timed")


@pytest.mark.soak
@pytest.mark.parametrize("feedback", FEEDBACK)
@pytest.mark.parametrize(("fast", "coast_s", "bridge"), [(1, 0.25, "two_input"), (-1, 0.05, "relays")])
def test_three_days_with_power_cuts(tracker, feedback, fast, coast_s, bridge):
    board = tracker(feedback, unix("2026-03-20T21:00Z"), more=NO_WIND, bridge=bridge)
    board.plant.stroke_s, board.plant.coast_s = {fast: 60 / 1.03, -fast: 60 / 0.97}, coast_s
    error = track(board, 3 * DAY_S, 12).quantile(0.95)
    print(f"{feedback}, {bridge}: {error:.2f}")
    assert error < WITHIN[feedback]


@pytest.mark.soak
@pytest.mark.parametrize("feedback", ["timed", "pulses"])
def test_day_30_is_no_worse_than_day_2(tracker, feedback):
    """Across the solstice, so that the two days have the same sun."""
    errors = track(tracker(feedback, unix("2026-06-05T21:00Z"), more=NO_WIND), 30 * DAY_S, 0)
    second, last = (errors[day].quantile(0.95) for day in (slice("2026-06-07", "2026-06-07"), "2026-07-05"))
    print(f"{feedback}: {second:.2f}, then {last:.2f}")
    assert last < second + 0.1


@pytest.mark.parametrize("feedback", ["timed", "pulses"])
def test_the_nights_homing_undoes_a_slip(tracker, feedback):
    board = tracker(feedback, unix("2026-06-21T16:05Z"), more=NO_WIND).run(200)
    board.plant.position -= 0.2
    board.run(900)
    assert (board.status["state"], board.status["fault"]) == ("parked", None)
    assert abs(board.plant.angle) < (2 if feedback == "timed" else 0.5)


def test_homing_keeps_to_the_end_that_is_within_the_limits(tracker):
    board = tracker("pulses", min=-35)
    rows = watch(board, 0.5, lambda: board.plant.angle)
    board.run(120)
    assert min(angle for _, angle in rows) > -35
    assert board.plant.angle == pytest.approx(board.status["tilt_commanded"], abs=0.4)


@pytest.mark.parametrize("feedback", ["potentiometer", "inclinometer"])
def test_a_panel_that_is_pushed_is_brought_back(tracker, feedback):
    board = tracker(feedback, more={"tracking.mode": "stow"}).run(20)
    board.plant.position += 0.03
    assert abs(board.run(150).plant.angle) < 0.5
    assert not board.status["fault"]


def test_a_motor_and_a_servo_together(rig):
    given = motor("pulses", "pan", linkage={}, travel=240, reversed=True)
    board = rig(**given)
    board.installed = set(firmware_modules(settings_for(**given)))
    status = board.run(120).status
    assert (status["pan_us"], status["tilt_measured"], status["measured"]) == (None, None, False)
    assert status["tilt_us"] == pytest.approx(board.pulse_us(15), abs=0.5)
    assert board.parts["motors"]["pan"].angle == pytest.approx(status["pan_measured"], abs=0.2)
    assert status["pan_measured"] == pytest.approx(status["pan_commanded"], abs=0.5)


@pytest.mark.parametrize(
    ("feedback", "raw"), [("pulses", 900), ("potentiometer", 2.4), ("inclinometer", 100.5)]
)
def test_a_run_by_hand_measures_what_the_settings_have_wrong(tracker, feedback, raw):
    board = tracker(feedback, stroke_s=30, duty=1)
    board.plant.stroke_s, board.plant.ends_v = {1: 20, -1: 24}, (2.9, 0.5)
    board.run(1)
    for way, seconds in (("reverse", None), ("forward", 20), ("reverse", 24)):
        assert board.ask(f"motor tilt {way}")["running"]
        report = board.run(40).ask("motor tilt")
        assert (report["running"], report["ended"], board.plant.position) == (False, "end", way == "forward")
        if seconds:
            assert report["seconds"] == pytest.approx(seconds, rel=0.02)
            assert abs(report["raw"] - report["raw_start"]) == pytest.approx(raw, rel=0.01)


def test_wind_ends_a_run_by_hand_and_refuses_another(tracker):
    board = tracker("potentiometer").run(30)
    board.ask("motor tilt reverse")
    board.run(8).blow()
    assert board.run(40).ask("motor tilt")["ended"] == "wind"
    assert board.ask("motor tilt forward")["error"] == "stowed for wind"
    board.ask("motor tilt stop")
    assert abs(board.plant.angle) < 0.5


def test_stop_holds_a_motor_that_is_homing_until_it_is_given_an_order(tracker):
    board = tracker("timed").run(5)
    board.ask("motor tilt stop")
    assert board.run(200).plant.on_s < 5
    board.ask("resume")
    assert board.run(120).plant.angle == pytest.approx(-27, abs=4)


@pytest.mark.parametrize("feedback", ["pulses", "potentiometer", "inclinometer"])
def test_a_restart_in_manual_mode_leaves_the_panel_where_it_was(tracker, feedback):
    board = tracker(feedback).run(1)
    board.ask("move 0 30")
    board.run(100).reset()
    assert board.run(60).plant.angle == pytest.approx(30, abs=1)


@pytest.mark.parametrize("on_the_move", [False, True])
def test_a_motor_too_slow_to_home_within_its_duty_homes_by_day_only_if_it_must(tracker, on_the_move):
    board = tracker("pulses", stroke_s=120, duty=0.1, pulses_per_stroke=400).run(1500)
    while on_the_move and not board.plant.power:
        board.run(0.5)
    board.reset()
    rows = watch(board, 1, lambda: board.plant.position)
    board.run(120)
    assert (min(position for _, position in rows) == 0) == on_the_move
    assert board.plant.angle == pytest.approx(board.status["tilt_commanded"], abs=0.5)
