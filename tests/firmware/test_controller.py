import random

import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given
from hypothesis import strategies as st

from suntrack_firmware.aiming.controller import Controller
from tests.firmware.test_mounts import degrees_apart, direction, normals
from tests.support.rig import settings_for, unix
from tools.accuracy import separation
from tools.float32 import Float32

SITES = {
    "Baghdad": (33.31, 44.36),
    "Singapore": (1.35, 103.82),
    "Sydney": (-33.87, 151.21),
    "Tromso": (69.65, 18.96),
    "Fiji": (-18.14, 178.44),
}
DAYS = ("2026-03-20", "2026-06-21", "2026-09-23", "2026-12-21")
TABLE = [60, 53, 46, 39, 32, 25, 30, 35, 40, 45, 50, 55]


def day_of(date, settings, step_s=10, controller=Controller):
    """pvlib's sun and the controller's pose through a solar day."""
    latitude, longitude = settings["site.latitude"], settings["site.longitude"]
    times = unix(f"{date}T00:00Z") - round(longitude * 240) + np.arange(0, 86400, step_s)
    day = pvlib.solarposition.spa_python(
        pd.to_datetime(times, unit="s", utc=True), latitude, longitude, delta_t=69
    )
    controller = controller(settings)
    day[["state", "pan", "tilt"]] = [controller.step(int(time))[:3] for time in times]
    day = day.astype({"pan": float, "tilt": float})
    poses = zip(day.pan, day.tilt, strict=True)
    day[["surface_tilt", "surface_azimuth"]] = [controller.mount.surface(*pose) for pose in poses]
    day["error"] = pvlib.irradiance.aoi(
        day.surface_tilt, day.surface_azimuth, day.apparent_zenith, day.azimuth
    )
    return day


def moves(day):
    return int((day[["pan", "tilt"]].diff().abs().sum(axis=1) > 0).sum())


def flips(day):
    return int((day[day.state == "tracking"].pan.diff().abs() > 90).sum())


@pytest.mark.parametrize("date", DAYS)
@pytest.mark.parametrize("site", SITES)
def test_live_stays_within_a_degree_of_the_sun(site, date):
    day = day_of(date, settings_for(*SITES[site]))
    up = day[day.apparent_elevation > 5]
    assert len(up) or (site, date) == ("Tromso", "2026-12-21")
    assert (up.error <= 1).all()
    assert flips(day) <= 2
    assert day[["pan", "tilt"]].abs().max().max() <= 90
    night = day[day.apparent_elevation < -2.5]
    assert (night.state == "parked").all()
    assert not night[["pan", "tilt"]].any().any()


def test_aiming_ahead_keeps_the_longest_day_to_120_moves():
    day = day_of("2026-06-21", settings_for())
    assert 100 < moves(day) <= 120
    assert day.tilt.min() < -80  # past flat, for a sun north of east


@pytest.mark.parametrize("latitude", np.arange(22.8, 24.3, 0.15))
def test_a_sun_through_the_zenith_causes_no_flipping_near_it(latitude):
    day = day_of("2026-06-21", settings_for(float(latitude), 0), 20)
    assert day[day.apparent_elevation > 5].error.max() <= 1
    # With the sun north of east and of west, the pan has to cross from +80 to -80 once.
    assert flips(day[day.apparent_elevation > 80]) <= (latitude < 23.44)
    assert flips(day) <= 2


@pytest.mark.parametrize("tolerance", [0.25, 3, 15])
def test_any_tolerance_holds_on_a_turned_and_leaning_base(tolerance):
    base = {"mount__heading": 140, "mount__lean": 4, "mount__lean_azimuth": 250}
    day = day_of("2026-05-01", settings_for(tracking__tolerance=tolerance, **base))
    assert 0.8 * tolerance < day[day.apparent_elevation > 5].error.max() <= tolerance


@pytest.mark.parametrize("kind", ["tilt_roll", "roll_tilt"])
@pytest.mark.parametrize(("site", "date"), list(zip(SITES, DAYS + DAYS[:1], strict=True)))
def test_tip_roll_holds_its_tolerance_on_a_turned_and_leaning_base(kind, site, date):
    date = DAYS[1] if site == "Tromso" else date
    base = {"mount__heading": 140, "mount__lean": 4, "mount__lean_azimuth": 250}
    day = day_of(date, settings_for(*SITES[site], mount__type=kind, **base), 60)
    assert 0.8 < day[day.apparent_elevation > 5].error.max() <= 1
    assert not day[day.apparent_elevation < -2.5][["pan", "tilt"]].any().any()


def test_on_the_equinox_a_tip_set_to_the_latitude_hardly_moves():
    day = day_of("2026-03-20", settings_for(mount__type="tilt_roll"), 60)
    up = day[day.apparent_elevation > 15]
    assert up.tilt.to_numpy() == pytest.approx(33.31, abs=0.6)
    assert up.tilt.nunique() <= 3 < 70 < up.pan.nunique()


