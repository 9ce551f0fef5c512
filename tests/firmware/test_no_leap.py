"""A servo runs at full speed to any pulse, so no pulse may be far from the last."""

import pytest

from suntrack.virtual.flash_memory import BLOCK
from tests.support.rig import PAN_PIN, TILT_PIN, unix

MORNING = unix("2026-02-20T05:00Z")


def test_a_reset_after_many_set_commands(rig):
    board = rig(MORNING).run(20)
    for _ in range(12):
        board.ask("set tracking.tolerance 1")
        board.run(900)
    board.reset()
    assert board.run(20).largest_leap < 10


@pytest.mark.parametrize("command", ["set tilt.max 90", "set tilt.gear_ratio 8", "set tilt.max_us 2600"])
def test_a_reset_that_undoes_a_setting(rig, command):
    board = rig(MORNING, tilt__min=0, tilt__max=20).run(20)
    board.ask(command)
    board.run(30).reset()
    assert board.run(30).largest_leap < 10
    assert board.angles[1] == pytest.approx(20, abs=0.05)


@pytest.mark.parametrize("tenths", range(25, 45, 2))
def test_a_reset_in_the_middle_of_the_fastest_move(rig, tenths):
    board = rig(MORNING, pan__speed=180, tilt__speed=180).run(tenths / 10)
    board.reset()
    assert board.run(20).largest_leap < 10


@pytest.mark.parametrize("when", ["before the first start", "later"])
def test_a_reset_with_the_flash_filled_by_something_else(rig, when):
    board = rig(MORNING)
    if when == "later":
        board.run(20)
    board.flash.files["photos"] = bytes(board.flash.free - BLOCK * (when != "later"))
    assert board.run(5 * 3600).status["fault"] == "storage"
    board.reset(off_s=3 * 3600)
    assert board.run(3 * 3600 + 30).largest_leap < 10
    del board.flash.files["photos"]
    assert board.run(700).status["fault"] is None


def test_a_reset_with_a_flash_that_takes_no_write_at_all(rig):
    board = rig(MORNING).run(20)
    board.flash.full = True
    board.run(8 * 3600).reset()
    assert board.run(30).largest_leap < 10


@pytest.mark.parametrize(("command", "angle"), [("set tilt.max 15", 15), ("set tilt.min 85", 85)])
def test_a_limit_that_is_set_past_the_panel_is_reached_by_a_ramp(rig, command, angle):
    board = rig(MORNING, tilt__min=0).run(20)
    board.ask(command)
    assert board.run(20).largest_leap < 1
    assert board.angles[1] == pytest.approx(angle, abs=0.05)


def test_a_mixture_of_old_wiring_and_new_settings_runs_only_if_it_is_valid(rig):
    board = rig(MORNING).run(20)
    for command in ("set mount.type tilt_only", "set pan.min 150", "set pan.min_us 2400"):
        assert board.ask(command)["restart"]
        board.run(20)
    assert all(500 <= width <= 2400 for _, pin, width in board.pulses if width and pin in (PAN_PIN, TILT_PIN))
    assert board.status["state"] == "tracking"
    assert board.starts == 0
