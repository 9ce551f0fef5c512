"""A board that the release flashed and calibrated, upgraded by one `flash`."""

import json

import pytest

from suntrack.board import bundle
from suntrack.board.repl import open_repl, sha256
from suntrack.settings_file import load_settings

SETTINGS = """
[site]
latitude = 33.31
longitude = 44.36
[tracking]
mode = "monthly"
[pan]
speed = 180
[tilt]
speed = 180
"""
CALIBRATING_PAN = "y", "n", "-30", "ok", "3", "ok", "150", "2", "ok", "y"


@pytest.mark.parametrize("board", ["unix_board", pytest.param("pico", marks=pytest.mark.soak)])
def test_it_keeps_calibration_mode_and_events_and_holds_no_stale_module(
    board, request, released, cli, tmp_path
):
    (tmp_path / "tracker.toml").write_text(SETTINGS)
    port = "--port", request.getfixturevalue(board).port

    def before(*arguments, answers=()):
        done = released(*arguments, *port, answers=answers)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    flashed = released("flash", *port)
    assert flashed.returncode == 0 or "too slowly to set its clock" in flashed.stderr, flashed.stderr
    before("calibrate", "--axis", "pan", answers=CALIBRATING_PAN)
    before("send", "stow")
    stored = json.loads(before("send", "get", "--json"))
    events = json.loads(before("send", "events", "--json"))["events"]
    assert (stored["settings"]["pan.reversed"], stored["settings"]["pan.travel"]) == (True, 150)
    assert "saved" in [event for _, event, _ in events]

    upgraded = cli("flash", *port, "--json")
    assert (upgraded.json["mode"], upgraded.json["state"], upgraded.json["fault"]) == ("stow", "stowed", None)
    assert "`suntrack send resume` returns it to monthly" in upgraded.err
    kept = cli("send", "get", *port, "--json").json
    assert {key: kept["settings"][key] for key in stored["settings"]} == pytest.approx(stored["settings"])
    assert kept["calibrated"] == stored["calibrated"]
    assert cli("send", "events", *port, "--json").json["events"][: len(events)] == events
    assert cli("send", "resume", *port, "--json").json["mode"] == "monthly"

    wanted = bundle.firmware_files(load_settings(tmp_path / "tracker.toml")) | {"main.py": bundle.main_py()}
    with open_repl(port[1]) as repl:
        found = {path.removeprefix("./"): folder for path, folder in repl.tree(".").items() if path != "."}
        hashes = repl.hashes([path for path in found if path.endswith((".py", ".mpy"))])
    assert hashes == {path: sha256(data) for path, data in wanted.items()}
    folders = {path for path, is_folder in found.items() if is_folder}
    assert folders == {path.rpartition("/")[0] for path in wanted} - {""}
