"""What the pins do, on the way in, on the move, and on every way out."""

from itertools import groupby, pairwise

import pytest

from suntrack.board.bundle import firmware_modules
from suntrack_firmware.store.settings_files import SETTINGS_FILES, pack_settings
from tests.support.motors import FORWARD_PIN, REVERSE_PIN, one_axis, watch
from tests.support.rig import settings_for

BRIDGES = pytest.mark.parametrize("bridge", ["two_input", "pwm_dir", "relays"])
LEVELS = pytest.mark.parametrize("active_low", [False, True])
ON_AN_ESP32 = {"forward_pin": 25, "reverse_pin": 26, "more": {"board.type": "esp32"}}


def held_off(board, active_low, pins=(FORWARD_PIN, REVERSE_PIN)):
    return [board.outputs.get(pin) for pin in pins] == pytest.approx([int(active_low)] * 2, abs=1e-4)


@BRIDGES
@LEVELS
@pytest.mark.parametrize("keys", [{}, ON_AN_ESP32], ids=["pico", "esp32"])
def test_it_starts_softly_and_pauses_to_reverse(tracker, bridge, active_low, keys):
    board, changes = tracker("timed", bridge=bridge, active_low=active_low, stroke_s=10, **keys), []
    board.output_watchers.append(lambda _: changes.append((board.now, board.plant.command)))
    board.run(20).ask("move 0 40")
    board.run(2).blow()
    board.run(10)
    assert not board.plant.both_on
    runs = [list(run) for _, run in groupby(changes, lambda change: (change[1] > 0) - (change[1] < 0))]
    ways = [(run, off[0][0]) for run, off in pairwise(runs) if run[0][1]]
    assert len(ways) >= 3 and ways[0][0][0][0] > changes[0][0] + 0.4
    for (before, stopped), (run, _) in pairwise(ways):
        assert before[0][1] * run[0][1] > 0 or run[0][0] - stopped >= 0.499
    for run, _ in ways:
        full = [at for at, share in run if abs(share) > 0.99]
        assert full[0] == run[0][0] if bridge == "relays" else not full or full[0] - run[0][0] >= 0.19


@BRIDGES
@LEVELS
@pytest.mark.parametrize("way_out", ["ctrl_c", "reboot", "exception", "hang"])
def test_every_way_out_stops_it(tracker, bridge, active_low, way_out):
    board = tracker("timed", bridge=bridge, active_low=active_low).run(3)
    assert board.plant.power
    if way_out == "hang":
        board.after(0, lambda: board.sleep(10**6))
    elif way_out == "exception":
        board.runtime.modules["suntrack_firmware.app.tracker"].Tracker.aim = lambda _: 1 / 0
    else:
        board.send(b"\x03" if way_out == "ctrl_c" else b"reboot\r")
    board.run(1.1 if way_out == "hang" else 0.09)
    assert board.starts == 0 and held_off(board, active_low)


def test_after_a_stall_of_the_loop_it_knows_how_far_it_ran(tracker):
    board = tracker("timed", coast_s=0.11).run(75)
    assert board.plant.power
    tracker_class = board.runtime.modules["suntrack_firmware.app.tracker"].Tracker
    aim = tracker_class.aim

    def stall_once(_):
        tracker_class.aim = aim
        board.sleep(5000)

    tracker_class.aim = stall_once
    board.run(30)
    assert board.plant.angle == pytest.approx(board.status["tilt"], abs=0.8)


def test_settings_that_stop_the_tracker_still_hold_its_relays_open(tracker):
    board = tracker("timed", bridge="relays", active_low=True)
    unfit = settings_for(
        **one_axis("timed", bridge="relays", active_low=True), wind__sensor="switch", wind__pin=40
    )
    board.flash.files = dict.fromkeys(SETTINGS_FILES, pack_settings(unfit, []))
    assert board.run(5).status["fault"] == "hardware"
    assert held_off(board, True)


@pytest.mark.parametrize("feedback", ["timed", "pulses", "inclinometer"])
def test_safe_mode_stows_it(tracker, feedback):
    board = tracker(feedback).run(120)
    assert board.plant.angle < -20
    modules = firmware_modules(settings_for(**one_axis(feedback)))
    board.installed = set(modules) - {"suntrack_firmware.aiming.controller"}
    board.reset()
    assert board.run(90).status["state"] == "safe"
    assert abs(board.plant.angle) < 3 and not board.plant.power


def test_the_duty_limit_holds_for_all_but_a_stow(tracker):
    board = tracker("potentiometer", duty=0.05)
    plant = board.plant
    rows = watch(board, 10, lambda: plant.on_s)
    for turn in range(30):
        board.run(60).ask(f"move 0 {(-45, 45)[turn % 2]}")
    assert 55 < max(after - before for (_, before), (_, after) in zip(rows, rows[120:], strict=False)) < 60.1
    assert plant.on_s > 100
    assert "must rest" in board.ask("motor tilt forward")["error"]
    board.blow()
    assert abs(board.run(40).plant.angle) < 0.5


def hold_off_interrupts_to_write(board, write_ms=50):
    """As an RP2 does: the edges of that time come to the handler as one."""

    def write():
        handlers, level = dict(board.edge_handlers), board.levels[12]
        latched = []
        board.edge_handlers.update(dict.fromkeys([(12, 0), (12, 1)], lambda: latched.append(1)))
        board.sleep(write_ms)
        board.edge_handlers.update(handlers)
        if latched:
            handlers[12, level]()

    board.flash.before_write = write


def test_no_count_is_lost_at_200_hz_to_bounce_coasting_or_flash_writes(tracker):
    board = tracker("pulses", stroke_s=10, pulses_per_stroke=2000, duty=1)
    hold_off_interrupts_to_write(board)
    board.run(15)
    for angle in (40, -30, 10):
        board.send(f"move 0 {angle}\r".encode())
        for _ in range(4):
            board.run(1.3).send(b"save\r")
        board.run(12)
        assert board.plant.position_at(board.status["tilt"]) == pytest.approx(
            board.plant.position, abs=1 / 2000
        )
        assert board.plant.angle == pytest.approx(angle, abs=0.5)


def test_a_write_in_the_first_pass_after_a_reversal_counts_the_new_way(tracker):
    board = tracker("pulses", bridge="relays", stroke_s=10, pulses_per_stroke=4000, duty=1).run(15)
    for angle in (-20, -30):
        board.ask(f"move 0 {angle}")
        board.run(8)
    board.send(b"move 0 10\r")
    while not board.plant.power:
        board.run(0.001)
    board.run(0.015).send(b"save\r")
    position = board.plant.position_at(board.run(12).status["tilt"])
    assert position == pytest.approx(board.plant.position, abs=1 / 4000)


def test_a_stream_of_writes_cannot_hold_up_a_stow(tracker):
    board = tracker("pulses", stroke_s=20, pulses_per_stroke=2000).run(25)
    hold_off_interrupts_to_write(board, 10)
    board.blow()
    while board.plant.angle < -3 and board.ms < 45_000:
        if not board.serial.to_board:
            board.send(b"save\r")
        board.run(0.05)
    assert board.ms < 45_000
    assert abs(board.run(30).plant.angle) < 1.5
