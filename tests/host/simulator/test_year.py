from dataclasses import replace

import numpy as np
import pvlib
import pytest

from suntrack.simulator import advice, find_schedule, findings, simulate_year
from suntrack.simulator.light import split_light
from suntrack.simulator.mean_year import MeanYear
from suntrack.simulator.timeline import run_controller, run_some_days
from suntrack.sites import Site
from suntrack.weather import clear_sky
from tests.support.yields import greensboro, greensboro_year, only, pvlib_kwh_m2, pvlib_sun

# From pvlib 0.16.1 alone, with ideal surfaces, the sun at mid-hour and albedo 0.2.
STRATEGIES = ("flat", "fixed", "monthly", "roomi", "single_axis", "dual_axis")
GREENSBORO = {
    "isotropic": (28, (1566, 1708, 1779, 1729, 1907, 2092)),
    "perez": (32, (1565, 1777, 1860, 1820, 2055, 2305)),
}


def then_half_as_bright(weather):
    """Two years."""
    twice = {name: np.tile(getattr(weather, name), 2) for name in ("month", "wind_m_s", "air_c")}
    twice |= {
        name: np.append(getattr(weather, name), getattr(weather, name) / 2) for name in ("ghi", "dni", "dhi")
    }
    times = np.append(weather.times, weather.times + 365 * 86400)
    return replace(weather, times=times, month_coverage=tuple(2 * c for c in weather.month_coverage), **twice)


@pytest.mark.parametrize("sky", ["perez", pytest.param("isotropic", marks=pytest.mark.soak)])
def test_greensboro_is_within_one_percent_of_pvlib(sky):
    tilt, yields = GREENSBORO[sky]
    result = greensboro_year() if sky == "perez" else simulate_year(greensboro(), sky=sky)
    assert [result.strategies[name].kwh_m2 for name in STRATEGIES] == pytest.approx(yields, rel=0.01)
    assert result.fixed_tilt == tilt


def test_a_schedule_moves_when_its_tilt_changes():
    strategies = greensboro_year().strategies
    assert [strategies[name].moves for name in ("flat", "fixed", "seasonal", "roomi")] == [0, 0, 4, 12]
    assert strategies["roomi"].tilt_travel == pytest.approx(2 * (60 - 25))
    assert strategies["single_axis"].tilt_travel == pytest.approx(365 * 4 * 60)
    assert strategies["single_axis"].pan_travel == 0


def test_monthly_azimuth_has_the_best_table_for_a_turning_panel():
    weather, turning = greensboro(), greensboro_year().strategies["monthly_azimuth"]

    def ideal(table):
        return pvlib_kwh_m2(weather, np.array(table)[weather.month - 1], pvlib_sun(weather)[1]).sum()

    best = ideal(turning.monthly_tilt)
    assert turning.kwh_m2 == pytest.approx(best, rel=0.002)
    assert all(ideal(np.add(turning.monthly_tilt, change)) < best for change in (-2, 2))
    assert ideal(greensboro_year().strategies["monthly"].monthly_tilt) < 0.98 * best


def test_schedule_and_simulate_agree():
    schedule, monthly = find_schedule(greensboro()), greensboro_year().strategies["monthly"]
    assert schedule.monthly_tilt == monthly.monthly_tilt
    assert schedule.monthly_kwh_m2 == pytest.approx(monthly.monthly_kwh_m2)


@pytest.mark.parametrize("site", [Site("", -17.7, 178.0, 0), Site("", 78.2, 15.6, 0), Site("", -90, 0, 0)])
def test_trackers_match_ideal_surfaces_anywhere(site):
    weather = clear_sky(site, step_s=1200)
    weather = only(weather, np.isin(weather.month, (6, 12)))
    strategies = simulate_year(weather).strategies
    zenith, azimuth, _ = pvlib_sun(weather)
    single = pvlib.tracking.singleaxis(zenith, azimuth, axis_azimuth=180, max_angle=60, backtrack=False)
    ideal = {
        "dual_axis": (np.minimum(zenith, 90), azimuth),
        "single_axis": np.nan_to_num([single["surface_tilt"], single["surface_azimuth"]]),
    }
    for name, surface in ideal.items():
        assert strategies[name].kwh_m2 == pytest.approx(pvlib_kwh_m2(weather, *surface).sum(), rel=0.001)
    ranked = [strategies[name].kwh_m2 for name in ("flat", "fixed", "monthly", "dual_axis")]
    assert ranked == sorted(ranked)


