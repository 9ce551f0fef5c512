"""Failing safe on a real MicroPython image, judged by the emulated chip's PWM."""

import random
import subprocess
import sys
import zlib
from contextlib import closing

import pytest

from tests.support.emulated_pico import EmulatedPico
from tests.support.rig import TILT_PIN, WIND_PIN, unix
from tools import on_pico

pytestmark = pytest.mark.soak

SITE = {"site.latitude": 33.31, "site.longitude": 44.36}
UPRIGHT = {"tracking.mode": "monthly", "monthly.tilt": [60] * 12, "mount.type": "tilt_only", "tilt.speed": 90}
FLAT_US, UPRIGHT_US = pytest.approx(1450, abs=1), pytest.approx(1450 + 60 * 1900 / 180, abs=1)
NOON = unix("2026-06-21T09:00Z")

CRASH_FROM_THE_SECOND_START = b"""
import os
if "suntrack-state.json" in os.listdir():
    from suntrack_firmware.aiming.controller import Controller
    Controller.catch_up = lambda *_: 1 / 0
"""


def start(image, changes, more_files=None):
    board = on_pico.Board(image, NOON, on_pico.firmware(SITE | UPRIGHT | changes) | (more_files or {}))
    board.pico.mcu.gpio[WIND_PIN].set_input_value(True)
    board.wait_for(b'"moving":false')
    assert board.pico.pulse_us(TILT_PIN) == UPRIGHT_US
    return board


def test_a_stray_ctrl_c_in_a_gale_is_stowed_within_a_minute_and_a_person_keeps_the_repl(pico_image):
    board = start(pico_image, {"wind.sensor": "switch"})
    board.pico.send(b"\x03")
    board.wait_for(b">>> ")
    board.idle(2)
    board.pico.send(b"q7$\xfe(\r")
    board.pico.mcu.gpio[WIND_PIN].set_input_value(False)
    board.idle(41)
    board.pico.mcu.gpio[WIND_PIN].set_input_value(False)  # the emulator's reset forgets inputs
    board.idle(15)
    assert board.pico.pulse_us(TILT_PIN) == FLAT_US

    board.pico.send(b"\x03")
    board.wait_for(b">>> ")
    board.idle(3)
    board.pico.send(b"alive = 6 * 7\r")
    board.idle(70)
    assert board.run("print(alive)") == "42"


def test_a_crash_at_every_start_ends_stowed_with_a_console_that_says_why(pico_image):
    board = start(pico_image, {}, {"boot.py": CRASH_FROM_THE_SECOND_START})
    board.pico.send(b"reboot\r")
    board.wait_for(b'"state":"safe"')
    board.idle(4)
    status = board.ask("status")
    assert board.pico.pulse_us(TILT_PIN) == FLAT_US
    assert (status["fault"], status["why"]) == ("crash_loop", "ZeroDivisionError: divide by zero")


def test_a_clock_at_the_wrong_rate_is_named_and_not_followed(pico_image):
    board = start(pico_image, {})
    board.pico.chip.set_rate(1.5)
    board.wait_for(b"clock_rate")
    board.idle(20)
    status = board.ask("status")
    assert (status["fault"], status["time"]) == (
        "clock_rate",
        pytest.approx(NOON + board.pico.seconds, abs=3),
    )


def test_mpremote_copies_a_long_file_to_a_running_tracker(cli, pico_image, tmp_path):
    """With `resume` there is no soft reset to call off the restart, and the copy outlasts its 40 s."""
    data = random.Random(1).randbytes(30_000)
    (tmp_path / "long.bin").write_bytes(data)
    with closing(EmulatedPico(pico_image, tmp_path)) as pico:
        assert cli("init", "--lat", "33.31", "--lon", "44.36", "--mode", "stow").status == 0
        assert cli("flash", "--port", pico.port).status == 0
        check = "import time, binascii; time.sleep(45); print(binascii.crc32(open('long.bin', 'rb').read()))"
        command = [sys.executable, "-m", "mpremote", "connect", pico.port, "resume", "cp", "long.bin", ":"]
        done = subprocess.run([*command, "+", "exec", check], capture_output=True, text=True, timeout=1500)
    assert done.stdout.split()[-1:] == [str(zlib.crc32(data))], done.stdout + done.stderr
