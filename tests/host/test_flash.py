"""`flash`, with the real mpremote against the real micropython."""

import contextlib
import os
import re
import subprocess
import sys
import time

import pytest
from mpremote.transport_serial import SerialTransport

from suntrack.board import bundle, flashing, repl
from suntrack.board.connection import open_link
from suntrack.board.install import install
from suntrack.board.link import Link
from suntrack.errors import SuntrackError
from tests.support.rig import settings_for
from tests.support.unix_board import ROOT

FAST = "[site]\nlatitude = 33.31\nlongitude = 44.36\n[pan]\nspeed = 180\n[tilt]\nspeed = 180\n"


@pytest.fixture
def flash(cli, unix_board, tmp_path, monkeypatch):
    monkeypatch.setattr(repl, "_RESET_S", 0.3)

    def call(*options, toml=FAST):
        (tmp_path / "tracker.toml").write_text(toml)
        return cli("flash", "tracker.toml", "--port", unix_board.port, *options)

    return call


def stop(_):
    raise InterruptedError


def ask(board, *commands):
    with open_link(board.port) as link:
        return [link.request(command) for command in commands][-1]


def test_a_first_flash_ends_with_a_running_tracker_and_a_second_sends_nothing(flash, unix_board):
    first = flash()
    assert first.status == 0, first.err
    assert "is running" in first.out
    assert "in live mode" in first.out
    files = unix_board.files()
    assert [name for name in files if name.endswith(".py")] == ["main.py"]
    assert "suntrack_firmware/hardware/ds3231.mpy" in files
    assert not [name for name in files if "pcf" in name or "wind" in name or "irradiance" in name]

    written = {name: (unix_board.root / name).stat().st_mtime_ns for name in files if name.endswith("py")}
    assert "up to date" in flash().out
    assert written == {name: (unix_board.root / name).stat().st_mtime_ns for name in written}


def test_the_board_gets_utc_whatever_the_zone_of_the_pc(flash, unix_board, monkeypatch):
    try:
        with monkeypatch.context() as patch:
            patch.setenv("TZ", "JST-9")
            time.tzset()
            assert time.localtime().tm_gmtoff == 9 * 3600
            status = flash("--json").json
    finally:
        time.tzset()
    assert status["fault"] is None
    assert abs(unix_board.chip_offset_s) < 2


def test_calibration_and_events_outlive_a_flash_until_reset(flash, unix_board):
    flash()
    ask(
        unix_board,
        "set pan.min_us 555",
        "set mount.heading 171.5",
        "set tracking.tolerance 3",
        "save",
        "stow",
    )
    result = flash(toml=FAST + "[clock]\nchip = 'ds1307'\n")
    assert "pan.min_us = 555" in result.out
    assert "tracking.tolerance: 3.0 becomes 1.0" in result.out
    settings = ask(unix_board, "get")["settings"]
    assert (settings["pan.min_us"], settings["mount.heading"], settings["clock.chip"]) == (
        555,
        171.5,
        "ds1307",
    )
    assert "saved" in [event for _, event, _ in ask(unix_board, "events")["events"]]
    assert ask(unix_board, "status")["mode"] == "live"
    assert "suntrack_firmware/hardware/ds3231.mpy" not in unix_board.files()

    clash = flash(toml=FAST.replace("[pan]", "[pan]\nmax_us = 620"))
    assert "--reset-calibration" in clash.error
    assert flash("--reset-calibration").status == 0
    assert ask(unix_board, "get pan.min_us")["settings"] == {"pan.min_us": 500}


