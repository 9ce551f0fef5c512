import json
from pathlib import Path

import numpy as np
import pvlib
import pytest

from suntrack.errors import SuntrackError
from suntrack.simulator import find_schedule, read_horizon, simulate_year
from suntrack.simulator.horizon import Horizon
from suntrack.simulator.light import split_light, unit_vector
from suntrack.simulator.mean_year import MeanYear
from suntrack.simulator.rows import Rows, rows_for
from suntrack.weather import with_step
from tests.support.yields import greensboro, only, tracker

COMPASS = np.array([0, 90, 180, 270.0])
HEIGHTS = [1.5, 20, 3.25, 10]
FROM_SOUTH = list(zip((-180, -90, 0, 90, 180), [*HEIGHTS, 1.5], strict=True))
PVGIS_ROWS = "".join(f"{a:.1f}\t\t{h}\t\t-162.8\t\t0.0\t\t{a:.1f}\t\t16.8\r\n" for a, h in FROM_SOUTH)
PVGIS_CSV = (
    "Latitude (deg.): 46.620\r\nLongitude (deg.): 8.040\r\n\r\n"
    f"A\t\tH_hor\t\tA_sun(w)\t\tH_sun(w)\t\tA_sun(s)\t\tH_sun(s)\r\n{PVGIS_ROWS}\r\n"
    "A: Azimuth (0 = S, 90 = W, -90 = E) (degree)\r\nH_hor: Horizon height (degree)\r\n\r\nPVGIS, 2001-2026"
)
FILES = {
    "PVGIS CSV": PVGIS_CSV,
    "PVGIS basic": PVGIS_ROWS,
    "PVGIS JSON": json.dumps({"outputs": {"horizon_profile": [{"A": a, "H_hor": h} for a, h in FROM_SOUTH]}}),
    "PVGIS upload": "Heights\n1.5\n2e1\n3.25\n10\n",
    "PVGIS upload, decimal commas": "\ufeff1,5\n20,0\n3,25\n10,0\n\n",
    "one line": "1.5,20,3.25,10",
    "headed": "azimuth,elevation\n0,1.5\n90,20\n180,3.25\n270,10\n",
    "swapped": "My roof\nHeight (°);Azimuth (°)\n3,250°;180\n1,5;360\n10;270\n20;90\n",
    "pvlib": "horizon_azimuth,horizon_elevation\n0.0,1.5\n90.0,20\n180.0,3.25\n270.0,10\n",
    "bare": "0, 1.5\n90, 20\n180, 3.25\n270, 10\n",
    "spaced": "# azimuth, then elevation\n0 1.5\n90  20  # the barn\n\n180 3.25\n270 10\n",
}


def read(tmp_path, text):
    Path(tmp_path, "h.txt").write_bytes(text.encode())
    return read_horizon(tmp_path / "h.txt")


def week():
    return only(greensboro(), slice(6600, 6768))


def light_behind(horizon, weather, sky="perez", albedo=0.2):
    return split_light(weather, MeanYear(weather), sky, albedo, horizon)


@pytest.mark.parametrize("kind", FILES)
def test_every_kind_of_file_gives_the_same_skyline(tmp_path, kind):
    horizon = read(tmp_path, FILES[kind])
    assert horizon.elevation(COMPASS) == pytest.approx(HEIGHTS)
    assert horizon.elevation(np.array([315])) == pytest.approx(5.75)


@pytest.mark.parametrize("order", [1, -1])
def test_two_points_at_one_azimuth_make_a_wall(tmp_path, order):
    rows = ["0,0", "120,0", "120,30", "150,30", "150,0", "360,0"][::order]
    assert read(tmp_path, "\n".join(rows)).elevation(np.array([119, 121, 149, 151])).tolist() == [
        0,
        30,
        30,
        0,
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "holds no horizon"),
        ('{"outputs": {"tmy_hourly": []}}', "not a whole horizon"),
        ("azimuth,elevation\n-90,5\n0,5\n90,5\n180,5\n", "count from south"),
        ("Azimuth (0=S),elevation\n0,5\n90,5\n180,5\n", "azimuths from north"),
        ("azimuth,height (m)\n0,5\n120,5\n240,5\n", "use degrees"),
        ("5,0\n5.5,120\n5,240\n", "elevation of 120"),
        ("azimuth,elevation\n120,30\n150,30\n", "nothing of the 330°"),
        ("azimuth,elevation\n0,1\n120,\n240,1\n", "line 3"),
        ("1\n2\ntree\n4\n5\n", "line 3: 'tree'"),
        *((f"{damaged}\n2\n3\n4\n5\n", "line 1") for damaged in ("NaN", "null", "#DIV/0!", '""', "about 5")),
        ("0,1\n120\n240,1\n", "line 2"),
        ("5\n5\n", "too few"),
    ],
)
def test_a_doubtful_file_is_refused(tmp_path, text, cause):
    with pytest.raises(SuntrackError, match=cause):
        read(tmp_path, text)


