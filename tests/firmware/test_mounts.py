import numpy as np
import pvlib
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from suntrack_firmware.aiming.axis import Axis
from suntrack_firmware.aiming.mounts import make_mount
from tests.support.rig import settings_for
from tools.float32 import Float32

bases = st.tuples(st.floats(0, 360), st.floats(0, 20), st.floats(0, 360))
kinds = st.sampled_from(["pan_tilt", "tilt_only", "single_axis", "tilt_roll", "roll_tilt"])


def direction(zenith, azimuth):
    zenith, azimuth = np.radians([zenith, azimuth])
    return np.array([np.sin(zenith) * np.sin(azimuth), np.sin(zenith) * np.cos(azimuth), np.cos(zenith)])


def normals(kind, base, pans, tilts):
    """East, north and up, by stacking the mount's rotations in scipy."""
    heading, lean, toward = base
    pans, tilts = np.atleast_1d(pans), np.atleast_1d(tilts)
    if kind == "single_axis":
        turns = Rotation.from_euler("yxz", np.column_stack([tilts, 0 * pans - 25, 0 * pans - heading]), True)
    elif kind == "tilt_roll":
        turns = Rotation.from_euler("yxz", np.column_stack([pans, -tilts, 0 * pans - heading]), True)
    elif kind == "roll_tilt":
        turns = Rotation.from_euler("xyz", np.column_stack([-tilts, pans, 0 * pans - heading]), True)
    else:
        turns = Rotation.from_euler("xz", np.column_stack([-tilts, -heading - pans]), True)
    leaning = Rotation.from_rotvec(lean * np.cross([0, 0, 1], direction(90, toward)), degrees=True)
    return (leaning * turns).apply([0, 0, 1])


def mount_of(kind, base, **more):
    geometry = dict(zip(("mount__heading", "mount__lean", "mount__lean_azimuth"), base, strict=True))
    return make_mount(
        settings_for(mount__type=kind, mount__axis_tilt=25 * (kind == "single_axis"), **geometry, **more)
    )


@given(kinds, bases, st.floats(-90, 90), st.floats(-90, 90))
def test_the_surface_is_where_the_rotations_put_it(kind, base, pan, tilt):
    pan *= kind not in ("tilt_only", "single_axis")
    ours = direction(*mount_of(kind, base).surface(pan, tilt))
    assert ours == pytest.approx(normals(kind, base, pan, tilt)[0], abs=2e-6)


@given(
    kinds,
    bases,
    st.tuples(st.integers(-200, -10), st.integers(10, 200), st.integers(-90, 30), st.integers(40, 90)),
    st.floats(0, 90),
    st.floats(0, 360),
    st.none() | st.floats(-10, 10),
)
@example("single_axis", (0.05, 0, 0), (-10, 10, 0, 40), 0, 0.05, None)  # a rounding error below the limit
def test_no_pose_within_the_limits_faces_the_sun_better(kind, base, limits, elevation, azimuth, pan):
    names = "pan__min", "pan__max", "tilt__min", "tilt__max"
    mount = mount_of(kind, base, pan__travel=400, **dict(zip(names, limits, strict=True)))
    pose = mount.aim(elevation, azimuth, pan)
    assert (mount.pan.clamp(pose[0]), mount.tilt.clamp(pose[1])) == pose
    pans, tilts = np.meshgrid(np.linspace(mount.pan.low, mount.pan.high, 70), np.linspace(*limits[2:], 70))
    sun = direction(90 - elevation, azimuth)
    assert (
        normals(kind, base, *pose)[0] @ sun
        >= (normals(kind, base, pans.ravel(), tilts.ravel()) @ sun).max() - 1e-4
    )


def degrees_apart(these, those):
    return np.degrees(2 * np.arcsin(np.linalg.norm(these - those, axis=-1) / 2))


@pytest.mark.parametrize("kind", ["tilt_roll", "roll_tilt"])
@pytest.mark.parametrize(("latitude", "heading"), [(40, 180), (-40, 0)])
@pytest.mark.parametrize(("bits", "count"), [(64, 10_000), (32, 150)])
def test_tip_roll_faces_seeded_suns_as_rotation_matrices_do(kind, latitude, heading, bits, count):
    make = make_mount if bits == 64 else Float32().load("suntrack_firmware.aiming.mounts").make_mount
    mount = make(settings_for(latitude, 0, mount__type=kind))
    random = np.random.default_rng(12)
    zeniths, azimuths = random.uniform(0, 90, count), random.uniform(0, 360, count)
    poses = [mount.aim(90 - z, a) for z, a in zip(zeniths.tolist(), azimuths.tolist(), strict=True)]
    true = normals(kind, (heading, 0, 0), *np.array(poses, float).T)
    assert degrees_apart(true, direction(zeniths, azimuths).T).max() < 0.01
    reported = direction(*np.array([mount.surface(*pose) for pose in poses], float).T).T
    assert degrees_apart(true, reported).max() < 0.01


