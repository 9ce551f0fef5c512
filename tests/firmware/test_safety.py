import itertools
import random

import pytest

from suntrack_firmware.aiming.controller import Controller
from tests.support.rig import JUNE_MORNING, LED_PIN, PAN_PIN, TILT_PIN, WIND_PIN, settings_for
from tests.support.wind import blow

FLAT = pytest.approx((0, 0), abs=0.05)
SWITCH = {"wind__sensor": "switch", "wind__dwell_s": 60}
ANEMOMETER = {"wind__sensor": "anemometer", "wind__dwell_s": 60}


@pytest.mark.parametrize("platform", ["rp2", "esp32"])
def test_it_ramps_to_the_controllers_pose_one_axis_at_a_time(rig, platform):
    board = rig(platform=platform, pan__speed=20).run(30)
    assert board.angles == pytest.approx(Controller(settings_for()).step(JUNE_MORNING + 30)[1:3], abs=0.03)
    pan, tilt = board.track(PAN_PIN), board.track(TILT_PIN)
    for track, speed in ((pan, 20), (tilt, 30)):
        speeds = [abs(b - a) / (t1 - t0) for (t0, a), (t1, b) in itertools.pairwise(track[1:])]
        assert 0.9 * speed < max(speeds) < speed + 1.5  # a duty step is 0.03 degrees
        assert max(speeds[0], speeds[-1]) < speed / 5
    assert pan[-1][0] < tilt[1][0]
    assert abs(tilt[0][0] - pan[0][0]) >= 0.3
    assert all(width == 0 or 500 <= width <= 2400 for _, _, width in board.pulses)


@pytest.mark.parametrize("mode", ["live", "monthly", "manual"])
@pytest.mark.parametrize("sensor", [SWITCH, ANEMOMETER], ids=["switch", "anemometer"])
@pytest.mark.parametrize("seed", range(6))
def test_a_stow_begins_within_two_seconds_even_in_the_middle_of_a_move(rig, sensor, mode, seed):
    board = rig(tracking__mode=mode, **sensor).run(20)
    if mode == "manual":
        board.ask("move 0 50")
        board.run(10)
    if seed % 2:
        board.ask("move 90 60")  # the pan goes first, and takes over four seconds
    board.run(random.Random(seed).uniform(0.2, 1.5))
    board.serial.host_is_reading = seed < 4
    gust, tilt = board.now, board.angles[1]
    if sensor is SWITCH:
        board.set_level(WIND_PIN, 0)
    else:
        blow(board, 13, 20)
    board.run(20)
    begun = next(time for time, angle in board.track(TILT_PIN) if time > gust and angle < tilt - 0.1)
    assert begun - gust <= 2
    assert board.angles == FLAT


def test_hysteresis_and_dwell(rig):
    board = rig(**ANEMOMETER).run(20)
    for m_s, seconds, state in (
        (10.5, 30, "tracking"),
        (14, 5, "wind"),
        (10, 200, "wind"),  # between the thresholds
        (6, 50, "wind"),
        (10, 3, "wind"),  # the dwell starts again
        (6, 55, "wind"),
        (6, 10, "tracking"),
    ):
        blow(board, m_s, seconds, closing=(1000, 2000))
        status = board.run(seconds - 0.1).status
        assert (status["state"], status["wind_m_s"]) == (state, pytest.approx(m_s, abs=0.8))
    assert board.events[1:] == [("wind", "stow"), ("wind", "calm")]


def test_wind_holds_with_no_clock_against_the_console_and_across_a_reset(rig):
    board = rig(servos__release_after_s=1, **SWITCH)
    board.chip.connected = False
    board.run(5).ask("move 40 40")
    board.run(10).set_level(WIND_PIN, 0)
    board.run(0.05).set_level(WIND_PIN, 1)  # a flutter between two looks
    assert board.run(10).ask("move 10 10")["error"] == "stowed for wind"
    assert board.angles == FLAT  # and not released
    board.reset()
    assert board.run(55).status["state"] == "wind"
    assert board.run(10).status["state"] == "manual"


def test_a_cut_wire_to_a_normally_closed_switch_is_wind(rig):
    board = rig(wind__normally_closed=True, **SWITCH)
    board.set_level(WIND_PIN, 0)
    assert board.run(10).status["state"] == "tracking"
    board.set_level(WIND_PIN, 1)
    assert board.run(2).status["state"] == "wind"


