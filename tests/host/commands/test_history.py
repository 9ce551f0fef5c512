"""`suntrack history`, and `check` on what it fetches."""

import shutil

import pytest

from suntrack.logs.checker import Checker
from suntrack.logs.writer import LogWriter
from suntrack.monitor.history import fetch_history
from suntrack.monitor.session import Session
from tests.released.surface import SAMPLES
from tests.support.history import Recorder
from tests.support.logs import MIDNIGHT, NOON, baghdad, read_rows
from tests.support.wire import Silent, plugged_in

DAY_S = 86400
METERS = {"meter.chip": "ina226", "meter.reference_address": 0x41}


@pytest.fixture
def fetch(cli, tmp_path):
    def run(name="log.csv"):
        return cli("history", "--log", name, "--json").json, read_rows(tmp_path / name)

    return run


def wait(tracker, seconds):
    tracker.board.run_for(seconds)
    tracker.board.read()


def recorded(tracker, settings, moments, fields=lambda time: {}):
    """Puts a past into the flash of a board that has only just started."""
    del tracker.board.flash.files["suntrack-state.json"]
    recorder = Recorder(tracker.board, settings, tracker.link.request("status")["config"])
    for time in moments:
        recorder.pose(time, **fields(time))


def test_it_fetches_what_is_new_once_while_the_tracker_runs(cli, fetch, monkeypatch):
    with plugged_in(monkeypatch) as tracker:
        assert "Nothing new" in cli("history", "--log", "log.csv").out
        wait(tracker, 3700)
        assert "Added 5 quarter-hours" in cli("history", "--log", "log.csv").out
        assert fetch()[0]["quarters"] == 0
        wait(tracker, 1800)
        fetched, rows = fetch()
        assert tracker.board.starts == 0
    assert fetched["quarters"] == 2
    assert " ".join(row["time"][11:16] for row in rows) == "09:00 09:15 09:30 09:45 10:00 10:15 10:30"
    (day,) = cli("check", "log.csv", "--json").json["days"]
    assert (day["rows_off"], day["gap_s"], day["worst_sun_error"]) == (0, 0, None)
    assert day["worst_pointing_error"] < 1


