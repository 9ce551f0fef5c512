"""Each board's pins, from its datasheet and MicroPython's port, and its serial line."""

import pytest

from suntrack.board import bundle
from suntrack.errors import SuntrackError
from suntrack.settings_file import load_settings
from suntrack.virtual.models import MODELS
from suntrack_firmware.settings import SettingsError
from suntrack_firmware.settings.schema import BOARD_TYPES
from tests.support.rig import WIND_PIN, settings_for

REFUSED = [
    ("pico", {"pan__pin": 2, "tilt__pin": 18}, "pin 18 shares a PWM channel|pin 2 shares a PWM channel"),
    ("pico2", {"tilt__pin": 30}, "tilt.pin: pin 30 does not exist"),
    ("pico", {"clock__sda_pin": 6}, "clock.sda_pin: pin 6 is no SDA"),
    *(("pico_w", {"tilt__pin": pin}, f"tilt.pin: pin {pin} is the radio's") for pin in (23, 24, 25, 29)),
    ("esp32", {"wind__sensor": "switch", "wind__pin": 34}, "wind.pin: pin 34 has no pull-up"),
    ("esp32", {"pan__pin": 39}, "pan.pin: pin 39 is only an input"),
    ("esp32", {"pan__pin": 6}, "pan.pin: pin 6 is the flash"),
    ("esp32", {"pan__pin": 3}, "pan.pin: pin 3 is the console's"),
    ("esp32", {"servos__power_pin": 12}, "servos.power_pin: pin 12 is driven or read while the chip starts"),
    ("esp32_c3", {"pan__pin": 14, "tilt__pin": 7}, "pan.pin: pin 14 is the flash"),
    ("esp32_s2", {"clock__scl_pin": 22}, "clock.scl_pin: pin 22 does not exist"),
    ("esp32_s3", {"tilt__pin": 19}, "tilt.pin: pin 19 is the console's"),
]


@pytest.mark.parametrize(("kind", "given", "why"), REFUSED)
def test_a_pin_is_refused_by_the_file_by_flash_and_by_the_board(rig, kind, given, why):
    with pytest.raises(SettingsError, match=why):
        settings_for(board__type=kind, **given)
    with pytest.raises(SuntrackError, match=why.replace(":", "")):
        bundle.settings_files(settings_for(**given), [], MODELS[kind].machine)
    board = rig(platform=kind, **given).run(10)
    assert (board.status["fault"], board.pulses) == ("hardware", [])
    assert board.events[-1][1].split(": ")[1].replace(".", "__") in given


def test_set_refuses_a_pin_16_from_the_other_servos(rig):
    assert "shares a PWM channel" in rig(pan__pin=2).run(5).ask("set tilt.pin 18")["error"]


def test_pins_16_apart_with_no_board_named_still_open_for_an_esp32_with_a_warning(tmp_path, capsys):
    (tmp_path / "t.toml").write_text(
        "[site]\nlatitude = 1\nlongitude = 2\n[pan]\npin = 2\n[tilt]\npin = 18\n"
    )
    assert load_settings(tmp_path / "t.toml")["tilt.pin"] == 18
    assert "on a Pico" in capsys.readouterr().err


def test_the_radios_pin_is_no_led_and_spiram_takes_two_pins():
    assert settings_for(board__type="pico", board__led_pin=25)
    with pytest.raises(SettingsError, match="radio"):
        settings_for(board__type="pico_w", board__led_pin=25)
    with pytest.raises(SuntrackError, match=r"wind\.pin pin 16 is the SPIRAM's"):
        bundle.settings_files(
            settings_for(wind__sensor="switch"), [], "Generic ESP32 module with SPIRAM with ESP32"
        )


@pytest.mark.parametrize("kind", BOARD_TYPES)
def test_each_boards_defaults_work_on_it_and_flash_refuses_any_other(rig, kind):
    given = {"board__type": kind, "wind__sensor": "switch"}
    board, settings = rig(**given).run(20), settings_for(**given)
    assert (board.status["fault"], board.pulse_us(settings["tilt.pin"]) > 1500) == (None, True)
    for other, model in MODELS.items():
        if other == kind:
            board.flash.files |= bundle.settings_files(settings, [], model.machine)
        else:
            with pytest.raises(SuntrackError, match=f"is {kind}, but the board is {other}$"):
                bundle.settings_files(settings, [], model.machine)
    board.reset()
    assert board.run(5).ask("get")["settings"] == settings
    assert "suntrack_firmware.settings.validator" not in board.runtime.ever_loaded


def test_a_pin_that_an_unknown_board_refuses_is_named(rig):
    board = rig(platform="esp32", tilt__pin=24)
    board.model = board.model._replace(machine="ESP32C6 module with ESP32C6")
    assert board.run(5).events[-1] == ("fault", "hardware: tilt.pin: the board refuses pin 24 (invalid pin)")


@pytest.mark.parametrize(
    ("kind", "version"), [("pico", (1, 24, 1)), ("pico", (1, 26, 1)), ("esp32_s3", (1, 26, 1))]
)
def test_a_pulled_cable_stalls_the_loop_seldom_and_never_hangs_it(rig, kind, version):
    board = rig(platform=kind, wind__sensor="switch")
    board.version = version
    board.run(20).serial.cable_pulled = True
    stalls, sleep = [], board.sleep
    board.sleep = lambda ms: (stalls.append(ms) if ms >= 500 else None, sleep(ms))
    board.run(3600).set_level(WIND_PIN, 0)
    assert board.run(5).angles[1] == pytest.approx(0, abs=0.05)
    assert (board.starts, len(stalls) <= 8) == (0, True)
    board.serial.cable_pulled = False
    assert board.status["state"] == "wind"


def test_a_pc_that_comes_and_goes_between_two_records_does_not_hang_it(rig):
    board = rig()
    board.version, board.serial.plugged_in = (1, 24, 1), False
    board.run(20).serial.cable_pulled = True
    assert board.run(600).starts == 0


def test_a_cable_pulled_while_the_board_starts_does_not_hang_it(rig):
    board = rig()
    board.version = (1, 24, 1)
    board.run(20).reset()
    board.run(0.3).serial.cable_pulled = True
    assert board.run(600).starts == 1


def test_where_a_pulled_cable_cannot_be_seen_the_watchdog_ends_the_hang_even_in_a_crash(rig):
    board = rig(platform="esp32_s3")
    board.version = (1, 25, 0)
    board.run(20).serial.cable_pulled = True
    board.sabotage(lambda: 1 / 0)
    assert board.run(120).status["state"] == "tracking"