def test_pulses_are_released_after_a_move_and_return_for_the_next(rig):
    board = rig(servos__release_after_s=2).run(30)
    assert board.pulse_us(PAN_PIN) == board.pulse_us(TILT_PIN) == 0
    board.run(900)
    for pin in (PAN_PIN, TILT_PIN):
        track = board.track(pin)
        assert track[-1][0] > JUNE_MORNING + 450
        assert max(abs(b - a) for (_, a), (_, b) in itertools.pairwise(track)) < 1


@pytest.mark.parametrize("seed", range(12))
def test_a_restart_takes_up_where_the_panel_is(rig, seed):
    rng = random.Random(seed)
    board = rig().run(rng.choice([rng.uniform(2, 8), rng.uniform(8, 9000)]))
    board.reset(off_s=rng.choice([0, 6 * 3600]))
    board.run(6 * 3600 + 60)
    for pin in (PAN_PIN, TILT_PIN):
        assert max(abs(b - a) for (_, a), (_, b) in itertools.pairwise(board.track(pin))) < 9
    assert board.status["state"] == "tracking"


def test_limits_hold_for_the_console_and_for_a_stow_pose_beyond_them(rig):
    board = rig(pan__min=-30, pan__max=20, tilt__min=5, tilt__max=45, tilt__stow=-80).run(10)
    assert "from -30 to 20" in board.ask("move 21 10")["error"]
    for command in ("jog pan 700", "jog tilt 99", "jog pan -700", "jog tilt -99"):
        assert board.ask(command)["limited"]
        board.run(10)
    board.ask("stow")
    board.run(10)
    for pin, limits in ((PAN_PIN, (-30, 20)), (TILT_PIN, (5, 45))):
        angles = [angle for _, angle in board.track(pin)]
        assert (min(angles), max(angles)) == pytest.approx(limits, abs=0.03)


def test_a_host_that_stops_reading_does_not_hold_up_tracking(rig):
    read, unread = rig().run(20), rig().run(20)
    unread.serial.host_is_reading = False
    for board in (read, unread):
        board.run_for(7200)
    assert len(unread.serial.to_host) <= 256
    assert unread.angles == read.angles
    assert unread.pulses[-1][0] == pytest.approx(read.pulses[-1][0], abs=1)
    unread.serial.host_is_reading = True
    assert unread.run(121).records[-1]["seq"] == read.run(121).records[-1]["seq"]


@pytest.mark.parametrize("platform", ["rp2", "esp32"])
def test_a_hang_a_crash_and_a_reboot_each_restart_it_and_are_told_apart(rig, platform):
    board = rig(platform=platform).run(20)
    board.sabotage(lambda: board.sleep(10**9))
    board.run(60)
    board.sabotage(lambda: 1 / 0)
    board.run(100).ask("reboot")
    events = board.run(10).events
    assert [detail for event, detail in events if event == "boot"] == [
        "power",
        "watchdog",
        "software",
        "software",
    ]
    (crash,) = [detail for event, detail in events if event == "crash"]
    assert crash.endswith("ZeroDivisionError: division by zero")
    assert board.status["state"] == "tracking"


@pytest.mark.parametrize("platform", ["rp2", "esp32"])
def test_ctrl_c_leaves_a_repl_with_no_pulses_and_no_watchdog_but_not_for_ever(rig, platform):
    board = rig(platform=platform).run(20)
    board.send(b"\x03")
    board.run(5).send(b"\r")
    assert board.run(29 * 60).at_repl
    assert board.pulse_us(PAN_PIN) == board.pulse_us(TILT_PIN) == 0
    assert board.run(70).status["state"] == "tracking"
    assert board.events == [("boot", "power"), ("boot", "software")]


def test_the_led_tells_the_states_apart(rig):
    def flashes_in_a_minute():
        levels = [board.run(0.05).levels[LED_PIN] for _ in range(1200)]
        return sum(b > a for a, b in itertools.pairwise(levels))

    board = rig(**SWITCH).run(20)
    assert flashes_in_a_minute() == 30
    board.ask("stow")
    assert flashes_in_a_minute() == pytest.approx(15, abs=1)
    board.chip.connected = False
    board.run(15)
    assert flashes_in_a_minute() == pytest.approx(2 * 60 / 2.55, abs=2)
    board.set_level(WIND_PIN, 0)
    assert flashes_in_a_minute() == pytest.approx(120, abs=4)
