"""No invariant is broken, whatever the seed draws."""

import zlib
from itertools import chain

import pytest

from tests.invariants.generator import DAY_S, FAULTS, SOAK_SEEDS, cost, draw, run, soak_days, story

TICKS_DAYS = 2**30 / 1000 / DAY_S


def check(seed, kind, days=None, only=(), wanted=None, focus=None):
    world = run(seed, kind, days, only, wanted, focus)
    if world and world.failure:
        options = [f"--kind {kind}", *[f"--days {days}"] * bool(days), *[f"--focus {focus}"] * bool(focus)]
        options += [f"--only {name}" for name in only] + [
            f"--with {k}={v}" for k, v in (wanted or {}).items()
        ]
        replay = f"python -m tests.invariants {seed} {' '.join(options)}"
        pytest.fail(f"seed {seed}: {world.failure}\nReplay: {replay}\n{story(world)}", pytrace=False)
    return world


@pytest.mark.parametrize("name", FAULTS)
def test_each_fault_among_others(name):
    first = zlib.crc32(name.encode()) % 100_000
    seeds = range(first, first + 300)
    cheap_first = chain((seed for seed in seeds if cost(draw(seed)) < 4), seeds)
    worlds = (check(seed, "brief", focus=name) for seed in cheap_first)
    assert any(world and world.met[name] for world in worlds), "no tracker is drawn that can have this fault"


@pytest.mark.parametrize(
    ("days", "sleep"),
    [(1, False), *(pytest.param(10, sleep, marks=pytest.mark.soak) for sleep in (False, True))],
)
def test_healthy_days_name_no_fault(days, sleep):
    wanted = {"clock.chip": "ds1307", "wind.sensor": "anemometer", "board.sleep": sleep}
    world = check(0, "healthy", days, wanted=wanted)
    assert not world.last_named
    assert world.met["gale"]
    assert world.met["power_cut"]
    assert world.judge.looks_judged > 0.8 * world.judge.looks


@pytest.mark.soak
@pytest.mark.parametrize("board", ["pico", "esp32"])
def test_two_turns_of_the_ticks_with_no_restart(board):
    faults = ("i2c_errors", "chip_forgets", "chip_jumps", "gale", "noise", "host_stops_reading")
    wanted = {"board.type": board, "clock.chip": "ds3231", "wind.sensor": "switch"}
    assert check(0, "soak", 2.1 * TICKS_DAYS, faults, wanted).board.starts == 0


@pytest.mark.soak
@pytest.mark.parametrize("seed", SOAK_SEEDS)
def test_ten_years_of_faults(seed):
    world = check(seed, "soak")
    assert world.now - world.start >= soak_days(seed) * DAY_S
