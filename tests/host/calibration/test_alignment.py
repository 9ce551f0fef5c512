import numpy as np
import pytest

from suntrack.calibration.alignment import Sighting, base_settings, solve
from suntrack.calibration.hinge_alignment import solve_hinge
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


@pytest.mark.parametrize("kind", ["tilt_roll", "roll_tilt"])
def test_two_sightings_give_a_tip_rolls_base(kind):
    base, times = Base(165, 4, 300), [NOON - 3 * HOUR, NOON + 2 * HOUR]
    poses = [base.level_axes(kind, sun) for sun in true_suns(times)]
    found = solve(
        [Sighting(t, *pose) for t, pose in zip(times, poses, strict=True)], baghdad({"mount.type": kind})
    )
    assert (found.heading, found.lean, found.lean_azimuth) == pytest.approx((165, 4, 300), abs=0.02)


def sight_hinge(base, kind, axis_tilt, times, noise=(0,) * 9):
    tilts = [base.level_axes(kind, sun, axis_tilt)[1] for sun in true_suns(times)]
    sightings = [Sighting(time, 0, tilt + off) for time, tilt, off in zip(times, tilts, noise, strict=False)]
    return solve_hinge(sightings, baghdad({"mount.type": kind, "mount.axis_tilt": axis_tilt}))


def hinge_errors(kind, axis_tilt, noon, trials):
    """The day's worst miss about the axis, with the sun above 15 degrees. A row is (before, after)."""
    chance, errors = np.random.default_rng(8), []
    day = true_suns(range(noon - 8 * HOUR, noon + 8 * HOUR, 1800))
    day = day[day[:, 2] > np.sin(np.radians(15))]
    for _ in range(trials):
        base = Base(180 + chance.choice([-8, 8]), 3, chance.uniform(0, 360))
        times = [noon + hours * HOUR for hours in (-4, -2, 2, 4)]
        found = sight_hinge(base, kind, axis_tilt, times, chance.normal(0, 0.3, 4))
        assert found.enough and not found.doubt
        believed = Base(180, 0, 0), Base(*base_settings(*found[:3]).values())
        true, *ours = ([b.level_axes(kind, sun, axis_tilt)[1] for sun in day] for b in (base, *believed))
        # A sun that lies along the axis is missed by less than the axis is out.
        faced = np.hypot(day[:, 2], day[:, int(kind == "tilt_only")]) if not axis_tilt else 1
        errors.append((np.abs(np.subtract(ours, true)) * faced).max(axis=1))
    return np.array(errors)


@pytest.mark.parametrize(("kind", "axis_tilt"), [("single_axis", 0), ("single_axis", 33), ("tilt_only", 0)])
@pytest.mark.parametrize("days", [0, 92, 183])
def test_four_noisy_sightings_align_one_axis(kind, axis_tilt, days):
    before, after = np.median(hinge_errors(kind, axis_tilt, NOON + days * 86400, 5), axis=0)
    assert after < min(1, before / 2)


def test_with_one_axis_it_knows_what_it_cannot_find():
    base, equinox, winter = Base(188, 3, 60), NOON + 93 * 86400, NOON + 183 * 86400
    assert not sight_hinge(base, "single_axis", 0, [winter - 3 * HOUR]).enough
    assert not sight_hinge(base, "single_axis", 0, [winter + minutes * 60 for minutes in (0, 10, 20)]).enough
    times = [equinox + hours * HOUR for hours in (-3, 0, 3)]
    polar = sight_hinge(base, "single_axis", 33.3, times)
    assert (polar.enough, "the heading" in polar.not_found) == (True, True)
    later = sight_hinge(base, "single_axis", 33.3, [*times, winter - 3 * HOUR, winter + 3 * HOUR])
    assert later.not_found == []
    assert (later.heading, later.lean) == pytest.approx((188, 3), abs=0.2)
    assert "--forget" in sight_hinge(base, "single_axis", 0, [*times, equinox + HOUR], (0, 0, 0, 12)).doubt