def test_on_a_busy_pc_it_finishes_and_says_how_far_off_the_clock_may_be(flash, unix_board, monkeypatch):
    flash()
    ask(unix_board, "stow")
    lost_s, real_ask, real_time = [0], Link.ask, time.time

    def ask_late(link, command, *timeout_s):
        link.clock = time.time
        lost_s[0] += 7 * command.startswith("time ")
        return real_ask(link, command, *timeout_s)

    monkeypatch.setattr(time, "time", lambda: real_time() + lost_s[0])
    monkeypatch.setattr(Link, "ask", ask_late)
    result = flash("--json")
    assert (result.json["mode"], result.json["fault"]) == ("live", None)
    said_s = int(re.fullmatch(r"warning: .* up to (\d+) s behind.*\n", result.err)[1])
    behind_s = lost_s[0] - unix_board.chip_offset_s
    assert 6 < behind_s < said_s + 1  # the fake chip keeps whole seconds
    assert said_s < behind_s + 4


@pytest.mark.parametrize(
    ("in_the_file", "expected"), [("live", "stow"), ("monthly", "monthly")], ids=("same", "changed")
)
def test_new_firmware_keeps_a_stow_unless_the_file_asks_for_another_mode(
    flash, unix_board, in_the_file, expected
):
    flash()
    ask(unix_board, "stow")
    with (unix_board.root / "sunmath/position.mpy").open("ab") as file:
        file.write(b"\0")
    result = flash("--json", toml=FAST + f"[tracking]\nmode = '{in_the_file}'\n")
    assert result.json["mode"] == expected
    assert ("suntrack send resume" in result.err) == (expected == "stow")


def test_settings_that_outgrow_the_heap_get_a_warning(flash, unix_board, tmp_path):
    assert "memory" not in flash().err
    small = tmp_path / "small"
    small.write_text(f'#!/bin/sh\nexec "{unix_board.program}" -X heapsize=100k "$@"\n')
    small.chmod(0o755)
    unix_board.program = small
    (unix_board.root / "main.py").unlink()
    unix_board.reset()
    warnings = []
    with pytest.raises(InterruptedError):
        flashing.flash_board(settings_for(), unix_board.port, stop, warn=warnings.append)
    assert re.search(r"may need 1\d\d kB of memory, and the board has (9\d|10\d) kB", warnings[-1])


def test_a_strangers_files_are_kept_and_shadowing_source_is_not(flash, unix_board):
    theirs = {"main.py": b"print('mine')\n", "main-backup.py": b"older\n", "notes.txt": b"keep\n"}
    for name, data in (theirs | {"sunmath/position.py": b"raise SystemExit\n"}).items():
        (unix_board.root / name).parent.mkdir(exist_ok=True)
        (unix_board.root / name).write_bytes(data)
    assert "main-backup2.py" in flash().out
    files = unix_board.files()
    assert [files["main-backup2.py"], files["main-backup.py"], files["notes.txt"]] == list(theirs.values())
    assert "sunmath/position.py" not in files


def test_bad_settings_are_refused_before_the_port_is_touched(cli, tmp_path):
    (tmp_path / "tracker.toml").write_text(FAST.replace("33.31", "133"))
    assert "latitude" in cli("flash", "--port", "/no/such/port").error


def test_a_port_with_no_micropython_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr(repl, "_TRIES_S", (0.05,))
    monkeypatch.setattr(repl, "_READ_TIMEOUT_S", 0.05)
    near, far = os.openpty()
    with pytest.raises(SuntrackError, match="BOOTSEL"), repl.open_repl(os.ttyname(far)):
        pass
    os.close(near)
    os.close(far)


def test_an_old_micropython_is_refused(unix_board, monkeypatch):
    monkeypatch.setattr(repl.Repl, "evaluate", lambda *_: ("micropython", (1, 22, 2), "rp2", "Pico", 6))
    with (
        pytest.raises(SuntrackError, match=r"1\.22\.2, not MicroPython 1\.23"),
        repl.open_repl(unix_board.port),
    ):
        pass


def test_a_file_damaged_on_the_way_does_not_replace_the_old_one(unix_board, monkeypatch):
    (unix_board.root / "a.bin").write_bytes(b"old")
    monkeypatch.setattr(repl.base64, "b64encode", lambda data: b"AAAA")
    with pytest.raises(SuntrackError, match="damaged"), repl.open_repl(unix_board.port) as board:
        board.write_file("a.bin", b"new")
    assert unix_board.files()["a.bin"] == b"old"