@pytest.mark.parametrize("kind", ["tilt_roll", "roll_tilt"])
def test_tip_roll_is_within_tolerance_of_the_best_that_its_limits_allow(kind):
    limits = {"pan__min": -45, "pan__max": 45, "tilt__min": 15, "tilt__max": 60}
    settings = settings_for(mount__type=kind, **limits)
    day = day_of("2026-06-21", settings, 120)
    up = day[day.apparent_elevation > 2]
    pans, tilts = np.meshgrid(np.linspace(-45, 45, 181), np.linspace(15, 60, 91))
    reachable = normals(kind, (180, 0, 0), pans.ravel(), tilts.ravel())
    best = np.degrees(np.arccos((reachable @ direction(up.apparent_zenith, up.azimuth)).max(axis=0)))
    assert best.max() > 30
    assert (up.error <= best + 1).all()
    assert moves(day) < 60


@pytest.mark.parametrize("gcr", [None, 0.35])
@pytest.mark.parametrize(("latitude", "axis_tilt"), [(33.31, 0), (50, 30), (-33.87, 20), (69.65, 0)])
@pytest.mark.parametrize("date", DAYS[1:3])
def test_a_single_axis_stays_within_a_degree_of_pvlib(date, latitude, axis_tilt, gcr):
    mount = {"mount__type": "single_axis", "mount__axis_tilt": axis_tilt, "mount__gcr": gcr}
    day = day_of(date, settings_for(latitude, 10, tilt__min=-60, tilt__max=60, **mount), 30)
    day = day[day.apparent_elevation > 2]
    heading = 180 * (latitude > 0)
    ideal = pvlib.tracking.singleaxis(
        day.apparent_zenith, day.azimuth, axis_tilt, heading, 60, bool(gcr), gcr or 0.3
    )
    steady = ideal.tracker_theta.diff().abs().rolling(3, center=True).max() < 1  # not in a cusp or a jump
    assert steady.mean() > 0.95
    assert (day.tilt - ideal.tracker_theta)[steady].abs().max() <= 1
    surface = pvlib.tracking.calc_surface_orientation(day.tilt, axis_tilt, heading)
    ours = np.column_stack([90 - day.surface_tilt, day.surface_azimuth])
    assert (
        separation(ours, np.column_stack([90 - surface.surface_tilt, surface.surface_azimuth])).max() < 1e-3
    )


def test_tilt_only_follows_the_suns_profile_angle():
    day = day_of("2026-02-10", settings_for(mount__type="tilt_only"), 30)
    day = day[day.apparent_elevation > 2]
    profile = pvlib.shading.projected_solar_zenith_angle(day.apparent_zenith, day.azimuth, 0, 90)
    assert (day.tilt - profile).abs().max() <= 1
    assert (day.pan == 0).all()
    assert moves(day) < 45


@pytest.mark.parametrize(("latitude", "facing"), [(33.31, 180), (-33.87, 0)])
def test_monthly_faces_the_equator_and_changes_at_mean_solar_midnight(latitude, facing):
    controller = Controller(settings_for(latitude, 150, tracking__mode="monthly", monthly__tilt=TABLE))
    for month, tilt in enumerate(TABLE):
        midnight = unix(f"2028-{month + 1:02}-01T00:00+10:00")
        for moment, expected in ((midnight - 1, TABLE[month - 1]), (midnight, tilt)):
            state, pan, axis_tilt, _ = controller.step(moment)
            assert (state, pan) == ("holding", pytest.approx(0, abs=1e-9))
            assert controller.mount.surface(pan, axis_tilt) == pytest.approx((expected, facing), abs=1e-6)


def monthly_tilt(date, latitude=33.31, **changes):
    controller = Controller(settings_for(latitude, 0, tracking__mode="monthly", **changes))
    return controller.step(unix(f"{date}T12:00Z"))[2]


def test_the_papers_schedules_and_the_dust_floor():
    assert monthly_tilt("2026-06-21", monthly__source="daily") == pytest.approx(33.31 - 23.45, abs=0.01)
    assert monthly_tilt("2026-06-21", -33.31, monthly__source="daily") == pytest.approx(56.76, abs=0.01)
    assert monthly_tilt("2026-06-21", monthly__source="daily", monthly__min_tilt=15) == pytest.approx(15)
    assert monthly_tilt("2026-06-21", 13, monthly__source="daily", monthly__min_tilt=15) == pytest.approx(-15)
    assert monthly_tilt("2026-12-05", monthly__source="ali") == pytest.approx(57, abs=1)  # Ali, Table 2
    assert monthly_tilt("2026-12-05") == pytest.approx(33.31 + 23.05, abs=0.5)