@given(st.floats(0, 360), st.floats(-89, 89), st.floats(0.1, 89))
def test_a_tilt_roll_surface_is_pvlibs_single_axis(heading, roll, tip):
    theirs = pvlib.tracking.calc_surface_orientation(np.array([roll]), tip, heading)
    theirs = direction(theirs["surface_tilt"], theirs["surface_azimuth"]).T
    assert degrees_apart(direction(*mount_of("tilt_roll", (heading, 0, 0)).surface(roll, tip)), theirs) < 0.01


@pytest.mark.parametrize(("kind", "pose"), [("tilt_roll", (48.590, 40.893)), ("roll_tilt", (56.310, 25.659))])
def test_a_sun_in_the_south_west_rolls_and_tips_the_positive_way(kind, pose):
    assert make_mount(settings_for(mount__type=kind)).aim(30, 240) == pytest.approx(pose, abs=0.001)


def test_an_axis_that_points_at_the_target_is_not_turned():
    assert make_mount(settings_for(mount__type="roll_tilt")).aim(0, 180, 12) == pytest.approx((12, 90))
    assert make_mount(settings_for(mount__type="tilt_roll")).aim(0, 270) == pytest.approx((90, 0))


def steep_axis(slope, lean, toward, gcr=None):
    """The mount, and its true normals at some rotations: those of a tilt_roll tipped by the slope."""
    base = {"mount__lean": lean, "mount__lean_azimuth": toward, "mount__heading": 180}
    settings = settings_for(mount__type="single_axis", mount__axis_tilt=slope, mount__gcr=gcr, **base)
    return make_mount(settings), lambda at: normals("tilt_roll", (180, lean, toward), at, 0 * at + slope)


UPRIGHT = [
    (90, 0, 0),
    (89.99, 0, 0),
    (85, 5, 180),
    (90, 0.1, 180),
    (90, 0.1, 90),
    (88, 2, 250),
    (70, 30, 180),
]


@pytest.mark.parametrize("axis", UPRIGHT)
def test_an_axis_that_is_upright_or_nearly_or_past_it_gets_the_best_rotation(axis):
    mount, true = steep_axis(*axis)
    reachable = true(np.linspace(-90, 90, 1801))
    for elevation, azimuth in np.random.default_rng(3).uniform(0, (89, 360), (50, 2)):
        sun, rotation = direction(90 - elevation, azimuth), mount.pose(mount.following(elevation, azimuth))[1]
        assert true(np.array([rotation])) @ sun >= (reachable @ sun).max() - 1e-9


@pytest.mark.parametrize("axis", UPRIGHT)
def test_upright_rows_backtrack_toward_the_heading_just_enough_to_clear_each_other(axis):
    mount, true = steep_axis(*axis, gcr=0.4)
    front, side = true(np.array([0, 90]))
    along = np.cross(front, side)
    for azimuth in range(100, 261, 5):
        sun, rotation = direction(70, azimuth), mount.following(20, azimuth)
        across = np.cross(sun, along) / np.linalg.norm(np.cross(sun, along))
        gap = abs(across[0]) / 0.4  # between rows that stand west to east, in panel widths, seen from the sun
        width = abs(np.cross(true(np.array([rotation]))[0], along) @ across)
        assert width == pytest.approx(min(1, gap), abs=0.002)
        assert abs(rotation) <= abs(mount.facing(20, azimuth)) + 1e-9


def test_backtracking_on_a_leaning_base_is_pvlibs_for_the_true_axis():
    mount, true = steep_axis(25, 6, 250, gcr=0.4)
    east, north, up = np.cross(*true(np.array([90, 0])))
    slope, heading = np.degrees(np.arcsin(-up)), np.degrees(np.arctan2(east, north))
    azimuths = np.arange(85.0, 280, 10)
    theirs = pvlib.tracking.singleaxis(0 * azimuths + 80, azimuths, slope, heading, 180, True, 0.4)
    ours = true(np.array([mount.following(10, azimuth) for azimuth in azimuths]))
    assert degrees_apart(ours, direction(theirs["surface_tilt"], theirs["surface_azimuth"]).T).max() < 0.01


def test_out_of_reach_is_not_each_axis_clamped():
    pan, tilt = make_mount(settings_for(tilt__min=0)).aim(20, 30)
    assert (pan, tilt) == (
        -90,
        pytest.approx(53.95, abs=0.01),
    )  # atan(tan 70 cos 60), where clamping gives 70


def test_pulses_follow_end_points_direction_gearing_and_limits():
    mg996r = {"pan__min_us": 771, "pan__max_us": 2193, "pan__travel": 130}
    assert [Axis(settings_for(**mg996r), "pan").pulse_us(a) for a in (-99, 0, 65)] == pytest.approx(
        [771, 1482, 2193]
    )
    geared = Axis(
        settings_for(tilt__gear_ratio=2, tilt__center=45, tilt__reversed=True, tilt__max=60), "tilt"
    )
    assert (geared.low, geared.high) == (0, 60)
    assert [geared.pulse_us(a) for a in (0, 45, 90)] == pytest.approx([2400, 1450, 2400 - 1900 * 60 / 90])
