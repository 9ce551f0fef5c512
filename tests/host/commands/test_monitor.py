import io
import json

import pytest
from rich.console import Console

from suntrack.board.virtual import VirtualConnection
from suntrack.logs.checker import Checker
from suntrack.monitor.dashboard import Dashboard
from suntrack.monitor.lines import Lines
from suntrack.monitor.session import Session
from tests.support.logs import NOON, baghdad, read_rows
from tests.support.wire import ScriptedConnection, ScriptedPort, line

VIRTUAL = ("monitor", "--port", "virtual", "--speed", "inf", "--time", "2026-06-21T12:00+03:00")


def test_a_virtual_run_is_logged_appended_to_and_passes_check(cli, tmp_path):
    result = cli(*VIRTUAL, "--count", 30, "--log", "log.csv")
    assert result.status == 0
    assert result.out.count(" live tracking ") == 30
    assert "30 poses, 0 off; 0 records missed" in result.out
    cli(*VIRTUAL, "--count", 5, "--log", "log.csv", "--model", "papers")
    assert cli("check", "log.csv", "--json").json["rows"] == 35


def test_the_virtual_boards_settings_come_from_the_options_then_the_folder(cli, tmp_path):
    def settings(*arguments):
        (tmp_path / "log.csv").unlink(missing_ok=True)
        cli(*VIRTUAL, "--count", 1, "--log", "log.csv", *arguments)
        found = json.loads(read_rows(tmp_path / "log.csv")[0]["settings"])
        return found["site.latitude"], found.get("tracking.tolerance")

    assert settings() == (33.31, None)
    (tmp_path / "tracker.toml").write_text(
        "[site]\nlatitude = 10\nlongitude = 5\n[tracking]\ntolerance = 2\n"
    )
    assert settings() == (10, 2)
    assert settings("--site", "mosul") == (36.34, None)
    assert settings("tracker.toml", "--lat", "-20", "--lon", "5") == (-20, 2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--port", "nowhere"), "no port nowhere"),
        (("--port", "COM3", "--speed", 5), "--port virtual"),
        (("--port", "virtual", "--speed", "nan"), "above 0"),
        (("--port", "virtual", "--daily"), "--log"),
        (("--port", "virtual", "--time", "2001-01-01T00:00Z"), "2020 to 2099"),
        (("--port", "virtual", "--log", "no/log.csv"), "folder"),
    ],
)
def test_mistakes_are_named(cli, arguments, message):
    assert message in cli("monitor", *arguments).error


def screen(session, count):
    console = Console(file=io.StringIO(), width=80, height=24)
    with Dashboard(session, console) as view:
        session.run(view, count)
    return console.file.getvalue()


def test_the_live_view_names_a_clock_on_local_time_within_80_by_24():
    connection = VirtualConnection(baghdad(), NOON)
    connection.board.chip.set_time(NOON + 3 * 3600)
    for second in range(10, 18):
        connection.board.after(second, lambda: connection.board.send(b"save\r"))
    text = screen(Session(connection, Checker()), 5)
    connection.close()
    assert "the clock is 3 h 00 min ahead: it was set to local time" in text
    assert "commanded, not measured" in text
    assert len(text.splitlines()) <= 23


def test_the_boards_text_stays_text_in_both_views(capsys):
    hostile = "\x1b]0;x\x07[bold red]"
    data = line("event", event=hostile, detail=hostile) + line(
        seq=2, state=hostile, fault=hostile, pan=hostile
    )
    data += line(seq=3)

    def session():
        return Session(ScriptedConnection(ScriptedPort([data])), Checker())

    piped = session()
    piped.run(Lines(piped), 1)
    for text in (capsys.readouterr().out, screen(session(), 1)):
        assert "[bold red]" in text
        assert "\x1b" not in text
        assert "\x07" not in text
