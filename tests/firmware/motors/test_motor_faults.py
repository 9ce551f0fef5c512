import pytest

from tests.support.motors import FEEDBACK, watch

SENSORS = pytest.mark.parametrize("feedback", list(FEEDBACK)[1:])
ABSOLUTE = pytest.mark.parametrize("feedback", ["potentiometer", "inclinometer"])
DEATHS = [("pulses", None), ("potentiometer", 0.0), ("potentiometer", 3.3), ("potentiometer", None)]
DEATHS += [("inclinometer", "connected"), ("inclinometer", "frozen")]


def kill(board, how, dead=True):
    if how == "connected":
        board.parts["inclinometer"].chip.connected = not dead
    elif how == "frozen":
        board.parts["inclinometer"].chip.frozen = dead
    else:
        board.plant.sensor_dead, board.plant.dead_v = dead, how


def on_target(board):
    status = board.status
    return not status["fault"] and abs(board.plant.angle - status["tilt_commanded"]) < 0.6


@SENSORS
@pytest.mark.parametrize("long_move", [True, False])
def test_a_jam_stops_it_with_few_retries_and_it_recovers(tracker, feedback, long_move):
    board = tracker(feedback).run(70)
    plant = board.plant
    if long_move:
        board.ask("move 0 30")
        board.run(6)
    plant.jammed = True
    board.run(5 if long_move else 600)
    assert board.status["fault"] == "tilt_jam"
    assert not plant.power and plant.stalled_s < (5 if long_move else 10)
    assert board.run(600).plant.stalled_s < 10
    plant.jammed = False
    assert on_target(board.run(750))


@SENSORS
def test_an_obstacle_is_not_taken_for_an_end_switch(tracker, feedback):
    board = tracker(feedback).run(100)
    board.plant.blocked = 0.0, 0.5
    board.ask("move 0 30")
    assert board.run(400).status["fault"] == "tilt_jam"
    board.plant.blocked = 0.0, 1.0
    board.ask("resume")
    assert on_target(board.run(100))


@ABSOLUTE
def test_swapped_wires_are_named(tracker, feedback):
    board = tracker(feedback)
    board.plant.swapped = True
    assert board.run(12).status["fault"] == "tilt_swapped"
    assert board.plant.on_s < 5
    board.ask("set tilt.swap_wires true")
    assert on_target(board.run(40))


@SENSORS
def test_a_runaway_is_named_and_loses_its_supply(tracker, feedback):
    board = tracker(feedback, more={"servos.power_pin": 20}).run(100)
    board.plant.welded = 1
    board.ask("move 0 -20")
    board.run(20)
    assert board.status["fault"] == "tilt_runaway"
    assert not board.plant.power and board.plant.position < 0.7


@pytest.mark.parametrize(("feedback", "how"), DEATHS)
@pytest.mark.parametrize("when", ["on the move", "in the stow", "from the start"])
def test_with_its_feedback_dead_it_stops_and_still_stows(tracker, feedback, how, when):
    board = tracker(feedback)
    plant = board.plant
    if when == "from the start":
        plant.position = 0.8
        kill(board, how)
        board.run(20)
        assert plant.on_s < 5
    elif when == "on the move":
        board.run(100).ask("move 0 40")
        kill(board.run(30), how)
        assert not board.run(5).plant.power
    else:
        board.run(100).blow()
        kill(board.run(4), how)
    board.blow()
    status = board.run(110).status
    assert status["fault"] in ("tilt_feedback", "tilt_jam") and not status["measured"]
    assert abs(plant.angle) < 3 and not plant.power
    if when == "in the stow":
        assert abs(board.run(100).plant.angle) < 3.5 and not plant.power
        kill(board, how, False)
        board.blow(False)
        assert on_target(board.run(950))


@pytest.mark.parametrize(("feedback", "how"), DEATHS)
def test_a_stowed_panel_stays_put_when_its_sensor_dies_with_no_move_since_a_restart(tracker, feedback, how):
    board = tracker(feedback).run(60)
    board.blow()
    board.run(60).reset()
    kill(board.run(20), how)
    rows = watch(board, 0.5, lambda: board.plant.angle)
    board.run(300)
    # A retry runs for 3 s on a reading that could be true, and comes back by time.
    assert max(abs(angle) for _, angle in rows) < 6 and abs(board.plant.angle) < 1


def test_a_sensor_that_stays_dead_stows_it_without_wind(tracker):
    board = tracker("inclinometer").run(60)
    kill(board, "connected")
    assert board.run(3).status["fault"] == "tilt_feedback"
    assert abs(board.run(160).plant.angle) < 2


def test_a_stow_does_not_push_on_against_a_jam_that_a_live_inclinometer_shows(tracker):
    board = tracker("inclinometer").run(60)
    board.plant.jammed = True
    board.blow()
    assert board.run(100).plant.stalled_s < 5


@pytest.mark.parametrize("feedback", ["timed", "pulses"])
def test_wind_comes_before_homing(tracker, feedback):
    board = tracker(feedback).run(120)
    board.reset()
    board.run(4)
    assert board.plant.power < 0
    board.blow()
    began, rows = board.plant.angle, watch(board, 0.2, lambda: board.plant.angle)
    board.run(25)
    assert min(angle for _, angle in rows) > began - 1.5
    assert abs(board.plant.angle) < 3


@pytest.mark.parametrize("feedback", ["timed", "pulses"])
@pytest.mark.parametrize("cut_s", [0.3, 8, 17])
def test_a_power_cut_in_a_stow_loses_nothing(tracker, feedback, cut_s):
    board = tracker(feedback).run(120)
    board.blow()
    board.run(cut_s).reset(5)
    assert abs(board.run(100).plant.angle) < 2.5


def test_noise_on_the_pulse_line_is_named(tracker):
    board = tracker("pulses").run(100)
    for edge in range(1000):
        board.after(0.003 * edge, lambda edge=edge: board.set_level(12, edge % 2))
    assert board.run(2).status["fault"] in ("tilt_feedback", "tilt_runaway")
    assert on_target(board.run(220))


def test_a_reed_that_sways_on_its_edge_is_no_fault(tracker):
    board = tracker("pulses", more={"tracking.mode": "monthly"}).run(100)
    before_s, level = board.plant.on_s, board.levels[12]
    for edge in range(1, 1201):
        board.after(
            0.5 * edge, lambda edge=edge: board.plant.speed or board.set_level(12, (level + edge) % 2)
        )
    assert on_target(board.run(700))
    assert board.plant.on_s - before_s < 70


@pytest.mark.parametrize("mount", ["single_axis", "pan_tilt"])
def test_a_supply_too_weak_for_a_motor_that_gets_there_all_the_same_is_named(tracker, mount):
    board = tracker("potentiometer", more={"mount.type": mount}, stroke_s=15).run(120)

    def sag(_):
        if board.plant.command:
            start = board.starts
            board.after(0.25, lambda: board.reset() if board.starts == start else None)

    board.output_watchers.append(sag)
    board.run(3600)
    assert "brown_out" in board.faults_named
    assert 3 <= board.starts <= 20
    board.output_watchers.remove(sag)
    assert on_target(board.run(1200))
