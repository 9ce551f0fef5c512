import pytest

from tests.support.logs import NOON
from tests.support.wire import plugged_in


def test_a_negative_number_is_a_word_and_the_servo_follows(cli, monkeypatch):
    with plugged_in(monkeypatch) as tracker:
        assert cli("send", "move", "-45", "10", "--json").json == {"pan": -45, "tilt": 10, "limited": False}
        tracker.board.run_for(10)
        assert round(tracker.board.pulse_us(14)) == 500 + 1900 / 4
        assert "mode: manual" in cli("send", "status").out


def test_time_now_sets_the_pcs_time(cli, monkeypatch):
    monkeypatch.setattr("time.sleep", lambda _: None)
    with plugged_in(monkeypatch) as tracker:
        cli("send", "time", "2026-06-21T12:00:00Z")
        assert cli("send", "time", "--json").json["time"] == NOON + 3 * 3600
        cli("send", "time", "now")
        assert abs(cli("send", "time", "--json").json["time"] - tracker.board.now) <= 1


def test_mistakes_are_one_line(cli):
    assert "no such command" in cli("send", "--port", "virtual", "frob").error
    assert "no option --prot" in cli("send", "--prot", "virtual", "status").error


@pytest.mark.parametrize(("delays_s", "warned"), [((5, 0), False), ((5, 9, 6.5), True)])
def test_time_now_tries_again_after_a_late_answer_and_then_warns(cli, monkeypatch, delays_s, warned):
    monkeypatch.setattr("time.sleep", lambda seconds: tracker.board.run_for(seconds))
    with plugged_in(monkeypatch) as tracker:
        delays, real_ask = iter(delays_s), tracker.link.ask
        monkeypatch.setattr(
            tracker.link, "ask", lambda *a: tracker.board.run_for(next(delays)) or real_ask(*a)
        )
        result = cli("send", "time", "now")
        behind_s = tracker.board.now - tracker.board.chip.time
    assert (result.status, "up to 7 s behind" in result.err) == (0, warned)
    assert behind_s == pytest.approx(delays_s[-1], abs=1)