def test_it_fills_the_gaps_round_what_monitor_logged(cli, fetch, monkeypatch, tmp_path):
    with plugged_in(monkeypatch) as tracker:
        wait(tracker, 3700)
        with LogWriter(tmp_path / "log.csv", None) as log:
            Session(tracker, Checker(), log).run(Silent(), 45)
        wait(tracker, 3600)
        fetched, rows = fetch()
        assert fetch()[1] == rows
    quarters = sorted({row["time"][11:13] + str(int(row["time"][14:16]) // 15) for row in rows})
    assert quarters == [f"{9 + n // 4:02}{n % 4}" for n in range(len(quarters))]
    assert len({(row["boot"], row["seq"]) for row in rows}) == len(rows) == 45 + fetched["quarters"]
    assert fetched["quarters"] < len(quarters)
    assert [day["gap_s"] for day in cli("check", "log.csv", "--json").json["days"]] == [0]


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_a_released_log_gains_the_columns_and_loses_nothing(cli, fetch, monkeypatch, tmp_path, line_end):
    shutil.copy(SAMPLES / "log.csv", tmp_path)
    old = read_rows(tmp_path / "log.csv")
    (tmp_path / "log.csv").write_bytes((SAMPLES / "log.csv").read_bytes().replace(b"\n", line_end))
    with plugged_in(monkeypatch, baghdad(METERS), NOON + DAY_S) as tracker:
        wait(tracker, 1000)
        _, rows = fetch()
    assert [{key: row[key] for key in old[0]} for row in rows[:-2]] == old
    assert float(rows[-1]["energy_wh"]) > 2
    assert cli("check", "log.csv", "--json").json["rows"] == len(old) + 2


def test_days_stand_in_for_the_quarter_hours_that_are_gone(cli, fetch, monkeypatch):
    settings = baghdad(METERS | {"tracking.mode": "monthly"})
    start = MIDNIGHT - 40 * DAY_S + 300

    def fields(time):
        day, second = divmod(time - start, DAY_S)
        return {"energy_wh": second / 900, "gust_m_s": day / 10 * (second == 43200)}

    with plugged_in(monkeypatch, settings) as tracker:
        recorded(tracker, settings, range(start, MIDNIGHT, 900), fields)
        fetched, rows = fetch()
        assert fetch()[1] == rows
    assert (fetched["days"], fetched["damaged"]) == (6, 0)
    assert [row["time"] for row in rows] == sorted(row["time"] for row in rows)
    assert float(rows[0]["noon_tilt"]) == float(rows[0]["tilt"]) > 0
    checked = cli("check", "log.csv", "--json").json
    assert [day["energy_wh"] for day in checked["energy"]["days"]][:40] == [95] * 40
    assert [day["gust_m_s"] for day in checked["days"]][:40] == [n / 10 for n in range(40)]


def test_wind_stows_and_faults_between_entries_come_back(cli, fetch, monkeypatch):
    with plugged_in(monkeypatch, baghdad({"wind.sensor": "switch"}), NOON + 120) as tracker:
        board = tracker.board
        board.after(10, lambda: board.set_level(16, 0))
        board.after(20, lambda: board.set_level(16, 1))
        board.after(100, lambda: setattr(board.chip, "connected", False))
        board.after(200, lambda: setattr(board.chip, "connected", True))
        wait(tracker, 1800)
        _, rows = fetch()
    assert [(row["stows"], row["faults"]) for row in rows] == [("1", "clock_missing"), ("0", "")]
    result = cli("check", "log.csv")
    assert result.status == 1
    assert "the clock chip does not answer" in result.out


def test_a_damaged_entry_is_left_out_and_counted(cli, fetch, monkeypatch):
    with plugged_in(monkeypatch) as tracker:
        wait(tracker, 3700)
        files = tracker.board.flash.files
        files["suntrack-history-q0"] = files["suntrack-history-q0"].replace(b"live", b"l\xffve", 1)[:-5]
        wait(tracker, 900)
        fetched, rows = fetch()
    assert (fetched["damaged"], [row["time"][11:16] for row in rows]) == (
        2,
        ["09:15", "09:30", "09:45", "10:15"],
    )


def test_rows_from_before_a_change_of_settings_are_not_held_against_the_new(cli, fetch, monkeypatch):
    with plugged_in(monkeypatch) as tracker:
        wait(tracker, 1000)
        tracker.link.request("set mount.heading 150")
        wait(tracker, 1800)
        assert fetch()[0]["other_settings"] == 2
    checked = cli("check", "log.csv", "--json").json
    assert checked["notes"] == ["2 rows have no settings to check their pose by: give --settings"]


def test_a_file_that_is_no_log_is_left_alone(cli, monkeypatch, tmp_path):
    (tmp_path / "notes.csv").write_text("a,b\n1,2\n")
    with plugged_in(monkeypatch):
        assert "not a suntrack log" in cli("history", "--log", "notes.csv").error
    assert (tmp_path / "notes.csv").read_text() == "a,b\n1,2\n"


def test_firmware_without_a_history_is_named(cli, monkeypatch):
    with plugged_in(monkeypatch) as tracker:
        del tracker.board.runtime.load("suntrack_firmware.links.commands").COMMANDS["history"]
        assert "suntrack flash" in cli("history", "--log", "log.csv").error


def test_a_recorded_month_gives_back_its_gain_and_its_bad_week(cli, fetch, monkeypatch, tmp_path):
    """Cloud only scales both panels here, which is not how the simulator thinks of it."""
    settings, start = baghdad(METERS | {"tracking.tolerance": 15}), MIDNIGHT - 30 * DAY_S + 300

    def fields(time):
        day, hour = divmod((time - start) / 3600, 24)
        fixed = min(max(hour - 6, 0), 12) * (3 + day * 5 % 8)
        return {"reference_wh": fixed, "energy_wh": fixed * (0.95 if 12 <= day < 19 else 1.2)}

    with plugged_in(monkeypatch, settings) as tracker:
        recorded(tracker, settings, range(start, MIDNIGHT, 900), fields)
        fetch()
    result = cli("check", "log.csv", "--plot", "log.png")
    assert result.status == 1
    assert "Measured gain: +20.0%" in result.out
    assert "Short: 2026-06-03 to 2026-06-09" in result.out
    assert (tmp_path / "log.png").stat().st_size > 50_000


@pytest.mark.soak
def test_a_month_on_the_virtual_board_gives_back_a_planted_gain_and_a_stuck_axis(cli, fetch, monkeypatch):
    """The fixed panel makes 1/1.2 of what the tracked one does when it is free."""
    with plugged_in(monkeypatch, baghdad(METERS), MIDNIGHT + 300) as tracker:
        panels = tracker.board.parts["meter"]

        def fixed():
            stuck, panels.stuck = panels.stuck, {}
            volts, amperes = panels.tracked.source()
            panels.stuck = stuck
            return volts, amperes / 1.2

        panels.reference.source = fixed
        for day in range(30):
            panels.stuck = {"pan": -60} if 10 <= day < 17 else {}
            wait(tracker, DAY_S - 600 * (day == 29))
        fetch()
    result = cli("check", "log.csv", "--plot", "log.png")
    assert result.status == 1
    assert "Measured gain: +20.0%" in result.out
    assert [line[:31] for line in result.out.splitlines() if line.startswith("Short")] == [
        "Short: 2026-07-01 to 2026-07-07"
    ]


def test_wind_stows_the_panel_in_the_middle_of_a_fetch(monkeypatch, tmp_path):
    settings = baghdad({"wind.sensor": "switch", "tracking.mode": "monthly"})
    with plugged_in(monkeypatch, settings) as tracker:
        recorded(tracker, settings, range(MIDNIGHT - 3 * DAY_S, MIDNIGHT, 900))
        board, states = tracker.board, []

        def progress(entries):
            if entries == 100:
                board.set_level(16, 0)
                board.run_for(2)
            if entries in (50, 150):
                states.append(tracker.link.request("status")["state"])

        assert fetch_history(tracker.link, tmp_path / "log.csv", progress).quarters == 3 * 96 - 1
    assert (states, board.starts) == (["holding", "wind"], 0)


@pytest.mark.parametrize(
    ("latitude", "longitude", "zone", "watts"),
    [
        (78.2, 15.6, "Arctic/Longyearbyen", 1),
        (-78, 166.7, "Antarctica/McMurdo", 0),
        (1.9, -157.4, "Etc/GMT-14", 1),
    ],
)
def test_the_midnight_sun_the_polar_night_and_the_date_line(
    cli, fetch, monkeypatch, latitude, longitude, zone, watts
):
    site = {"site.latitude": latitude, "site.longitude": longitude, "site.timezone": zone}
    settings = baghdad(METERS | site | {"tracking.tolerance": 10})
    start = MIDNIGHT + 3 * 3600 - round(longitude * 240) - 3 * DAY_S

    def fields(time):
        hours = (time - start) % DAY_S / 3600
        return {"energy_wh": 1.5 * watts * hours, "reference_wh": watts * hours}

    with plugged_in(monkeypatch, settings) as tracker:
        recorded(tracker, settings, range(start, start + 2 * DAY_S, 900), fields)
        fetch()
    energy = cli("check", "log.csv", "--json").json["energy"]
    assert (len(energy["days"]), energy["gain_percent"]) == (2, 50 if watts else None)
