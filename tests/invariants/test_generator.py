"""No invariant is broken, whatever the seed draws."""

import pytest

from tests.invariants.generator import DAY_S, SOAK_SEEDS, run, soak_days, story


def check(seed, kind="dense", days=None):
    world = run(seed, kind, days)
    replay = f"python -m tests.invariants {seed} --kind {kind}"
    assert not world.failure, f"seed {seed}: {world.failure}\nReplay: {replay}\n{story(world)}"
    return world


@pytest.mark.parametrize("seed", range(10, 30))
def test_hours_dense_with_faults(seed):
    check(seed)


@pytest.mark.soak
@pytest.mark.parametrize("seed", SOAK_SEEDS)
def test_ten_years_of_faults(seed):
    days = soak_days()[seed]
    world = check(seed, "soak", days)
    assert world.now - world.start >= days * DAY_S
