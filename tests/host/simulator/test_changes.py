from itertools import combinations, pairwise

import numpy as np
import pytest

from suntrack.simulator import find_schedule
from suntrack.simulator.changes import best_changes
from tests.support.yields import greensboro, pvlib_kwh_m2


def collected(energy, changes):
    total, tilt, starts = 0, changes[-1][1], dict(changes)
    for period, row in enumerate(energy):
        tilt = starts.get(period, tilt)
        total += row[tilt]
    return total


def brute_force(energy, count):
    twice = np.vstack([energy, energy])
    return max(
        sum(twice[a:b].sum(axis=0).max() for a, b in pairwise([*starts, starts[0] + len(energy)]))
        for starts in combinations(range(len(energy)), min(count, len(energy)))
    )


@pytest.mark.parametrize("seed", range(25))
def test_agrees_with_brute_force(seed):
    random = np.random.default_rng(seed)
    shape = random.integers(1, 10), random.integers(1, 6)
    energy = random.integers(0, 3, shape).astype(float) if seed % 2 else random.random(shape)  # ties, or none
    for count in range(1, 11):
        changes = best_changes(energy, count)
        assert len(changes) <= count
        assert changes == sorted(changes)
        assert collected(energy, changes) == pytest.approx(brute_force(energy, count))


@pytest.mark.parametrize(
    "counts", [(1, 2, 12), pytest.param((1, 2, 3, 4, 5, 12, 40, 365), marks=pytest.mark.soak)]
)
def test_more_changes_never_yield_less(counts):
    schedules = [find_schedule(greensboro(), changes=n) for n in counts]
    for fewer, more in pairwise(schedules):
        assert more.changes_kwh_m2 > fewer.changes_kwh_m2
        assert more.changes_kwh_m2 > more.kwh_m2 >= fewer.kwh_m2
    assert schedules[0].changes_kwh_m2 == pytest.approx(schedules[0].fixed_kwh_m2)
    assert schedules[counts.index(12)].monthly_tilt == find_schedule(greensboro()).monthly_tilt


def test_the_dates_collect_what_is_promised():
    weather = greensboro()
    schedule = find_schedule(weather, changes=3)
    solar_time = (weather.times + round(weather.site.longitude * 240)).astype("datetime64[s]").tolist()
    tilt = np.full(len(solar_time), schedule.changes[-1].tilt)
    for change in schedule.changes:
        tilt[[(t.month, t.day) >= (change.month, change.day) for t in solar_time]] = change.tilt
    assert schedule.changes_kwh_m2 == pytest.approx(pvlib_kwh_m2(weather, tilt, 180).sum(), rel=1e-5)
    assert sum(change.days for change in schedule.changes) == 365
    assert np.count_nonzero(schedule.monthly_tilt != np.roll(schedule.monthly_tilt, 1)) == 3
