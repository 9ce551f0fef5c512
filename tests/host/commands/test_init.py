import re
import sys
import tomllib
from pathlib import Path

import pytest

from suntrack.settings_file import load_settings, site_of
from suntrack.settings_template import render_settings
from suntrack.sites import Site
from suntrack.virtual.models import MODELS
from suntrack_firmware.settings import SCHEMA, validate
from suntrack_firmware.settings.boards import identify
from suntrack_firmware.settings.wiring import pins_in_use
from tests.support.motors import motor
from tests.support.rig import settings_for

RELEASED_LINES, RELEASED_CHARACTERS = 94, 4596  # of the file that version 1 wrote for Baghdad


def uncommented(path="tracker.toml"):
    text = re.sub(r"(?m)^# (?=\w+ = )", "", Path(path).read_text("utf-8"))
    Path(path).write_text(text, "utf-8")
    return text


@pytest.fixture
def typing(monkeypatch, cli):
    """Runs `init` at a terminal, with these answers."""

    def call(*answers):
        left = list(answers)

        def answer(prompt):
            print(prompt)
            if not left:
                raise EOFError
            return left.pop(0)

        monkeypatch.setattr("builtins.input", answer)
        for stream in (sys.stdin, sys.stdout):
            monkeypatch.setattr(stream, "isatty", lambda: True)
        return cli("init")

    return call


def test_a_built_in_site_gives_the_default_tracker(cli):
    result = cli("init", "--site", "Baghdad")
    settings = load_settings("tracker.toml")
    assert site_of(settings) == Site("Baghdad", 33.31, 44.36, 41, "Asia/Baghdad")
    assert (settings["tracking.mode"], settings["mount.type"]) == ("live", "pan_tilt")
    assert "suntrack flash tracker.toml" in result.out


@pytest.mark.parametrize(
    ("latitude", "june", "december"), [("33.31", 10, 56), ("33°52'S", 57, 11), ("0", -23, 23), ("90", 67, 90)]
)
def test_the_table_is_latitude_minus_declination(cli, latitude, june, december):
    cli("init", "--lat", latitude, "--lon", "-70.5", "--mode", "monthly")
    tilts = load_settings("tracker.toml")["monthly.tilt"]
    assert (tilts[5], tilts[11]) == (june, december)


def test_options_reach_the_file(cli):
    name = 'Zoë\'s "roof" \\ # ☀\x7f.'
    options = ("--mount", "Single-Axis", "--clock", "board", "--tz", "+05:45", "--name", name)
    cli("init", "--site", "mosul", *options, "-o", "my roof.toml")
    settings = load_settings("my roof.toml")
    keys = ("mount.type", "clock.chip", "site.timezone", "site.name")
    assert [settings[key] for key in keys] == ["single_axis", "board", "+05:45", name]


def test_an_existing_file_needs_force(cli):
    Path("tracker.toml").write_text("mine")
    assert "--force" in cli("init", "--site", "basra").error
    assert Path("tracker.toml").read_text() == "mine"
    cli("init", "--site", "basra", "--force")
    assert load_settings("tracker.toml")["site.name"] == "Basra"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "no site given"),
        (("--site", "basra", "--mode", "montly"), 'did you mean "monthly"'),
        (("--site", "basra", "--board", "uno"), "board.type must be one of pico"),
        (("--site", "basra", "--drive", "stepper"), "drive must be one of servo, motor"),
        (("basra",), "--site for a town"),
        (("--wiring",), "tracker.toml does not exist"),
        (("--site", "basra", "--tz", "Nowhere"), "unknown time zone"),
        (("--site", "basra", "--name", "a\nb"), "site.name"),
        (("--site", "basra", "-o", "."), "is a folder"),
        (("--site", "basra", "-o", "no/t.toml"), "folder does not exist"),
    ],
)
def test_mistakes_write_nothing(cli, options, message):
    assert message in cli("init", *options).error
    assert not list(Path().iterdir())


def test_the_default_file_is_short_and_has_no_optional_part(cli):
    cli("init", "--site", "baghdad")
    text = Path("tracker.toml").read_text("utf-8")
    assert len(text.splitlines()) <= 1.1 * RELEASED_LINES and len(text) <= 1.1 * RELEASED_CHARACTERS
    assert not re.search(r"forward_pin|\[(meter|gps|wifi|mqtt|inclinometer)\]", text)


def test_the_template_offers_every_usual_setting_with_a_value_that_works(cli):
    offered = {"format", "servos.power_pin", "board.sleep"}
    for options in (("--mount", "single_axis"), ("--clock", "pcf8523")):
        cli("init", "--lat", "-20", "--lon", "2", "--force", *options)
        sections = tomllib.loads(uncommented())
        load_settings("tracker.toml")
        offered |= {f"{name}.{key}" for name in sections.keys() - {"format"} for key in sections[name]}
    assert offered == SCHEMA.keys()


