"""A clock chip that gives a possible time, and the wrong one."""

import itertools
import random

import numpy as np
import pytest
from pvlib.irradiance import aoi

from suntrack.weather.sun import reference_sun
from tests.support.rig import unix

EQUINOX_MORNING = unix("2026-03-20T05:00Z")


def degrees_off_sun(board):
    """From the pulses, against pvlib."""
    (pan, tilt), sun = board.angles, reference_sun([board.now], 33.31, 44.36)
    return float(np.ravel(aoi(tilt, 180 + pan, 90 - sun.apparent_elevation, sun.azimuth))[0])


def stutter(board, rng):
    for start in range(0, 4 * 3600, 20):
        board.after(start, lambda: board.chip.freeze(True))
        board.after(start + rng.uniform(1, 7), lambda: board.chip.freeze(False))


def frozen_and_loose(board, rng):
    board.chip.freeze(True)
    for time, connected in zip(range(5, 4 * 3600, 3), itertools.cycle([False, True])):
        board.after(time, lambda connected=connected: setattr(board.chip, "connected", connected))


WRONG = {f"at {rate}": lambda board, _, r=rate: board.chip.set_rate(r) for rate in (0.5, 0.9, 1.01, 1.1, 4)}


@pytest.mark.parametrize(
    "spoil", [*WRONG.values(), stutter, frozen_and_loose], ids=[*WRONG, "stutter", "frozen"]
)
def test_it_is_named_and_not_followed_and_is_trusted_again_once_right(rig, spoil):
    board = rig(EQUINOX_MORNING).run(60)
    spoil(board, random.Random(1))
    for _ in range(4):
        assert board.run(3600).status["fault"].startswith("clock_")
        assert degrees_off_sun(board) < 1.2
    board.chip.set_rate(1)
    board.chip.connected = True
    status = board.run(2400).status
    assert (status["fault"], status["time"]) == (None, pytest.approx(board.now, abs=8))


def test_a_crystal_that_is_only_a_thousandth_out_is_named_within_a_day_and_stays_named(rig):
    board = rig(tracking__mode="monthly", clock__chip="ds1307").run(60)
    board.chip.set_rate(1.001)
    status = board.run(86400).status
    assert (status["fault"], status["time"]) == ("clock_rate", pytest.approx(board.now, abs=5))
    assert board.events[1:] == [("fault", "clock_rate")]


@pytest.mark.parametrize("step_s", [-27, 20, 100])
def test_one_small_step_is_mended_and_forgiven_in_ten_minutes(rig, step_s):
    board = rig(tracking__mode="monthly").run(1500)
    board.chip.set_time(board.chip.time + step_s)
    assert board.run(30).status["fault"] == "clock_rate"
    status = board.run(620).status
    assert (status["fault"], board.chip.time) == (None, pytest.approx(board.now, abs=3))


def test_the_chip_is_kept_near_the_time_so_that_a_reset_loses_little(rig):
    board = rig(EQUINOX_MORNING).run(60)
    board.chip.set_rate(1.2)
    board.run(7200).reset()
    assert board.run(10).status["time"] == pytest.approx(board.now, abs=15)


def test_past_the_holdover_it_stows_and_does_not_take_the_chip_back(rig):
    board = rig(EQUINOX_MORNING, clock__holdover_h=0.5).run(60)
    board.chip.set_rate(1.1)
    board.run(2400).records.clear()
    poses = [record for record in board.run(7200).records if record["type"] == "pose"]
    assert {(pose["state"], pose["fault"]) for pose in poses} == {("no_clock", "clock_rate")}


@pytest.mark.parametrize("ppm", [-350, 350])
def test_the_worst_ordinary_ds1307_is_no_fault(rig, ppm):
    board = rig(tracking__mode="monthly", clock__chip="ds1307")
    board.chip.set_rate(1 + ppm / 1e6)
    assert not board.run(86400).faults_named


@pytest.mark.parametrize(("given", "bit"), [({}, 0x80), ({"clock__load_pf": 7}, 0)])
def test_a_pcf8523_is_set_for_its_crystal_even_if_another_program_set_its_time(rig, given, bit):
    board = rig(clock__chip="pcf8523", **given)
    board.chip.registers[0x00] = bit ^ 0x80
    assert board.run(5).chip.registers[0x00] == bit
    board.ask("time 2031-03-01T02:30Z")
    assert board.chip.registers[0x00] == bit


def test_many_short_stops_do_not_add_up(rig):
    board, rng = rig(EQUINOX_MORNING).run(60), random.Random(2)
    for _ in range(60):
        board.chip.freeze(True)
        board.run(rng.uniform(20, 30)).chip.freeze(False)
        board.run(rng.uniform(20, 60))
    assert board.status["time"] == pytest.approx(board.now, abs=15)
