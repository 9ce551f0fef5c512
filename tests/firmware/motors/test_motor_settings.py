import pytest

from suntrack_firmware.aiming.axis import Axis
from suntrack_firmware.settings import SettingsError
from suntrack_firmware.settings.linkage import geometry
from tests.support.motors import motor, one_axis
from tests.support.rig import settings_for


@pytest.mark.parametrize("sign", [1, -1])
def test_a_linkage_follows_the_law_of_cosines(sign):
    """Ends 600 and 200 mm from the hinge are 438.4, 632.5 and 779.6 mm apart at 30, 90 and 150 degrees."""
    settings = settings_for(**one_axis("timed", retracted_mm=438.4, stroke_mm=341.2, reversed=sign < 0))
    link, axis = geometry(settings, "tilt"), Axis(settings, "tilt")
    assert (axis.low, axis.high) == pytest.approx((-60, 60), abs=0.05)
    assert link.angle(0) == pytest.approx(-60 * sign, abs=0.05)
    assert 438.4 + 341.2 * link.position(0) == pytest.approx(632.5, abs=0.05)
    for angle in range(-55, 60, 10):
        assert link.angle(link.position(angle)) == pytest.approx(angle)


def test_a_slewing_drive_turns_evenly_over_its_travel():
    settings = settings_for(**motor("timed", "pan", linkage={}, travel=300, center=20, stroke_s=600))
    axis = Axis(settings, "pan")
    assert (axis.low, axis.high, axis.move_s(30)) == (-130, 170, 60)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (one_axis("timed", retracted_mm=400), "tilt.retracted_mm: .* dead point"),
        (one_axis("timed", stroke_mm=335), "tilt.stroke_mm: .* dead point"),
        (one_axis("timed", link_arm_mm=None), "tilt.link_arm_mm: is required"),
        (one_axis("timed", max=60), "tilt.max: is out of the motor's reach"),
        (one_axis("timed", stow=-70), "tilt.stow: is out of"),
        (one_axis("timed", stroke_s=None), "tilt.stroke_s: is required"),
        (one_axis("timed", reverse_pin=10), "is already"),
        (one_axis("timed", drive="servo"), "tilt.forward_pin: needs tilt.drive motor"),
        (one_axis("timed", axis="pan"), "pan.drive: this mount has one axis"),
        (one_axis("pulses", pulses_per_stroke=40000), "too fast"),
        (one_axis("potentiometer", feedback_extended=5), "from 0 to 3.3 volts"),
        (one_axis("potentiometer", feedback_pin=12) | {"board.type": "pico"}, "not an analogue input"),
        (one_axis("inclinometer", chip=None), "inclinometer.chip: is required"),
        (one_axis("inclinometer") | {"mount.axis_tilt": 85}, "cannot see"),
        (motor("inclinometer", "pan"), "pan.feedback: .* cannot see"),
        ({"pan.feedback": "inclinometer", "inclinometer.chip": "lis3dh"}, "cannot see"),
        ({"inclinometer.chip": "mpu6050", "inclinometer.address": 0x68}, "is the clock's"),
        ({"wind.sensor": "analog", "wind.full_m_s": 10}, "might never stow"),
    ],
)
def test_what_cannot_work_is_refused(given, message):
    with pytest.raises(SettingsError, match=message):
        settings_for(**given)


@pytest.mark.parametrize(
    ("given", "tolerance"),
    [
        (one_axis("timed"), 2),
        (one_axis("timed") | {"tracking.tolerance": 0.5}, 0.5),
        (one_axis("pulses"), 1),
        (one_axis("pulses", pulses_per_stroke=40), 2.5),
        (one_axis("potentiometer"), 1),
    ],
)
def test_the_default_tolerance_suits_the_feedback(given, tolerance):
    assert settings_for(**given)["tracking.tolerance"] == tolerance
