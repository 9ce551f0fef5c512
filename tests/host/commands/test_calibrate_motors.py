import pytest

from tests.host.commands.test_calibrate import Servo
from tests.support.logs import baghdad
from tests.support.owner import LINKAGE, Owner, built, motor

ONE_AXIS = {"mount.type": "single_axis"}
PULSES = ONE_AXIS | motor("tilt", feedback="pulses", pulses_per_stroke=200)
CHIP = {"inclinometer.chip": "adxl345"}
ASKEW = {"inclinometer.turn": 97, "inclinometer.face_down": True} | {
    f"inclinometer.{axis}_offset_g": g for axis, g in zip("xyz", (0.045, -0.03, 0.16), strict=True)
}
WRONG = {"tilt.stroke_s": 15, "tilt.reverse_stroke_s": 13, "tilt.swap_wires": True}


@pytest.fixture
def calibrate(cli, monkeypatch, capsys):
    def run(tracker, *arguments, interject=lambda screen: None):
        owner = Owner(tracker.board, capsys, interject)
        monkeypatch.setattr("sys.stdin", owner)
        result = cli("calibrate", *arguments)
        return result._replace(out=owner.read + result.out, err=owner.warnings + result.err)

    return run


def true_pose(tracker, pan, tilt):
    tracker.link.request(f"move {pan} {tilt}")
    while tracker.board.run_for(5) or tracker.link.request("status")["moving"]:
        pass
    return {name: plant.angle for name, plant in tracker.board.parts["motors"].items()}


@pytest.mark.parametrize(
    ("believed", "truth", "within"),
    [
        (motor("tilt"), WRONG | {"tilt.travel": 84, "tilt.center": 5}, 2),
        (motor("tilt", stroke_s=4), {"tilt.stroke_s": 14}, 2),
        (PULSES, WRONG | {"tilt.pulses_per_stroke": 310, "tilt.travel": 110, "tilt.center": -4}, 0.5),
        (
            PULSES | motor("tilt", **LINKAGE),
            WRONG | {"tilt.pulses_per_stroke": 150, "tilt.reversed": True, "tilt.link_angle": 84},
            0.6,
        ),
        (
            motor("tilt", feedback="potentiometer", **LINKAGE),
            {"tilt.feedback_retracted": 3.27, "tilt.feedback_extended": 0.04, "tilt.link_angle": 93},
            0.7,
        ),
        (CHIP | motor("tilt", feedback="inclinometer"), WRONG | ASKEW | {"tilt.travel": 90}, 0.7),
    ],
    ids=["timed", "far slower", "pulses", "linkage", "potentiometer", "inclinometer"],
)
def test_a_motor_with_wrong_settings_ends_up_at_true_angles(calibrate, monkeypatch, believed, truth, within):
    with built(monkeypatch, ONE_AXIS | believed, truth) as tracker:
        result = calibrate(tracker)
        assert (result.status, result.err) == (0, "")
        plant, found = tracker.board.parts["motors"]["tilt"], tracker.link.settings()
        strokes_s = found["tilt.stroke_s"], found["tilt.reverse_stroke_s"]
        assert strokes_s == pytest.approx((plant.stroke_s[1], plant.stroke_s[-1]), abs=1)
        changed = {key for key, value in baghdad(ONE_AXIS | believed).items() if found[key] != value}
        tracker.board.reset()
        tracker.board.run_for(5)
        assert changed <= set(tracker.link.request("get")["calibrated"])  # which is what `flash` keeps
        for angle in (-30, 0, 25):
            assert true_pose(tracker, 0, angle)["tilt"] == pytest.approx(angle, abs=within)
        assert tracker.link.request("status")["fault"] is None


@pytest.mark.parametrize("kind", ["tilt_roll", "roll_tilt"])
def test_two_motors_share_one_inclinometer(calibrate, monkeypatch, kind):
    believed = CHIP | motor("pan", feedback="inclinometer") | motor("tilt", feedback="inclinometer")
    truth = ASKEW | {"pan.swap_wires": True, "pan.travel": 110, "tilt.travel": 70, "tilt.center": 25}
    with built(monkeypatch, believed | {"mount.type": kind}, truth) as tracker:
        result = calibrate(tracker)
        assert (result.status, result.err) == (0, "")
        found = tracker.link.settings()
        assert [found[key] for key in ASKEW] == pytest.approx([*ASKEW.values()], abs=0.02, rel=0.01)
        for pose in ((-45, 50), (40, 0)):
            assert [*true_pose(tracker, *pose).values()] == pytest.approx(pose, abs=1)


def servo_answers(servo):
    answers = servo.answers()
    started = []

    def interject(screen):
        started.extend([True] * ("1 of 4" in screen))
        answer = next(answers, None) if started else None
        return f"{answer:.2f}" if type(answer) is float else answer

    return interject


