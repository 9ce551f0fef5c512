import pytest

from suntrack.board.connection import open_link
from suntrack.board.link import Disconnected, Link, Refused
from suntrack.errors import SuntrackError
from tests.support.wire import UNPLUG, ScriptedPort, line


def test_a_request_finds_its_own_reply_and_keeps_other_records():
    def answer(number, command):
        stale = line("reply", 2, id=number - 1, ok=True, mode="stow")
        return line(seq=1) + stale + line("reply", 3, id=number, ok=True, mode="live") + line(seq=4)

    link = Link(ScriptedPort(answer=answer))
    assert link.request("mode")["mode"] == "live"
    assert [received.record["seq"] for received in iter(link.receive, None)] == [1, 2, 4]


def test_a_refusal_has_the_boards_words():
    link = Link(ScriptedPort(answer=lambda n, _: line("reply", id=n, ok=False, error="stowed for wind")))
    with pytest.raises(Refused, match="stowed for wind"):
        link.request("jog pan 1")


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (b"#1 status\r\n>>> ", "MicroPython's prompt"),
        (b"Traceback (most recent call last):\r\n", "crashed"),
        (b"", "does not answer"),
    ],
)
def test_one_comment_is_all_that_a_stopped_board_gets_until_it_is_back(answer, message):
    port = ScriptedPort(answer=lambda *_: answer)
    link = Link(port)
    for command in ("status", "status", "reboot"):
        with pytest.raises(SuntrackError, match=message):
            link.request(command, 0.05)
    assert len(port.written) == 1
    compile(port.written[0][1:], "repl", "exec")
    assert port.written[0].startswith(b"\x15#")
    port.chunks = iter([line()])
    link.receive()
    link.ask("status")
    assert len(port.written) == 2


@pytest.mark.parametrize(
    ("command", "sent"), [("status", 2), ("get pan", 2), ("jog pan 5", 1), ("mode stow", 1)]
)
def test_only_questions_are_asked_again_after_a_reset(command, sent):
    def answer(number, _):
        return line("event", event="boot") if len(port.written) == 1 else line("reply", 2, id=number, ok=True)

    port = ScriptedPort(answer=answer)
    if sent == 2:
        assert Link(port).request(command, 1)["ok"]
    else:
        with pytest.raises(SuntrackError, match="no answer"):
            Link(port).request(command, 0.05)
    assert len(port.written) == sent


@pytest.mark.parametrize("command", ["", "status\rimport os", "\x03", "x" * 151])
def test_a_command_cannot_leave_its_comment(command):
    port = ScriptedPort()
    with pytest.raises(SuntrackError, match="one line"):
        Link(port).request(command)
    assert not port.written


def test_a_record_that_may_have_lain_unread_has_no_host_time():
    port = ScriptedPort([line(seq=1), b"", line(seq=2), UNPLUG])
    link = Link(port, lambda: 1234)
    port.in_waiting = 10
    assert link.receive().host_time is None
    port.in_waiting = 0
    assert link.receive() is None
    assert link.receive().host_time == 1234
    with pytest.raises(Disconnected):
        link.receive()


def test_the_virtual_board_is_at_baghdad_without_a_settings_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with open_link("virtual") as link:
        assert link.settings()["site.name"] == "Baghdad"