@pytest.mark.parametrize("site", ["Baghdad", "Singapore", "Tromso"])
def test_monthly_tilt_with_the_pan_following(site):
    monthly = {"tracking__mode": "monthly", "monthly__tilt": [40] * 12, "monthly__follow_azimuth": True}
    day = day_of("2026-06-21", settings_for(*SITES[site], **monthly), 30)
    up = day[day.apparent_elevation > 1]
    assert up.surface_tilt.to_numpy() == pytest.approx(40, abs=0.05)
    assert pvlib.irradiance.aoi(up.surface_tilt, up.surface_azimuth, 40, up.azimuth).max() <= 1
    assert flips(day) <= 2


@pytest.mark.parametrize("kind", ["tilt_roll", "roll_tilt"])
@pytest.mark.parametrize("follow", [False, True])
def test_monthly_on_a_turned_and_leaning_tip_roll(kind, follow):
    base = {"mount__type": kind, "mount__heading": 20, "mount__lean": 4, "mount__lean_azimuth": 250}
    monthly = {"tracking__mode": "monthly", "monthly__tilt": [40] * 12, "monthly__follow_azimuth": follow}
    day = day_of("2026-12-21", settings_for(*SITES["Sydney"], monthly__park=True, **base, **monthly), 120)
    up = day[day.apparent_elevation > 1]
    true = normals(kind, (20, 4, 250), up.pan, up.tilt)
    wanted = direction(40 + 0 * up.azimuth, up.azimuth * follow).T
    assert degrees_apart(true, wanted).max() <= (1 if follow else 0.001)
    assert not day[day.apparent_elevation < -1][["pan", "tilt"]].any().any()


def test_monthly_parks_at_night_if_asked():
    day = day_of(
        "2026-06-21", settings_for(tracking__mode="monthly", monthly__tilt=TABLE, monthly__park=True), 60
    )
    assert day[day.apparent_elevation > 0.2].tilt.to_numpy() == pytest.approx(25)
    assert not day[day.apparent_elevation < -0.2].tilt.any()


@pytest.mark.parametrize("mount", ["pan_tilt", "single_axis"])
def test_it_holds_still_above_an_air_mass(mount):
    day = day_of("2026-03-20", settings_for(tracking__max_air_mass=2, mount__type=mount), 30)
    air_mass = pvlib.atmosphere.get_relative_airmass(day.apparent_zenith)
    assert (day[air_mass < 1.93].state == "tracking").all()
    low = day[air_mass.between(2.07, 25)]
    assert (low.state == "holding").all()
    assert moves(low) == 1  # from the morning's pose to the evening's
    assert abs(low.tilt.iloc[-1]) > 50


@pytest.mark.parametrize("mode", ["live", "monthly", "manual", "stow"])
def test_wind_outranks_every_mode_and_needs_no_clock(mode):
    controller = Controller(settings_for(tracking__mode=mode, tilt__stow=5, pan__stow=200))
    assert controller.step(None, True) == controller.step(1_800_000_000, True) == ("wind", 90, 5, None)
    assert controller.step(None)[0] == {"manual": "manual", "stow": "stowed"}.get(mode, "no_clock")


MOUNTS = (
    {},
    {"pan__travel": 400, "tilt__min": 10},
    {"mount__type": "single_axis", "mount__gcr": 0.4},
    {"mount__type": "tilt_roll", "pan__min": -50, "pan__max": 50, "tilt__min": 0},
    {"mount__type": "roll_tilt", "mount__lean": 3, "tracking__max_air_mass": 4},
    {"tracking__mode": "monthly", "monthly__follow_azimuth": True, "tracking__max_air_mass": 4},
)


@given(
    st.floats(-90, 90),
    st.floats(-180, 180),
    st.integers(1_600_000_000, 4_100_000_000),
    st.sampled_from(MOUNTS),
)
def test_an_answer_holds_until_its_wake_whatever_was_asked_before(latitude, longitude, start, mount):
    settings = settings_for(latitude, longitude, **mount)
    used = Controller(settings)
    for offset in random.Random(start).sample(range(150_000), 3):
        answer = used.step(start + offset)
        assert start + offset < answer[3] <= start + offset + 86400
        assert Controller(settings).step(answer[3] - 1) == answer
        assert (used.mount.pan.clamp(answer[1]), used.mount.tilt.clamp(answer[2])) == answer[1:3]


@pytest.mark.parametrize("mount", MOUNTS)
@pytest.mark.parametrize("site", ["Baghdad", "Fiji"])
def test_float32_makes_the_same_day(site, mount):
    settings = settings_for(*SITES[site], **mount)
    board = Float32().load("suntrack_firmware.aiming.controller").Controller
    single, double = (day_of("2090-11-15", settings, 120, controller) for controller in (board, Controller))
    differs = (single[["pan", "tilt"]] - double[["pan", "tilt"]]).abs().max(axis=1) > 0.02
    assert differs.sum() <= 1  # a move may fall a second either side of a sample