@pytest.mark.parametrize("board", MODELS)
@pytest.mark.parametrize("build", ["", "--drive motor", "--drive motor --mount tilt_roll"])
def test_every_pin_that_is_set_or_offered_works_on_its_board(cli, board, build):
    assert cli("init", "--site", "basra", "--board", board, *build.split()).status == 0
    text = uncommented().replace('"none"', '"switch"').replace("\nfeedback_pin", "\nFeedback_pin")
    text = re.sub(r'(?s)"timed"(?=[^[]*Feedback_pin)', '"pulses"', text)
    Path("tracker.toml").write_text(text, "utf-8")
    settings = validate(load_settings("tracker.toml"), identify(MODELS[board].machine))
    pins = [int(pin) for pin in re.findall(r"(?m)^\w*pin = (\d+)", text)]
    assert sorted(pins) == sorted(settings[key] for key, _ in pins_in_use(settings))
    assert all(pin in MODELS[board].pins and pin not in MODELS[board].input_only for pin in pins)


def test_the_manual_gives_each_boards_pins(cli):
    page = (Path(__file__).parents[3] / "docs/building.md").read_text("utf-8")
    rows = re.findall(r"(?m)^\| (`(?:pico|esp32).*?) \| ([\d |,]+) \| \d+ to", page)
    documented = {board: pins for boards, pins in rows for board in re.findall(r"\w+", boards)}
    assert documented.keys() == MODELS.keys()
    for board, pins in documented.items():
        cli("init", "--site", "basra", "--force", "--board", board, "--drive", "motor")
        settings = load_settings("tracker.toml")
        keys = "pan.pin tilt.pin clock.sda_pin clock.scl_pin wind.pin tilt.forward_pin tilt.reverse_pin"
        assert [str(settings[key]) for key in keys.split()] == re.findall(r"\d+", pins)


def test_any_settings_come_back_from_their_file(tmp_path):
    parts = {"meter.chip": "ina226", "servos.power_pin": 9, "wind.sensor": "analog", "wind.pin": 27}
    settings = settings_for(**parts, **motor("inclinometer", coast_s=0.1), monthly__tilt=[30] * 12)
    (tmp_path / "t.toml").write_text(render_settings(settings), "utf-8")
    assert load_settings(tmp_path / "t.toml") == settings


def rows_of(result):
    return [re.split(r"  +", line) for line in result.out.splitlines()]


def test_the_wiring_has_a_picos_header_numbers(cli):
    Path("roof.toml").write_text(
        render_settings(
            settings_for(
                wind__sensor="switch", clock__chip="ds1307", **motor("potentiometer", bridge="pwm_dir")
            )
        ),
        "utf-8",
    )
    result = cli("init", "--wiring", "roof.toml")
    assert {row[2]: (row[0], row[1]) for row in rows_of(result)[2:] if len(row) == 3} == {
        "pan.pin": ("Pan servo's signal", "GP14 (pin 19)"),
        "clock.sda_pin": ("SDA of the DS1307", "GP4 (pin 6)"),
        "clock.scl_pin": ("SCL of the DS1307", "GP5 (pin 7)"),
        "wind.pin": ("Wind switch", "GP16 (pin 21)"),
        "tilt.forward_pin": ("Tilt bridge's PWM", "GP10 (pin 14)"),
        "tilt.reverse_pin": ("Tilt bridge's DIR", "GP11 (pin 15)"),
        "tilt.feedback_pin": ("Tilt potentiometer's wiper", "GP26 (pin 31)"),
    }
    assert ["DS1307's VCC", "VSYS (pin 39)"] in rows_of(result) and "level shifter" in result.out
    assert [path.name for path in Path().iterdir()] == ["roof.toml"]


def test_an_esp32s_wiring_has_no_picos_numbers(cli):
    written = cli("init", "--site", "basra", "--board", "ESP32", "--wiring")
    assert ["SDA of the DS3231", "GPIO21", "clock.sda_pin"] in rows_of(written)
    untyped = cli("init", "--wiring", Path(__file__).parents[3] / "examples/esp32.toml")
    assert "GPIO21" in untyped.out and "(pin" not in written.out + untyped.out


def test_the_questions_lead_to_a_tip_roll_kit(typing):
    result = typing("", "91, 0", "basra", "9", "esp32-c3", "4", "fast", "45 s")
    settings = load_settings("tracker.toml")
    keys = "site.name", "board.type", "mount.type", "pan.drive", "tilt.drive", "pan.stroke_s"
    assert [settings[key] for key in keys] == ["Basra", "esp32_c3", "tilt_roll", "motor", "motor", 45]
    assert "beyond 90" in result.out and "Pan bridge's IN1" in result.out


@pytest.mark.parametrize(
    "place",
    ["-33.5, 70.25", "-33.5 70.25", "-33.5,70.25", "-33,5 70,25", "33°30'S 70°15'E", "33 30 S, 70 15 E"],
)
def test_coordinates_and_enter_give_the_default_tracker(typing, place):
    typing(place, "", "")
    settings = load_settings("tracker.toml")
    keys = "site.latitude", "site.longitude", "board.type", "mount.type"
    assert [settings[key] for key in keys] == [-33.5, 70.25, "pico", "pan_tilt"]


def test_questions_are_not_asked_in_vain(typing):
    assert "nothing was written" in typing("basra").error and not list(Path().iterdir())
    Path("tracker.toml").write_text("mine")
    result = typing("basra", "", "")
    assert "--force" in result.error and not result.out