def test_a_level_horizon_changes_nothing():
    normal = unit_vector(50, 140)
    level, none = (light_behind(horizon, greensboro()) for horizon in (Horizon(COMPASS, [0, -2, 0, 0]), None))
    assert level.on_surface(*normal) == pytest.approx(none.on_surface(*normal))


def test_a_horizon_that_hides_everything_is_refused():
    with pytest.raises(SuntrackError, match="hides the whole sky"):
        light_behind(Horizon(COMPASS, [90] * 4), week())


@pytest.mark.parametrize("seed", range(5))
def test_the_hidden_sky_is_what_rays_find(seed):
    random = np.random.default_rng(seed)
    horizon = Horizon(np.arange(0, 360, 30), random.uniform(0, 80, 12))
    normal = unit_vector(random.uniform(0, 90), random.uniform(0, 360))
    zenith, azimuth = np.degrees(np.arccos(random.random(200_000))), random.uniform(0, 360, 200_000)
    weight = 2 * np.maximum(np.dot(normal, unit_vector(zenith, azimuth)), 0)
    expected = np.mean(weight * (90 - zenith < horizon.elevation(azimuth)))
    assert horizon.hidden_sky(*normal) == pytest.approx(expected, abs=0.005)


def test_hourly_weather_loses_the_beam_of_the_minutes_behind_a_hill():
    hill, minutes = Horizon([0, 90, 90, 140, 140, 360], [0, 0, 35, 35, 0, 0]), with_step(week(), 60)
    hidden = (abs(minutes.sun.azimuth - 115) < 25) & (minutes.sun.apparent_elevation < 35)
    lost = light_behind(None, week()).beam.sum() - light_behind(hill, week()).beam.sum()
    assert lost == pytest.approx(minutes.dni[hidden].sum() / 60_000, rel=0.03)


def test_behind_a_southern_wall_the_panel_lies_flatter_and_both_commands_agree():
    wall = Horizon([0, 90, 90, 270, 270, 360], [0, 0, 50, 50, 0, 0])
    schedule, result = find_schedule(week(), horizon=wall), simulate_year(week(), horizon=wall)
    assert schedule.fixed_tilt == result.fixed_tilt < find_schedule(week()).fixed_tilt - 20
    assert schedule.kwh_m2 == pytest.approx(result.strategies["monthly"].kwh_m2)


@pytest.mark.parametrize(("axis_tilt", "heading"), [(0, 180), (25, 200)])
def test_a_rows_shadow_is_pvlibs(axis_tilt, heading):
    zenith, azimuth = np.random.default_rng(1).uniform((0, 100), (88, 280), (500, 2)).T
    axis = pvlib.tracking.singleaxis(zenith, azimuth, axis_tilt, heading, 60, backtrack=False)
    shaded = pvlib.shading.shaded_fraction1d(
        zenith, azimuth, heading, axis["tracker_theta"], collector_width=1, pitch=2, axis_tilt=axis_tilt
    )
    given = {"mount__type": "single_axis", "mount__axis_tilt": axis_tilt, "mount__heading": heading}
    rows = rows_for(tracker(greensboro().site, **given), 0.5)
    sunlit, _ = rows.sunlit(unit_vector(zenith, azimuth), np.cos(np.radians(axis["aoi"])))
    assert shaded.max() > 0.5
    above = pvlib.irradiance.aoi(axis_tilt, heading, zenith, azimuth) < 90  # pvlib lights no row from below
    assert sunlit[above] == pytest.approx(1 - shaded[above], abs=1e-9)


@pytest.mark.parametrize("tilt", [10, 45, 90])
def test_a_rows_views_are_pvlibs(tilt):
    sky, ground = Rows(0.6).open_views(unit_vector(tilt, 90))
    cosine = np.cos(np.radians(tilt))
    assert sky * (1 + cosine) / 2 == pytest.approx(pvlib.bifacial.utils.vf_row_sky_2d_integ(tilt, 0.6))
    upside_down = pvlib.bifacial.utils.vf_row_sky_2d_integ(180 - tilt, 0.6)
    assert ground * (1 - cosine) / 2 == pytest.approx(upside_down)


def test_a_tracker_stands_in_the_rows_that_it_backtracks_for():
    given = {"mount__type": "single_axis", "mount__gcr": 0.4, "tilt__min": -60, "tilt__max": 60}
    result = simulate_year(week(), tracker(greensboro().site, **given))
    assert result.strategies["configured"].kwh_per_w == result.strategies["backtracking"].kwh_per_w
    assert abs(result.losses.limits) < 0.01 * result.strategies["configured"].kwh_m2
    with pytest.raises(SuntrackError, match="does not stand in rows"):
        simulate_year(week(), tracker(greensboro().site), gcr=0.4)
