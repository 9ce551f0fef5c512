"""What the release stored opens whole. Its own code wrote everything in samples/."""

import json
import shutil

import pytest

from suntrack.settings_file import load_settings
from tests.released.surface import PINNED, SAMPLES
from tests.released.using import SIGHTINGS_START, log_poses, sight
from tests.support.logs import read_rows
from tests.support.rig import JUNE_MORNING, PAN_PIN, TILT_PIN
from tests.support.wire import plugged_in


def test_settings():
    assert (
        json.loads((PINNED / "tracker.json").read_text()).items()
        <= load_settings(SAMPLES / "tracker.toml").items()
    )


@pytest.mark.parametrize("saved_again", [False, True])
def test_the_boards_three_files(rig, saved_again):
    held = json.loads((PINNED / "board.json").read_text())
    board = rig(JUNE_MORNING + 600)
    board.flash.files.clear()
    board.flash.files.update({path.name: path.read_bytes() for path in SAMPLES.glob("suntrack-*")})
    board.run(10)
    if saved_again:
        assert board.ask("save")["ok"]
        board.reset()
        board.run(10)

    stored, status = board.ask("get"), board.status
    assert held["settings"].items() <= stored["settings"].items()
    assert stored["calibrated"] == held["calibrated"]
    assert board.ask("events")["events"][: len(held["events"])] == held["events"]
    assert (status["mode"], status["fault"], status["boot"]) == (
        "manual",
        None,
        held["boot"] + 1 + saved_again,
    )
    for pin, held_us in zip((PAN_PIN, TILT_PIN), held["pulses_us"], strict=True):
        widths = [width for _, its_pin, width in board.pulses if its_pin == pin and width]
        assert (min(widths), max(widths)) == pytest.approx((held_us, held_us), abs=1)


def test_a_log_is_checked_and_appended_to(cli, tmp_path):
    shutil.copy(SAMPLES / "log.csv", tmp_path)
    old = read_rows(SAMPLES / "log.csv")
    checked = cli("check", "log.csv", "--json").json
    assert (checked["ok"], checked["rows"]) == (True, len(old))

    assert log_poses(cli, "2026-06-21T10:00Z", 3).status == 0
    rows = read_rows(tmp_path / "log.csv")
    assert [{key: row[key] for key in old[0]} for row in rows[:-3]] == old
    assert [row["time"][:13] for row in rows[-3:]] == ["2026-06-21T10"] * 3
    checked = cli("check", "log.csv", "--json").json
    assert (checked["ok"], checked["rows"]) == (True, len(old) + 3)


def test_sightings_count_with_a_new_one(cli, monkeypatch, tmp_path):
    def sightings(folder):
        (tracker,) = json.loads((folder / "sightings.json").read_text())["trackers"]
        return tracker["sightings"]

    shutil.copy(SAMPLES / "sightings.json", tmp_path)
    with plugged_in(monkeypatch, start=SIGHTINGS_START + 4 * 3600) as tracker:
        result = sight(cli, monkeypatch, tracker.board)
    assert (result.status, result.err) == (0, "")
    assert "heads 188.0° and leans 3.0° toward 60°" in result.out
    assert sightings(tmp_path)[:-1] == sightings(SAMPLES)


def test_a_simulated_log_is_the_same_byte_for_byte(cli, released, tmp_path):
    day = "simulate", "--site", "baghdad", "--day", "2026-06-21", "--log"
    assert released(*day, "then.csv").returncode == cli(*day, "now.csv").status == 0
    assert (tmp_path / "now.csv").read_bytes() == (tmp_path / "then.csv").read_bytes()