def test_a_servo_and_a_motor_together(calibrate, monkeypatch):
    with built(monkeypatch, PULSES | {"mount.type": "pan_tilt"}, WRONG) as tracker:
        pan = Servo(tracker.board, 14, 771, 2193, 61, -69)
        assert calibrate(tracker, interject=servo_answers(pan)).status == 0
        assert (true_pose(tracker, -50, 30)["tilt"], pan.angle) == pytest.approx((30, -50), abs=0.5)


def test_an_inclinometer_that_checks_a_reversed_servo_is_calibrated_with_it(calibrate, monkeypatch):
    with built(monkeypatch, ONE_AXIS | CHIP, ASKEW | {"tilt.reversed": True}) as tracker:
        result = calibrate(tracker, interject=servo_answers(Servo(tracker.board, 15, 500, 2400, 90, -90)))
        assert (result.status, result.err) == (0, "")
        tracker.link.request("resume")
        tracker.link.request("move 0 -35")
        tracker.board.run_for(20)
        status = tracker.link.request("status")
        assert (status["tilt_measured"], status["fault"]) == (pytest.approx(-35, abs=0.5), None)
        assert tracker.link.settings()["inclinometer.servo_error"] == 10


@pytest.mark.parametrize("at", ["2 of 3", "Press Enter", "Store this"])
def test_ctrl_c_stops_the_motor_and_puts_everything_back(calibrate, monkeypatch, at):
    believed = ONE_AXIS | motor("tilt")
    with built(monkeypatch, believed, {"tilt.stroke_s": 9, "tilt.travel": 80}) as tracker:
        plant = tracker.board.parts["motors"]["tilt"]
        true_pose(tracker, 0, 10)

        def interject(screen):
            if at in screen:
                tracker.board.run_for(1)
                raise KeyboardInterrupt

        assert calibrate(tracker, interject=interject).status == 130
        assert tracker.link.settings() == baghdad(believed)
        assert tracker.link.request("get")["calibrated"] == []
        assert not tracker.link.request("motor tilt")["running"]
        tracker.board.run_for(60)
        status = tracker.link.request("status")
        assert (plant.power, status["mode"], status["tilt"]) == (0, "manual", pytest.approx(10, abs=1))


def test_it_asks_before_passing_the_limits(calibrate, monkeypatch):
    with built(monkeypatch, PULSES | {"tilt.max": 30}, {}) as tracker:
        result = calibrate(tracker)
        assert "past its limits of -50° and 30°" in result.out
        assert "was not run" in result.error
        assert tracker.link.request("mode")["mode"] == "live"


@pytest.mark.parametrize(
    ("at", "change", "message"),
    [
        ("1 of 3", {"sensor_dead": True}, "reed or Hall sensor showed no stroke"),
        ("1 of 3", {"jammed": True}, "look for a jam"),
        ("3 of 3", {"blocked": (0.4, 1)}, "200 pulses one way and 120 the other"),
    ],
)
def test_a_bad_stroke_is_named_and_not_stored(calibrate, monkeypatch, at, change, message):
    with built(monkeypatch, PULSES, {}) as tracker:
        plant = tracker.board.parts["motors"]["tilt"]
        result = calibrate(
            tracker, interject=lambda screen: vars(plant).update(change if at in screen else {})
        )
        assert message in result.error
        assert tracker.link.settings() == baghdad(PULSES)


def test_the_inclinometer_catches_angles_that_were_not_measured(calibrate, monkeypatch):
    believed = ONE_AXIS | CHIP | motor("tilt", feedback="inclinometer")
    with built(monkeypatch, believed, {"tilt.travel": 70}) as tracker:
        result = calibrate(tracker, interject=lambda screen: "" if "Measure its" in screen else None)
        assert "turn about 70°, and they are 100° apart" in result.error
        assert tracker.link.settings() == baghdad(believed)


def test_wind_ends_it_in_mid_stroke(calibrate, monkeypatch):
    with built(monkeypatch, PULSES | {"wind.sensor": "switch", "wind.dwell_s": 0}, {}) as tracker:
        board = tracker.board
        board.run_for(30)

        def interject(screen):
            if "2 of 3" in screen:
                board.after(9, lambda: board.set_level(16, 0))

        assert "wind" in calibrate(tracker, interject=interject).error
        board.run_for(30)
        assert board.parts["motors"]["tilt"].angle == pytest.approx(0, abs=1)
        assert tracker.link.request("mode")["mode"] == "live"


def test_it_waits_for_the_duty_limit(calibrate, monkeypatch):
    with built(monkeypatch, PULSES | {"tilt.duty": 0.02}, {}) as tracker:
        result = calibrate(tracker)
        assert (result.status, "must cool for about" in result.out) == (0, True)
