import pytest

from tests.support.logs import baghdad
from tests.support.wire import Person, plugged_in


class Servo:
    """A real one: it stops at its own pulses, and its horn is not quite in the middle."""

    def __init__(self, board, pin, min_us, max_us, first, last):
        self.board, self.pin, self.ends_us, self.ends = board, pin, (min_us, max_us), (first, last)

    @property
    def pulse_us(self):
        self.board.run_for(10)
        return self.board.pulse_us(self.pin)

    @property
    def angle(self):
        share = (self.pulse_us - self.ends_us[0]) / (self.ends_us[1] - self.ends_us[0])
        return self.ends[0] + min(1, max(0, share)) * (self.ends[1] - self.ends[0])

    def answers(self):
        before = self.angle
        yield "y"
        yield "y" if self.angle > before else "n"
        backward = self.ends[0] > self.ends[1]
        for end_us in self.ends_us[:: -1 if backward else 1]:
            while abs(error_us := end_us - self.pulse_us) > 2:
                yield max(-20, min(20, error_us / (-11 if backward else 11)))
            yield "ok"
        yield abs(self.ends[1] - self.ends[0])
        yield f"{-self.angle:.2f}"
        yield ""


def test_two_odd_servos_end_up_at_true_angles_even_after_a_reset(cli, monkeypatch):
    with plugged_in(monkeypatch) as tracker:
        pan = Servo(tracker.board, 14, 771, 2193, 61, -69)
        tilt = Servo(tracker.board, 15, 430, 2510, -88, 96)

        def answers():
            yield from pan.answers()
            yield from tilt.answers()
            yield "y"

        monkeypatch.setattr("sys.stdin", Person(f"{a:.2f}" if type(a) is float else a for a in answers()))
        result = cli("calibrate")
        assert result.status == 0, result.err
        assert tracker.link.request("mode")["mode"] == "live"
        tracker.board.reset()
        tracker.board.run_for(20)
        assert {"pan.reversed", "tilt.min_us", "tilt.center"} <= set(
            tracker.link.request("get")["calibrated"]
        )
        for angles in ((-60, 80), (50, -45)):
            tracker.link.request("move {} {}".format(*angles))
            assert (pan.angle, tilt.angle) == pytest.approx(angles, abs=0.3)


PAN = ("y", "n", "-30", "-5", "ok", "3", "ok", "150", "2", "ok")


@pytest.mark.parametrize(
    ("answers", "status"),
    [
        *(((*PAN[:cut], KeyboardInterrupt), 130) for cut in (0, 2, 4, 8, 10)),
        (PAN[:5], 1),
        ((*PAN[:4], "far"), 1),
        ((*PAN, "n"), 0),
    ],
)
def test_stopping_anywhere_puts_everything_back(cli, monkeypatch, answers, status):
    with plugged_in(monkeypatch) as tracker:
        tracker.link.request("stow")
        monkeypatch.setattr("sys.stdin", Person(answers))
        assert cli("calibrate", "--axis", "pan").status == status
        assert tracker.link.settings() == baghdad()
        assert tracker.link.request("get")["calibrated"] == []
        assert tracker.link.request("mode")["mode"] == "stow"


def test_stopping_leaves_a_value_from_the_file_unmarked_and_an_earlier_calibration_marked(cli, monkeypatch):
    with plugged_in(monkeypatch, baghdad({"pan.travel": 170, "pan.reversed": True})) as tracker:
        tracker.link.request("set pan.center 3")
        before = tracker.link.settings()
        monkeypatch.setattr("sys.stdin", Person([*PAN, "n"]))
        assert cli("calibrate", "--axis", "pan").status == 0
        assert (tracker.link.settings(), tracker.link.request("get")["calibrated"]) == (
            before,
            ["pan.center"],
        )


def test_the_users_limits_hold(cli, monkeypatch):
    with plugged_in(
        monkeypatch, baghdad({"mount.type": "single_axis", "tilt.min": -45, "tilt.max": 45})
    ) as t:
        pulses = []
        t.board.on_pulse = lambda pin, width_us: pulses.append(width_us)
        answers = ["y", "y", -30, -30, "ok", 30, 30, "ok", "", "ok", "y"]
        monkeypatch.setattr("sys.stdin", Person(t.board.run_for(5) or answer for answer in answers))
        result = cli("calibrate")
        assert result.status == 0, result.err
        assert "face west" in result.out
        assert "at the limit tilt.max" in result.out
        assert (min(pulses), max(pulses)) == pytest.approx((975, 1925), abs=1)
        assert "only a tilt axis" in cli("calibrate", "--axis", "pan").error


def test_a_brown_out_is_named_and_tracking_goes_on(cli, monkeypatch):
    with plugged_in(monkeypatch) as tracker:

        def answers():
            yield from PAN[:3]
            tracker.board.reset()
            tracker.board.run_for(10)
            yield from PAN[3:]

        monkeypatch.setattr("sys.stdin", Person(answers()))
        assert "supply of their own" in cli("calibrate").error
        assert tracker.link.settings() == baghdad()
        assert tracker.link.request("mode")["mode"] == "live"