@pytest.mark.parametrize("months", [[7], pytest.param(range(1, 13), marks=pytest.mark.soak)])
def test_several_years_give_their_mean(months):
    weather = only(greensboro(), np.isin(greensboro().month, months))
    result = simulate_year(then_half_as_bright(weather), sky="isotropic")
    for name, one in simulate_year(weather, sky="isotropic").strategies.items():
        assert result.strategies[name].kwh_m2 == pytest.approx(0.75 * one.kwh_m2, rel=0.001)
        assert result.strategies[name].moves == pytest.approx(one.moves, rel=0.01)
        assert sum(result.strategies[name].used) == pytest.approx(sum(one.used), rel=0.01)
    both = then_half_as_bright(greensboro())
    assert "mean year of 2 years" in findings.describe_weather(both, MeanYear(both))


@pytest.mark.parametrize("name", ["monthly_azimuth", "single_axis"])
@pytest.mark.parametrize("days", [(51, 72), pytest.param((0, 365), marks=pytest.mark.soak)])
def test_running_some_days_is_as_good_as_running_all(name, days):
    weather = only(greensboro(), slice(days[0] * 24 + 10, days[1] * 24 - 9))  # from and to broad day
    mean_year, settings = MeanYear(weather), greensboro_year().strategies[name].settings
    light = split_light(weather, mean_year, "perez", 0.2)
    some, every = run_some_days(settings, mean_year.spans), run_controller(settings, mean_year.spans)
    assert some.collect(light).total.sum() == pytest.approx(every.collect(light).total.sum(), rel=5e-4)
    assert some.moves(mean_year) == pytest.approx(every.moves(mean_year), rel=0.01)
    assert (some.times[0], some.until[-1]) == (every.times[0], every.until[-1])
    assert (some.until > some.times).all()


def test_part_of_a_year_is_not_scaled_up_or_called_a_year():
    weather = greensboro()
    part = only(weather, np.flatnonzero(weather.month == 7)[: 10 * 24])
    result = simulate_year(part)
    assert result.strategies["flat"].kwh_m2 == pytest.approx(part.ghi.sum() / 1000, rel=0.002)
    assert result.strategies["dual_axis"].used.controller_kwh == pytest.approx(0.1 * 240 / 1000)
    assert result.strategies["single_axis"].tilt_travel == pytest.approx(10 * 4 * 60)
    assert "NOT A WHOLE YEAR: only 10 days" in findings.describe_weather(part, result.year)
    assert not any("kWh a year" in line for line in advice.recommendation(result))


def test_a_short_gap_counts_at_its_months_mean_and_says_so():
    weather = only(greensboro(), greensboro().month == 7)
    gap = slice(240, 288)
    result = simulate_year(only(greensboro(), np.delete(np.flatnonzero(greensboro().month == 7), gap)))
    july = (weather.ghi[weather.month == 7].sum() - weather.ghi[gap].sum()) / 1000 * 31 / 29
    assert result.strategies["flat"].monthly_kwh_m2[6] == pytest.approx(july, rel=0.002)
    assert (
        result.strategies["single_axis"].moves == greensboro_year().strategies["single_axis"].moves / 365 * 31
    )
    assert any("Gaps" in line for line in findings.assumptions(result))
    assert not any("Gaps" in line for line in findings.assumptions(greensboro_year()))


def test_one_days_weather_still_chooses_its_months_tilt():
    weather = greensboro()
    schedule = find_schedule(only(weather, np.flatnonzero(weather.month == 7)[:24]))
    assert schedule.monthly_tilt[6] == schedule.fixed_tilt
    assert schedule.monthly_tilt[0] > 50  # Ali's, for want of weather
