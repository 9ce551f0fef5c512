import numpy as np
import pytest

from suntrack.calibration.alignment import Sighting, solve
from suntrack_firmware.aiming.mounts import make_mount
from tests.support.leaning_base import Base, angle_between, true_suns
from tests.support.logs import NOON, baghdad

HOUR = 3600


def sight(base, times, *site):
    return [Sighting(time, *base.axes(sun)) for time, sun in zip(times, true_suns(times, *site), strict=True)]


def worst_error(base, settings, suns):
    """Between where the firmware believes that the panel faces and where it does, all day."""
    mount = make_mount(settings)
    aims = [
        mount.aim(np.degrees(np.arcsin(up)), np.degrees(np.arctan2(east, north))) for east, north, up in suns
    ]
    return angle_between(base.normal(*np.array(aims).T), suns).max()


@pytest.mark.parametrize("noon", [NOON, NOON + 92 * 86400, NOON + 183 * 86400])
def test_three_noisy_sightings_align_a_base_turned_8_and_leaning_3(noon):
    chance = np.random.default_rng(6)
    day = true_suns(range(noon - 8 * HOUR, noon + 8 * HOUR, 900))
    day = day[day[:, 2] > np.sin(np.radians(5))]
    times = [noon - 3 * HOUR, noon, noon + 3 * HOUR]
    suns, errors, unaligned = true_suns(times), [], []
    for _ in range(41):
        base = Base(180 + chance.choice([-8, 8]), 3, chance.uniform(0, 360))
        # 0.3 degrees across the sun in each direction, which near the zenith is much more than that in pan.
        seen = suns + np.radians(0.3) * chance.normal(size=(3, 3))
        seen /= np.linalg.norm(seen, axis=1, keepdims=True)
        found = solve(
            [Sighting(time, *base.axes(sun)) for time, sun in zip(times, seen, strict=True)], baghdad()
        )
        assert found.doubt is None
        errors.append(worst_error(base, baghdad(found.settings), day))
        unaligned.append(worst_error(base, baghdad(), day))
    assert np.median(errors) < 0.7
    assert np.median(unaligned) > 7


def test_exact_sightings_give_any_base_anywhere_whatever_was_believed_before():
    chance = np.random.default_rng(7)
    for _ in range(25):
        latitude, truth = chance.uniform(-60, 60), chance.uniform((0, 1, 0), (360, 30, 360))
        believed = baghdad({"site.latitude": latitude, "mount.heading": 10, "mount.lean": 20})
        found = solve(sight(Base(*truth), [NOON - 2 * HOUR, NOON + HOUR], latitude), believed)
        assert (found.heading, found.lean, found.lean_azimuth) == pytest.approx(truth, abs=0.02)
        assert found.residual < 0.001


@pytest.mark.parametrize("times", [[NOON - 3 * HOUR], [NOON - 3 * HOUR, NOON - 2 * HOUR]])
def test_one_sighting_or_close_ones_give_only_the_heading(times):
    found = solve(sight(Base(172, 0, 0), times), baghdad())
    assert (found.heading, found.lean, found.found_lean) == (pytest.approx(172, abs=0.001), 0, False)


def test_what_should_not_be_trusted_is_doubted():
    sightings = sight(Base(172, 3, 0), [NOON - 2 * HOUR, NOON, NOON + 3 * HOUR])
    assert "overhead" in solve(sightings[1:2], baghdad()).doubt
    assert "calibrate" in solve([s._replace(pan=-s.pan) for s in sightings], baghdad()).doubt
