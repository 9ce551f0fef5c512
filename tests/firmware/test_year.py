"""The whole firmware for a year, with seeded faults. Half runs on each port, since their epochs differ."""

import random
import re

import numpy as np
import pytest

from suntrack_firmware.aiming.controller import Controller
from tests.support.rig import PAN_PIN, TILT_PIN, WIND_PIN, settings_for, unix

DWELL_S = 300
TRACKER = {"wind__sensor": "switch", "wind__dwell_s": DWELL_S, "clock__holdover_h": 1, "tilt__min": -70}
LIMITS_US = {PAN_PIN: (500, 2400), TILT_PIN: (1450 - 70 * 1900 / 180, 2400)}
DUTY_STEP_US = 0.31


def i2c_errors(board, rng):
    for _ in range(rng.randint(1, 20)):
        for connected in (False, True):
            board.chip.connected = connected
            board.run_for(rng.uniform(0.1, 20))


def chip_unplugged(board, rng):
    board.chip.connected = False
    board.run_for(rng.uniform(60, 3 * 3600))  # often past the holdover
    board.chip.connected = True


def chip_forgets(board, rng):
    board.chip.lose_power()


def chip_jumps(board, rng):
    board.chip.set_time(board.now + rng.choice([-1, 1]) * rng.uniform(200, 1e8))


def flat_battery_and_power_cut(board, rng):
    board.chip.lose_power()
    power_cut(board, rng)
    board.run_for(600)
    board.send(b"\x15time %d\r" % board.now)


def power_cut(board, rng):
    off_s = rng.choice([0.1, 5, 4 * 3600])
    board.reset(off_s)
    board.run_for(off_s)


def brown_outs(board, rng):
    for _ in range(8):
        board.reset()
        board.run_for(rng.uniform(0.1, 6))


def hang(board, rng):
    board.runtime.modules["suntrack_firmware.aiming.plans"].sun_position = lambda *_: board.sleep(10**9)
    board.run_for(68)


def gusts(board, rng):
    for level in (0, 1) * rng.randint(1, 4):
        board.run_for(rng.uniform(0.05, 200))
        board.set_level(WIND_PIN, level)
    board.run_for(DWELL_S)


def serial_noise(board, rng):
    board.send(rng.randbytes(rng.randint(1, 3000)).replace(b"\x03", b""))


def host_stops_reading(board, rng):
    board.serial.host_is_reading = False
    board.run_for(rng.uniform(60, 7200))
    board.serial.host_is_reading = True


FAULTS = [i2c_errors, chip_unplugged, chip_forgets, chip_jumps, gusts, serial_noise, host_stops_reading]
RESETS = [flat_battery_and_power_cut, power_cut, brown_outs, hang]


@pytest.mark.soak
@pytest.mark.parametrize(
    ("platform", "start", "days"), [("rp2", "2027-01-01", 181), ("esp32", "2027-07-01", 184)]
)
def test_a_year_of_faults(rig, platform, start, days):
    rng = random.Random(start)
    start = unix(f"{start}T00:00Z")
    board = rig(
        start, platform, first_tick=2**30 - 3_600_000, **TRACKER
    )  # ticks wrap an hour after each boot
    controller = Controller(settings_for(**TRACKER))
    widths = {pin: set() for pin in LIMITS_US}
    board.on_pulse = lambda pin, width: widths[pin].add(width)
    met, boots = set(), set()
    while board.now < start + days * 86400:
        board.run_for(rng.uniform(600, 50_000))
        undisturbed = 30 < (board.now - start) / 86400 < 57  # two whole turns of the ticks
        fault = rng.choice(FAULTS if undisturbed else FAULTS + RESETS)
        fault(board, rng)
        met.add(fault)
        board.run_for(60)

        # A move may have begun in the last seconds, and a flip takes 14.
        poses = np.array([controller.step(int(board.now) + ago)[1:3] for ago in (-16, 2)])
        angles = np.array(board.angles)
        assert (poses.min(0) - 0.05 <= angles).all(), (fault.__name__, board.now)
        assert (angles <= poses.max(0) + 0.05).all(), (fault.__name__, board.now)
        output = board.read()
        assert b"Traceback" not in output
        boots |= set(re.findall(rb'"event":"boot","detail":"(\w+)"', output))
        status = board.status
        assert (status["fault"], status["time"]) == (None, pytest.approx(board.now, abs=5)), fault.__name__
        assert status["state"] in ("tracking", "parked")

    assert met == {*FAULTS, *RESETS}
    assert boots == {b"power", b"watchdog"}
    for pin, (low, high) in LIMITS_US.items():
        sent = widths[pin] - {0}
        assert low - DUTY_STEP_US < min(sent) < low + 30
        assert high - 30 < max(sent) < high + DUTY_STEP_US
