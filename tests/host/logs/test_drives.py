"""`check` and `monitor` on motor axes, tip-roll mounts, safe mode and every fault."""

import io
import json
from itertools import product

import pytest
from rich.console import Console

from suntrack.logs.checker import Checker
from suntrack.logs.faults import fault_cause
from suntrack.logs.rows import Row
from suntrack.logs.writer import LogWriter
from suntrack.monitor.dashboard import Dashboard
from suntrack.monitor.session import Session
from suntrack_firmware.aiming.mounts import make_mount
from tests.support.logs import NOON, baghdad, poses, write_day
from tests.support.wire import ScriptedConnection, ScriptedPort

MOTOR = {"tilt.drive": "motor", "tilt.forward_pin": 10, "tilt.reverse_pin": 11, "tilt.stroke_s": 60}
MOTOR |= {"tilt.feedback": "potentiometer", "tilt.feedback_pin": 26}


def really_at(settings, angle):
    """Makes a pose's tilt the commanded one, and `angle(pose)` the measured one."""

    def edit(pose):
        tilt = angle(pose)
        surface = make_mount(settings).surface(pose["pan"], tilt)
        fields = {
            "tilt": tilt,
            "tilt_measured": tilt,
            "surface_tilt": surface[0],
            "surface_azimuth": surface[1],
        }
        return fields | {"pan_commanded": pose["pan"], "tilt_commanded": pose["tilt"], "measured": True}

    return edit


def checked(cli, tmp_path, settings, edit, board=None):
    return json.loads(cli("check", write_day(tmp_path / "a.csv", settings, board, edit=edit), "--json").out)


@pytest.mark.parametrize("mount", ["pan_tilt", "single_axis", "tilt_roll", "roll_tilt"])
def test_a_motor_near_its_commanded_angle_passes(cli, tmp_path, mount):
    settings = baghdad(MOTOR | {"mount.type": mount})
    result = checked(cli, tmp_path, settings, really_at(settings, lambda pose: pose["tilt"] + 0.4))
    assert (result["problems"], result["days"][0]["worst_lag"]) == ([], 0.4)


@pytest.mark.parametrize("mount", ["tilt_roll", "roll_tilt"])
def test_a_tip_roll_under_another_heading_is_named(cli, tmp_path, mount):
    settings, board = baghdad({"mount.type": mount}), baghdad({"mount.type": mount, "mount.heading": 200})
    assert [problem["kind"] for problem in checked(cli, tmp_path, settings, None, board)["problems"]] == [
        "pose"
    ]


@pytest.mark.parametrize(("minutes", "kinds"), [(20, []), (120, ["drive"])])
def test_an_axis_that_stays_behind_for_longer_than_a_rest_is_named(cli, tmp_path, minutes, kinds):
    settings = baghdad(MOTOR)
    edit = really_at(settings, lambda pose: pose["tilt"] + 8 * (0 <= pose["time"] - NOON < 60 * minutes))
    problems = checked(cli, tmp_path, settings, edit)["problems"]
    assert [problem["kind"] for problem in problems] == kinds
    assert all("tilt axis stays about 8°" in problem["cause"] for problem in problems)


def test_safe_mode_is_one_problem_with_advice(cli, tmp_path):
    with LogWriter(tmp_path / "a.csv", baghdad()) as log:
        log.write({"time": None, "mode": None, "state": "safe", "fault": "crash_loop"}, NOON)
    result = json.loads(cli("check", "a.csv", "--json").out)
    assert (["safe mode" in problem["cause"] for problem in result["problems"]], result["notes"]) == (
        [True],
        [],
    )


def test_each_fault_of_the_drives_and_meters_has_advice_of_its_own():
    faults = ["clock_rate", "wind_sensor", "brown_out", "crash_loop"]
    faults += map("_".join, product(["pan", "tilt"], ["jam", "runaway", "swapped", "feedback"]))
    faults += map(
        "_".join, product(["meter", "reference_meter"], ["missing", "reset", "saturated", "reversed"])
    )
    advice = {fault_cause(fault).partition(": ")[2] for fault in [*faults, "unheard_of"]}
    assert len(advice) == len(faults) + 1


def test_the_live_view_shows_power_and_commanded_against_measured_in_24_lines():
    settings = baghdad(MOTOR | {"meter.chip": "ina219"})
    (pose,) = poses(settings, [NOON])
    pose |= really_at(settings, lambda pose: 30)(pose) | {"fault": "tilt_jam", "wind_m_s": 3, "gust_m_s": 5}
    pose |= {"panel_v": 18, "panel_w": 9.5, "energy_wh": 41.25, "reference_w": None, "reference_wh": 30}
    session = Session(ScriptedConnection(ScriptedPort()), Checker(), None, settings)
    screen = io.StringIO()
    with Dashboard(session, Console(file=screen, width=80, height=24)) as view:
        for number in range(9):
            view.notice(NOON, f"event {number}")
        view.poses(session.checker.check([Row.of(pose, NOON)]))
    text = screen.getvalue()
    assert f"commanded {pose['tilt_commanded']:.1f}°, measured 30.0°" in text
    assert "9.50 W at 18.00 V, 41.25 Wh today" in text
    assert "no reading, 30.00 Wh today" in text
    assert "event 8" in text
    assert len(text.splitlines()) <= 24
