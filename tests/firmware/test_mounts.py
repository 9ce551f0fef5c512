import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from suntrack_firmware.aiming.axis import Axis
from suntrack_firmware.aiming.mounts import make_mount
from tests.support.rig import settings_for

bases = st.tuples(st.floats(0, 360), st.floats(0, 20), st.floats(0, 360))
kinds = st.sampled_from(["pan_tilt", "tilt_only", "single_axis"])


def direction(zenith, azimuth):
    zenith, azimuth = np.radians([zenith, azimuth])
    return np.array([np.sin(zenith) * np.sin(azimuth), np.sin(zenith) * np.cos(azimuth), np.cos(zenith)])


def normals(kind, base, pans, tilts):
    """East, north and up, by stacking the mount's rotations in scipy."""
    heading, lean, toward = base
    pans, tilts = np.atleast_1d(pans), np.atleast_1d(tilts)
    if kind == "single_axis":
        turns = Rotation.from_euler("yxz", np.column_stack([tilts, 0 * pans - 25, 0 * pans - heading]), True)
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
    pan *= kind == "pan_tilt"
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