class CablePulled(BaseException):
    pass


@pytest.mark.parametrize("stride", [9, pytest.param(1, marks=pytest.mark.soak)])
def test_a_cut_at_any_step_leaves_a_safe_board_that_a_second_flash_completes(
    flash, unix_board, monkeypatch, stride
):
    flash()
    ask(unix_board, "set tilt.max_us 2222", "save")
    # An earlier version: other bytecode, modules and folders since dropped, and a setting since changed.
    dropped = "gone.mpy", "settings.mpy", "drivers/servo.mpy", "drivers/chips/ds3231.mpy"
    before = unix_board.files() | {f"suntrack_firmware/{name}": b"M" for name in dropped}
    for name in (
        "sunmath/position.mpy",
        "suntrack_firmware/app/loop.mpy",
        "suntrack_firmware/drives/motion.mpy",
    ):
        before[name] += b"\0"
    settings = settings_for(wind__sensor="switch", pan__speed=180, tilt__speed=180)
    code = bundle.firmware_files(settings)
    real_exec = SerialTransport.exec_raw
    steps_left = [0]

    def exec_until_cut(transport, command, **options):
        """Each of a batch's writes, renames and removals is a step of its own."""
        parts = command.splitlines() if command.startswith(("_put", "_keep", "_drop")) else [command]
        for part in parts:
            steps_left[0] -= 1
            if steps_left[0] == 0:
                raise CablePulled
            result = real_exec(transport, part, **options)
        return result

    def attempt(cut_at):
        steps_left[0] = cut_at
        with contextlib.suppress(CablePulled), repl.open_repl(unix_board.port) as board:
            install(board, settings, print)
            return True
        return False

    def holds(files, wanted):
        return all(files.get(name) == data for name, data in wanted.items() if name.endswith(".mpy"))

    monkeypatch.setattr(SerialTransport, "exec_raw", exec_until_cut)
    monkeypatch.setattr(repl, "_RESET_S", 0.2)
    for cut_at in range(stride, 200, stride):
        for name in unix_board.files().keys() - before.keys():
            (unix_board.root / name).unlink(missing_ok=True)
        for name, data in before.items():
            (unix_board.root / name).parent.mkdir(exist_ok=True)
            (unix_board.root / name).write_bytes(data)
        if attempt(cut_at):
            break
        left = unix_board.files()
        assert "main.py" not in left or holds(left, before) or holds(left, code), (
            f"a mixture after step {cut_at}"
        )
        unix_board.reset()
        time.sleep(0.1)
        assert attempt(0)
        assert holds(unix_board.files(), code)
        assert {name for name in unix_board.files() if name.endswith(".mpy")} == set(code)
        assert not (unix_board.root / "suntrack_firmware/drivers").exists()
        stored = ask(unix_board, "get")
        assert (stored["settings"]["tilt.max_us"], stored["calibrated"]) == (2222, ["tilt.max_us"])
        assert stored["settings"]["wind.sensor"] == "switch"
        assert ask(unix_board, "status")["fault"] is None
    assert 25 < cut_at < 200 - stride
    steps_left[0] = 0
    assert flashing.flash_board(settings, unix_board.port, print)["state"] in ("tracking", "parked")


def test_mip_installs_all_of_sunmath_and_nothing_else(unix_board):
    mip = "connect", unix_board.port, "resume", "mip", "--target", ".", "install", "package.json"
    subprocess.run([sys.executable, "-m", "mpremote", *mip], cwd=ROOT, check=True, capture_output=True)
    sources = (ROOT / "shared/sunmath").glob("*.py")
    assert unix_board.files() == {f"sunmath/{path.name}": path.read_bytes() for path in sources}
