import itertools
import random
import re

import pytest

from suntrack.board.bundle import firmware_modules
from tests.support.rig import JUNE_MORNING, PAN_PIN, settings_for, unix
from tests.support.unix_board import ROOT


def typed(board, keys):
    board.text.clear()
    board.send(keys)
    return board.run(0.5).text


@pytest.mark.parametrize("enter", [b"\r", b"\n", b"\r\n"])
def test_a_person_can_type_in_any_terminal(rig, enter):
    board = rig().run(20)
    assert typed(board, b"MODx\x7fe " + enter) == ["MODx\x08 \x08e ", "mode: live"]
    assert "state: tracking" in typed(board, b"junk\x15status" + enter)
    assert typed(board, b"time" + enter)[1].startswith("time: 2026-06-21T07:00:2")
    assert "pan.min_us = 500" in typed(board, b"get pan" + enter)
    assert "type help" in typed(board, enter)[0]


def test_help_and_the_manual_list_the_same_commands(rig):
    listed = {re.match(r"\w+", line)[0] for line in rig().run(3).ask("help")["commands"]}
    console = (ROOT / "docs/protocol.md").read_text(encoding="utf-8").split("## ")[1]
    assert listed == set(re.findall(r"^\| `(\w+)", console, re.MULTILINE))


def test_records_come_after_each_move_and_each_minute_in_sequence(rig):
    board = rig().run(10)
    board.send(b"half a comm")
    records = board.run(3595).records
    assert [record["seq"] for record in records] == list(range(1, len(records) + 1))
    poses = [record for record in records if record["type"] == "pose" and not record["moving"]]
    assert max(b["time"] - a["time"] for a, b in itertools.pairwise(poses)) <= 61
    ends = [
        t for (t, _, _), (later, _, _) in itertools.pairwise([*board.pulses, (9e9, 0, 0)]) if later - t > 9
    ]
    assert len(ends) == 9
    assert all(any(abs(pose["time"] - end) <= 1.5 for pose in poses) for end in ends)
    assert poses[-1]["pan_us"] == pytest.approx(board.pulse_us(PAN_PIN), abs=0.3)


@pytest.mark.parametrize(
    "text", ["2031-03-01T02:30:00Z", "2031-03-01 02:30z", "2031-02-28T21:00:00-05:30", "1930098600"]
)
def test_setting_the_time(rig, text):
    board = rig().run(5)
    assert board.ask(f"time {text}")["time"] == unix("2031-03-01T02:30Z")
    assert board.run(60).status["fault"] is None
    assert board.chip.time == pytest.approx(unix("2031-03-01T02:31Z"), abs=1)


BAD_LINES = [
    "fly",
    "status now",
    "mode fast",
    "time 2026-06-21T12:00:00",
    "time 2026-02-30T12:00:00Z",
    "time 1999-06-21T12:00:00Z",
    "time 99999999999999999999",
    "time 12",
    "jog roll 1",
    "jog pan nan",
    "jog pan -",
    "jog pan 1e99",
    "move 0 91",
    "get nothing",
    "set nothing 1",
    "set pan.speed fast",
    "set pan.speed 9999",
    "set pan.pin 15",
    "set site.latitude auto",
    "set monthly.tilt 1 2 3",
    "stow" + " " * 500,
    b"stow\x00",
    b"\xff\xfestow",
    b"\x1b[Astow",
]


def test_garbage_gets_an_error_and_changes_nothing(rig):
    board = rig().run(20)
    before = board.ask("get")["settings"], dict(board.flash.files), len(board.pulses)
    rng = random.Random(5)
    alphabet = [byte for byte in range(256) if byte not in b"\x03\r\n\x15\x08\x7f"]
    for line in BAD_LINES + [bytes(rng.choices(alphabet, k=rng.randint(2, 400))) for _ in range(300)]:
        reply = board.ask(line)
        assert (reply["ok"], bool(reply["error"])) == (False, True), line
    assert (board.ask("get")["settings"], board.flash.files, len(board.pulses)) == before
    assert board.status["time"] == pytest.approx(board.now, abs=2)


