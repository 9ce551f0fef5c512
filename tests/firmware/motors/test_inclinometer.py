import random

import numpy as np
import pytest

from suntrack.board.bundle import firmware_modules
from suntrack.virtual.wired.inclinometer import up_on_panel
from suntrack_firmware.aiming.gravity import Gravity
from suntrack_firmware.aiming.mounts import make_mount
from tests.support.motors import motor
from tests.support.rig import TILT_PIN, settings_for

# What each chip's data registers hold when it is tipped 30 degrees toward +x: (-0.5, 0, 0.866) g.
TIPPED = {
    "adxl345": (0x53, 0x32, "80ff 0000 de00"),
    "lis3dh": (0x18, 0x28, "c0e0 0000 2036"),
    "mpu6050": (0x69, 0x3B, "e000 0000 376d"),
}


@pytest.mark.parametrize("name", TIPPED)
def test_each_chip_by_its_registers(tracker, name):
    board = tracker("inclinometer", chip=name, stow=30, more={"tracking.mode": "stow"})
    sensor = board.parts["inclinometer"]
    sensor.noise_g, (address, first, data) = 0, TIPPED[name]
    assert board.run(10).status["tilt_measured"] == pytest.approx(30, abs=0.15)
    assert (sensor.chip.address, sensor.chip.registers[first : first + 6]) == (address, bytes.fromhex(data))
    assert board.ask("gravity")["g"] == pytest.approx([-0.5, 0, 0.866], abs=0.003)
    sensor.chip.power_up()  # a dip in its supply leaves it asleep
    board.ask("move 0 20")
    assert board.run(20).plant.angle == pytest.approx(20, abs=0.5)
    assert "fault" not in dict(board.events)


def test_another_chip_at_that_address_is_not_believed(tracker):
    board = tracker("inclinometer")
    board.parts["inclinometer"].chip.registers[0] = 0x12
    assert board.run(10).status["fault"] == "tilt_feedback"
    assert board.plant.on_s == 0


@pytest.mark.parametrize("kind", ["pan_tilt", "tilt_only", "single_axis", "tilt_roll", "roll_tilt"])
def test_gravity_gives_back_the_angles_on_a_leaning_base(kind):
    rng = random.Random(kind)
    for _ in range(200):
        base = {
            "heading": rng.uniform(0, 360),
            "lean": rng.uniform(0, 12),
            "lean_azimuth": rng.uniform(0, 360),
        }
        base["axis_tilt"] = rng.uniform(0, 50) * (kind == "single_axis")
        settings = settings_for(mount__type=kind, **{f"mount.{key}": value for key, value in base.items()})
        pan, tilt = rng.uniform(-60, 60) * (kind not in ("tilt_only", "single_axis")), rng.uniform(-60, 60)
        up = up_on_panel(settings, pan, tilt)
        assert np.degrees(np.arccos(up[2])) == pytest.approx(
            make_mount(settings).surface(pan, tilt)[0], abs=1e-4
        )
        assert Gravity(settings).angle("tilt", up, pan) == pytest.approx(tilt)
        if "roll" in kind:
            assert Gravity(settings).angle("pan", up, 0) == pytest.approx(pan)


@pytest.mark.parametrize("kind", ["tilt_roll", "roll_tilt"])
def test_one_chip_steers_both_axes_of_a_tip_roll(rig, kind):
    given = motor("inclinometer") | motor("inclinometer", "pan", forward_pin=6, reverse_pin=7)
    given |= {"mount.type": kind, "inclinometer.turn": 90, "inclinometer.face_down": True, "mount.lean": 5}
    board = rig(**given, inclinometer__x_offset_g=0.05)
    board.installed = set(firmware_modules(settings_for(**given, inclinometer__x_offset_g=0.05)))
    status = board.run(60).status
    assert status["measured"] and abs(status["pan"]) > 20
    for name, plant in board.parts["motors"].items():
        assert plant.angle == pytest.approx(status[f"{name}_commanded"], abs=0.5)


@pytest.mark.parametrize("hertz", [0.4, 1, 2.5])
def test_sway_neither_starts_the_motor_nor_names_a_fault(tracker, hertz):
    board = tracker("inclinometer", more={"tracking.mode": "stow"}).run(10)
    board.parts["inclinometer"].sway, board.parts["inclinometer"].sway_hz = 4, hertz
    assert not board.run(130).status["fault"]
    assert board.plant.starts == 0


def test_a_jammed_servo_is_named_let_go_and_tried_again(rig):
    given = {"inclinometer.chip": "lis3dh", "mount.type": "single_axis"}
    board = rig(**given)
    board.installed = set(firmware_modules(settings_for(**given)))
    status, sensor = board.run(10).status, board.parts["inclinometer"]
    assert status["measured"] and status["tilt_measured"] == pytest.approx(status["tilt_commanded"], abs=0.3)
    sensor.stuck.add("tilt")
    board.ask("move 0 60")
    assert (board.run(5).status["fault"], board.pulse_us(TILT_PIN)) == ("tilt_jam", 0)
    assert board.run(5).status["tilt"] == pytest.approx(status["tilt"], abs=0.3)
    sensor.stuck.clear()
    assert board.run(130).status["fault"] is None
    assert sensor.now()["tilt"] == pytest.approx(60, abs=0.1)


def test_a_servo_goes_on_without_its_inclinometer(rig):
    board = rig(inclinometer__chip="mpu6050").run(15)
    board.parts["inclinometer"].chip.connected = False
    board.ask("move 0 60")
    status = board.run(10).status
    assert (status["fault"], status["tilt_measured"]) == ("tilt_feedback", None)
    assert board.angles[1] == pytest.approx(60, abs=0.1)
    board.parts["inclinometer"].chip.connected = True
    assert board.run(5).status["fault"] is None


def test_plain_servos_are_not_called_measured(rig):
    status = rig().run(10).status
    assert status["measured"] is False and "tilt_commanded" not in status
