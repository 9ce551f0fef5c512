import json

import pytest

from tests.support.leaning_base import Base, angle_between, true_suns
from tests.support.logs import MIDNIGHT, NOON, baghdad
from tests.support.owner import built, motor
from tests.support.wire import Person, plugged_in

BASE = Base(188, 3, 60)
EQUINOX_NOON = NOON + 92 * 86400


def servo_angles(board):
    board.run_for(10)
    return [(board.pulse_us(pin) - 1450) * 180 / 1900 for pin in (14, 15)]


@pytest.fixture
def align(cli, monkeypatch):
    """Runs it as a user who jogs until the shadow is gone, or is `off` from there."""

    def run(board, *arguments, off=0):
        def answers():
            pan, tilt = servo_angles(board)
            wanted = BASE.axes(true_suns([board.now])[0])
            yield from (f"pan {wanted[0] - pan:.2f}", f"TILT {wanted[1] - tilt + off:.2f}", "ok")

        monkeypatch.setattr("sys.stdin", Person(answers()))
        return cli("align", "--port", "virtual", *arguments)

    return run


def test_sightings_add_up_between_runs_and_the_panel_then_faces_the_sun(align, monkeypatch):
    with plugged_in(monkeypatch, start=EQUINOX_NOON - 3 * 3600) as tracker:
        board = tracker.board
        assert "is taken as level" in align(board).out
        board.run_for(600)
        assert "too close together" in align(board).err
        board.run_for(4 * 3600)
        result = align(board)
        assert "leans 3.0° toward 60° (north-east). Residual: 0.0" in result.out
        board.reset()
        for _ in range(4):
            board.run_for(3000)
            assert angle_between(BASE.normal(*servo_angles(board)), true_suns([board.now])[0]) < 1
        assert tracker.link.settings()["mount.heading"] == pytest.approx(188, abs=0.1)
        assert "mount.lean" in tracker.link.request("get")["calibrated"]


def test_a_bad_sighting_is_not_stored_and_can_be_forgotten(align, monkeypatch, tmp_path):
    def kept():
        return len(json.loads((tmp_path / "sightings.json").read_text())["trackers"][-1]["sightings"])

    with plugged_in(monkeypatch, start=EQUINOX_NOON - 3 * 3600) as tracker:
        board = tracker.board
        for _ in range(2):
            align(board)
            board.run_for(3 * 3600)
        good = tracker.link.settings()
        assert "--forget" in align(board, off=-15).error
        assert (tracker.link.settings(), kept()) == (good, 3)
        assert "no sighting 4" in align(board, "--forget", 4).error
        assert (align(board, "--forget", 3).status, kept()) == (0, 2)
        assert (align(board, "--clear").status, kept(), tracker.link.settings()["mount.lean"]) == (0, 1, 0)
        tracker.link.request("set pan.min_us 501")
        assert "no longer count" in align(board).err
        tracker.link.request("set site.latitude 33.32")
        align(board)
        assert len(json.loads((tmp_path / "sightings.json").read_text())["trackers"]) == 2


def test_at_night_it_is_refused(align, monkeypatch):
    with plugged_in(monkeypatch, start=MIDNIGHT) as tracker:
        assert "too low" in align(tracker.board).error
        assert tracker.link.request("mode")["mode"] == "live"


def test_clocks_that_disagree_are_refused(align, monkeypatch):
    with plugged_in(monkeypatch) as tracker:
        tracker.link.request(f"time {NOON + 3600}")
        assert "1 h 00 min ahead" in align(tracker.board).error


def test_ctrl_c_and_a_strange_file_change_nothing(cli, monkeypatch, tmp_path):
    with plugged_in(monkeypatch) as tracker:
        monkeypatch.setattr("sys.stdin", Person(["pan 5", KeyboardInterrupt]))
        assert cli("align", "--port", "virtual").status == 130
        assert (tracker.link.settings(), tracker.link.request("mode")["mode"]) == (baghdad(), "live")
        assert not list(tmp_path.iterdir())
        (tmp_path / "sightings.json").write_text('{"birds": 3}')
        assert "not a file of sightings" in cli("align", "--port", "virtual").error
        assert (tmp_path / "sightings.json").read_text() == '{"birds": 3}'


def test_past_the_pans_limit_it_offers_the_other_side(cli, monkeypatch, tmp_path):
    with plugged_in(monkeypatch, start=NOON - 12000) as tracker:
        monkeypatch.setattr("sys.stdin", Person(["pan 20", "n", "ok", "pan 20", "y", "pan 5", "ok"]))
        assert "out of the mount's reach" in cli("align", "--port", "virtual").error
        tracker.board.run_for(30)
        assert cli("align", "--port", "virtual").status == 0
        (sighting,) = json.loads((tmp_path / "sightings.json").read_text())["trackers"][0]["sightings"]
        assert (sighting["pan"], sighting["tilt"] > 0) == (-85, True)


WINTER_NOON = NOON + 183 * 86400
ON_BASE = {"mount.heading": 188, "mount.lean": 3, "mount.lean_azimuth": 60}


@pytest.mark.parametrize(
    ("kind", "feedback"),
    [("single_axis", "potentiometer"), ("single_axis", "inclinometer"), ("tilt_roll", "inclinometer")],
)
def test_a_day_of_sightings_puts_motors_on_the_sun(cli, monkeypatch, kind, feedback):
    names = ("pan", "tilt") if kind == "tilt_roll" else ("tilt",)
    believed = {"mount.type": kind, "inclinometer.chip": "lis3dh" if feedback == "inclinometer" else None}
    for name in names:
        believed |= motor(name, feedback=feedback, travel=170, stroke_s=30)

    def misses(board):
        wanted = dict(zip(("pan", "tilt"), BASE.level_axes(kind, true_suns([board.now])[0]), strict=True))
        return {name: wanted[name] - board.parts["motors"][name].angle for name in names}

    def answers(board):
        for name in names * 2:
            yield f"{name} {misses(board)[name]:.2f}"
            board.run_for(15)
        yield "ok"

    for hours in (-3, 0, 3):  # a new board each time, with the last one's settings, saves running the hours
        with built(monkeypatch, believed, ON_BASE, WINTER_NOON + hours * 3600) as tracker:
            monkeypatch.setattr("sys.stdin", Person(answers(tracker.board)))
            result = cli("align", "--port", "virtual")
            assert result.status == 0, result.err
            if hours == -3:
                assert ("board is unchanged" in result.out) == (kind == "single_axis")
            believed |= {key: tracker.link.settings()[key] for key in ON_BASE}
    assert believed["mount.heading"] == pytest.approx(188, abs=1.5)
    assert believed["mount.lean"] < 5
    with built(monkeypatch, believed, ON_BASE, WINTER_NOON - 2 * 3600) as tracker:
        tracker.board.run_for(45)
        assert max(map(abs, misses(tracker.board).values())) < 1.5


def test_a_jammed_motor_gives_no_sighting(cli, monkeypatch, tmp_path):
    believed = {"mount.type": "single_axis"} | motor("tilt", feedback="potentiometer")
    with built(monkeypatch, believed, {}) as tracker:
        tracker.board.run_for(30)
        tracker.board.parts["motors"]["tilt"].jammed = True
        monkeypatch.setattr("sys.stdin", Person(["20", "ok"]))
        assert "tilt has a fault (jam)" in cli("align", "--port", "virtual").error
        assert not list(tmp_path.iterdir())
