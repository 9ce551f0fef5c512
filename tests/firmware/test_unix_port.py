"""The board's code under the real micropython: its parser, its library and its heap."""

import json

from suntrack.board import bundle
from suntrack_firmware.store.settings_files import SETTINGS_FILES, pack_settings
from tests.support.rig import JUNE_MORNING, settings_for
from tests.support.unix_board import FAKES, ROOT, run_micropython
from tools import accuracy


def board_modules():
    for root in (ROOT / "shared", ROOT / "firmware"):
        for path in sorted(root.glob("*/**/*.py")):
            yield ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")


def test_every_module_compiles_with_mpy_cross_and_imports():
    names = list(board_modules())
    assert "suntrack_firmware.hardware.pcf8563" in names
    for name in names:
        assert bundle.compile_module(name)[:2] == b"M\x06"
    assert run_micropython(f"for name in {names}: __import__(name)\nprint('all')") == "all\n"


def test_the_sun_is_pvlibs():
    cases = accuracy.random_cases(300, 11)
    printed = run_micropython(f"import sunmath\nfor case in {cases}: print(*sunmath.sun_position(*case))")
    positions = [list(map(float, line.split())) for line in printed.splitlines()]
    assert accuracy.separation(positions, accuracy.reference(cases)).max() <= 0.002


def run_firmware(folder, steps, script, **changes):
    (folder / "flash").mkdir()
    (folder / "chip_offset").write_text("0")
    (folder / "flash" / SETTINGS_FILES[0]).write_bytes(pack_settings(settings_for(**changes), []))
    code = (FAKES / "fast_forward.py").read_text() + f"\nmain({JUNE_MORNING}, {steps}, {script!r})"
    return [
        json.loads(line) for line in run_micropython(code, folder / "flash").splitlines() if line[:1] == "{"
    ]


def test_the_heap_after_100000_steps_is_within_1_kb_of_that_after_1000(tmp_path):
    lines = run_firmware(tmp_path, [1000, 100_000], b"", wind__sensor="anemometer")
    early, late = (line["heap"] for line in lines if "heap" in line)
    assert abs(late - early) <= 1024
    assert {line.get("state") for line in lines} >= {"tracking", "parked"}


def test_the_console_answers_as_it_does_on_cpython(tmp_path, rig):
    from tests.firmware.test_console import BAD_LINES

    good = [
        "help",
        "mode monthly",
        "set monthly.tilt 1 2 3 4 5 6 7 8 9 10 11 12.5",
        "set site.name Tromsø",
        "save",
    ]
    good += ["move 10 -20.5", "jog tilt 0.25", "get", "time 2031-02-28T21:00-05:30", "resume"]
    commands = [line if isinstance(line, bytes) else line.encode() for line in good + BAD_LINES]
    lines = run_firmware(tmp_path, [300], b"".join(b"#7 " + command + b"\r" for command in commands))
    replies = [line for line in lines if line.get("type") == "reply"]
    board = rig().run(1)
    for command, reply in zip(commands, replies, strict=True):
        expected = board.ask(command)
        assert reply.keys() == expected.keys(), command
        assert all(reply[key] == expected[key] for key in reply.keys() - {"seq", "crc"}), command