def test_a_flood_of_input_does_not_stop_tracking(rig):
    board = rig()
    for second in range(30):
        board.after(second, lambda: board.send(b"x" * 5000))
    board.run(31)
    assert board.angles == rig().run(31).angles
    assert "longer than 160" in typed(board, b"\r")[-1]


def test_stow_and_manual_outlast_a_reset_until_resume(rig):
    board = rig().run(20)
    board.ask("move 10 20")
    board.ask("jog tilt 2.5")
    board.run(20).reset()
    assert board.run(20).status["mode"] == "manual"
    assert board.angles == pytest.approx((10, 22.5), abs=0.03)
    board.ask("stow")
    board.reset()
    assert board.run(20).status["state"] == "stowed"
    assert board.ask("resume")["mode"] == "live"
    board.reset()
    assert board.run(20).status["state"] == "tracking"


def test_set_applies_at_once_without_a_jerk_and_lasts_only_if_saved(rig):
    board = rig().run(20)
    config, (pan, tilt) = board.status["config"], board.angles
    board.ask("set pan.reversed true")
    assert board.angles == pytest.approx((pan, tilt), abs=1)
    assert board.run(20).angles == pytest.approx((-pan, tilt), abs=0.05)
    assert board.status["config"] != config
    board.reset()
    assert board.run(20).status["config"] == config

    board.ask("set monthly.tilt [1, 2,3 4 5 6.5 7 8 9 10 11 12]")
    board.ask("set site.name Château d'Œx")
    board.ask("set mount.lean 2")
    board.ask("save")
    board.reset()
    stored = board.run(5).ask("get")
    assert (stored["settings"]["monthly.tilt"][5], stored["settings"]["site.name"]) == (6.5, "Château d'Œx")
    assert stored["calibrated"] == ["mount.lean"]
    board.ask("set mount.lean auto")
    assert board.ask("get")["calibrated"] == []


def test_wiring_changes_wait_for_a_restart(rig):
    board = rig().run(20)
    assert board.ask("set pan.pin 10")["restart"]
    assert board.run(5).pulse_us(10) == 0
    board.ask("save")
    board.ask("reboot")
    assert board.run(10).pulse_us(10) > 0


VARIANTS = [
    {},
    {"clock__chip": "pcf8563", "wind__sensor": "anemometer", "tracking__max_air_mass": 3},
    {
        "clock__chip": "ds1307",
        "mount__type": "single_axis",
        "monthly__source": "ali",
        "wind__sensor": "switch",
    },
    {"clock__chip": "pcf8523", "monthly__follow_azimuth": True, "monthly__source": "daily"},
    {"clock__chip": "board", "mount__type": "tilt_only", "monthly__park": True, "monthly__tilt": [30] * 12},
]


@pytest.mark.parametrize("changes", VARIANTS)
def test_the_modules_that_flash_sends_are_the_ones_it_uses(rig, changes):
    board = rig(**changes)
    board.installed = set(firmware_modules(settings_for(**changes)))
    board.run(5).ask(f"time {JUNE_MORNING}")
    assert all(board.ask(command)["ok"] for command in ("set pan.speed 30", "history", "probe"))
    for mode in ("live", "monthly"):
        board.ask(f"mode {mode}")
        assert board.run(20).status["state"] in ("tracking", "holding")
    for_trouble = {f"suntrack_firmware.{name}" for name in ("app.standby", "hardware.usb", "hardware.repl")}
    assert board.runtime.ever_loaded == board.installed - for_trouble
    assert "crash" not in dict(board.events)


def test_a_setting_that_needs_a_module_the_board_lacks_is_refused(rig):
    board = rig()
    board.installed = set(firmware_modules(settings_for()))
    assert "flash it" in board.run(5).ask("set wind.sensor switch")["error"]


def test_a_half_typed_line_is_kept_however_long_the_pause(rig):
    board = rig().run(5)
    board.send(b"#7 set pan.sp")
    board.run(3600).send(b"eed 10\r")
    assert [r["settings"] for r in board.run(1).records if r["type"] == "reply"] == [{"pan.speed": 10}]
