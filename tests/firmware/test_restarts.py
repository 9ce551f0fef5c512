"""Whatever stops the firmware: a Ctrl-C, a weak supply, an exception or a hang."""

import random

import pytest

from tests.support.rig import TILT_PIN, WIND_PIN, unix

EARLY = unix("2026-06-21T03:50Z")  # the panel stands at 68 degrees
SWITCH = {"wind__sensor": "switch", "wind__dwell_s": 60}
each_port = pytest.mark.parametrize("platform", ["rp2", "esp32"])


def tilt(board):
    """Where the last pulse left it."""
    return abs(board.track(TILT_PIN)[-1][1])


@each_port
@pytest.mark.parametrize("seed", range(6))
def test_after_a_stray_ctrl_c_the_wind_is_watched_again_within_a_minute(rig, platform, seed):
    rng = random.Random(seed)
    board = rig(EARLY, platform, **SWITCH).run(20)
    noise = bytes(rng.choices([*range(5, 256)], k=[0, 0, 5, 40, 400, 400][seed]))
    board.send(noise + b"\x03" + noise + b"\r" * (seed == 1))
    board.set_level(WIND_PIN, 0)
    board.run(10).send(b"\x15#7 status\r")  # a program that asks for the tracker is not using the REPL
    assert tilt(board.run(50)) < 0.05


@each_port
@pytest.mark.parametrize(
    ("keys", "minutes"),
    [(b"\r", 29), (b"x = 1\r", 29), (b"\r\x01import os\x04", 29), (b"\r\x01\x04", 3 * 24 * 60)],
    ids=["Enter", "a line", "a raw REPL", "a tool's soft reset"],
)
def test_a_person_or_a_tool_keeps_the_repl(rig, platform, keys, minutes):
    board = rig(platform=platform).run(20)
    board.send(b"\x03")
    board.run(3).send(keys)
    starts = board.run(1).starts
    assert (board.run(60 * minutes).at_repl, board.starts) == (True, starts)


@each_port
def test_a_soft_reset_is_not_a_power_cut(rig, platform):
    board = rig(platform=platform).run(20)
    board.send(b"\x03")
    board.run(1).send(b"\x04")
    board.run(10).reset()
    assert board.run(10).events == [("boot", "power"), ("boot", "software"), ("boot", "power")]


def weaken(board, after_s):
    """Until `weak` is cleared, the supply fails so long after a servo is first given pulses."""
    record, board.weak = board.on_pulse, True

    def on_pulse(pin, width):
        record(pin, width)
        if width and board.weak:
            start = board.starts
            board.after(after_s, lambda: board.reset() if board.starts == start else None)

    board.on_pulse = on_pulse


@pytest.mark.parametrize("windy", [False, True])
@pytest.mark.parametrize("after_s", [0, 0.5, 1.5])
def test_a_supply_that_browns_out_is_tried_less_and_less_and_recovers_unaided(rig, after_s, windy):
    board = rig(EARLY, **SWITCH).run(20)
    board.set_level(WIND_PIN, not windy)
    weaken(board, after_s)
    writes = board.flash.writes
    board.reset()
    board.run(1800)
    assert board.starts <= 20
    assert board.flash.writes - writes <= 100
    assert board.status["fault"] == "brown_out"
    board.weak = False
    board.run(200 if windy else 920)
    assert (board.status["fault"], tilt(board) < 0.05) == (None, windy)
    assert ("cleared", "brown_out") in board.events


def test_a_supply_that_sags_slowly_is_backed_off_from_too(rig):
    board = rig(EARLY)
    weaken(board, 15)
    assert board.run(1800).starts < 30
    starts = board.starts
    assert board.run(3600).starts - starts <= 10
    assert "brown_out" in board.faults_named


@pytest.mark.parametrize("cause", ["wind", "resume"])
def test_wind_or_a_person_ends_the_wait_for_the_supply(rig, cause):
    board = rig(EARLY, **SWITCH).run(20)
    weaken(board, 0)
    board.reset()
    board.run(1300).weak = False
    board.pulses.clear()
    board.set_level(WIND_PIN, 0) if cause == "wind" else board.ask("resume")
    assert board.run(2).track(TILT_PIN)


def test_resets_that_no_servo_causes_do_not_wear_the_flash(rig):
    board = rig().run(20)
    writes = board.flash.writes
    for _ in range(200):
        board.reset()
        board.run(5)
    assert board.flash.writes - writes < 30
    assert board.run(60).status["fault"] is None


def fail(board, hang):
    return board.sleep(10**9) if hang else 1 / 0


BROKEN = {
    "the clock's driver raises": lambda board: setattr(board.chip, "read", lambda *_: fail(board, False)),
    "the clock's driver hangs": lambda board: setattr(board.chip, "read", lambda *_: fail(board, True)),
    "a module is missing": lambda board: setattr(board, "installed", AllBut("controller")),
    "the console is missing": lambda board: setattr(board, "installed", AllBut("console")),
}


class AllBut:
    def __init__(self, name):
        self.name = name

    def __contains__(self, module):
        return not module.endswith(self.name)


@each_port
@pytest.mark.parametrize("how", BROKEN)
def test_a_failure_at_every_start_ends_in_a_safe_mode_that_stows_and_tries_again(rig, platform, how):
    board = rig(EARLY, platform).run(20)
    BROKEN[how](board)
    board.reset()
    assert tilt(board.run(60)) < 0.05
    assert board.run(3540).starts <= 12
    assert board.largest_leap < 10
    if "console" not in how:
        status = board.status
        assert (status["state"], status["fault"]) == ("safe", "crash_loop")
        assert {"raises": "ZeroDivisionError", "hangs": "watchdog", "missing": "no module"}[
            how.split()[-1]
        ] in status["why"]
        assert ("fault", "crash_loop") in board.events
    vars(board.chip).pop("read", None)
    board.installed = None
    status = board.run(3600).status
    assert (status["state"], status["fault"]) == ("tracking", None)


def test_resume_leaves_safe_mode_at_once(rig):
    board = rig().run(20)
    BROKEN["a module is missing"](board)
    board.reset()
    board.run(60).installed = None
    board.ask("resume")
    assert board.run(10).status["state"] == "tracking"


def test_a_crash_that_the_flash_cannot_count_stows_too(rig):
    board = rig(EARLY).run(20)
    board.flash.full = True
    BROKEN["the clock's driver raises"](board)
    assert tilt(board.run(60)) < 0.05
    assert board.run(3600).starts <= 12


def test_crashes_hours_apart_are_no_loop(rig):
    board = rig().run(20)
    for _ in range(5):
        board.sabotage(lambda: 1 / 0)
        board.run(1200)
    assert (board.starts, board.faults_named) == (5, set())
