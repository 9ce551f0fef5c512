import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from suntrack.simulator import advice, findings, simulate_year
from suntrack.simulator.activity import activity
from suntrack.simulator.power import Power, consumption
from suntrack.simulator.stows import wind_stows
from suntrack.simulator.timeline import Timeline, run_controller
from suntrack.sites import SITES
from suntrack.weather import clear_sky
from tests.support.yields import only, pvlib_kwh_m2, pvlib_sun, tracker

SITE = SITES["baghdad"]
DAYS = 4


@cache
def june(step_s=300):
    weather = clear_sky(SITE, step_s=step_s)
    return only(weather, np.flatnonzero(weather.month == 6)[: DAYS * 86400 // step_s])


def ideal(weather, most_tilt=90):
    zenith, azimuth, _ = pvlib_sun(weather)
    return pvlib_kwh_m2(weather, np.minimum(zenith, most_tilt), azimuth)


def with_wind(weather, *speeds_from_noon):
    wind = np.zeros(len(weather.times))
    noon = 43200 // weather.step_s
    wind[noon : noon + len(speeds_from_noon)] = speeds_from_noon
    return replace(weather, wind_m_s=wind), int(weather.times[noon]) - weather.step_s // 2


def test_the_default_tracker_is_dual_axis_and_loses_almost_nothing():
    result = simulate_year(june(), tracker(SITE))
    assert result.strategies["configured"].kwh_m2 == result.strategies["dual_axis"].kwh_m2
    assert result.losses.wind is result.losses.air_mass is None
    assert result.losses.limits == pytest.approx(0, abs=1e-3)


def test_loss_to_limits():
    weather = june()
    result = simulate_year(weather, tracker(SITE, tilt__min=-40, tilt__max=40))
    assert result.losses.limits == pytest.approx((ideal(weather) - ideal(weather, 40)).sum(), rel=0.02)


@pytest.mark.parametrize("step_s", [300, 3600])
def test_loss_to_tolerance_is_the_mean_cosine_at_any_step(step_s):
    weather = replace(june(step_s), dhi=0 * june(step_s).dhi)
    result = simulate_year(weather, tracker(SITE, tracking__tolerance=4), albedo=0)
    reach = np.radians(0.94 * 4) * np.cos(np.radians(22.3))  # either side, at June's declination
    share = result.losses.tolerance / result.strategies["configured"].kwh_m2
    assert share == pytest.approx(1 - np.sin(reach) / reach, rel=0.15)


def test_loss_to_wind_is_the_stowed_hours_spent_flat():
    weather, _ = with_wind(june(), *[20] * 48)
    result = simulate_year(weather, tracker(SITE, wind__sensor="anemometer", wind__dwell_s=1800))
    stowed = slice(144, 144 + 48 + 6)
    expected = (ideal(weather) - pvlib_kwh_m2(weather, 0, 180))[stowed].sum()
    assert result.losses.wind == pytest.approx(expected, rel=0.01)
    assert result.stowed_h == pytest.approx(4.5)


def test_the_losses_add_up_to_an_ideal_tracker():
    weather, _ = with_wind(june(), *[20] * 48)
    given = {"pan__min": -50, "pan__max": 50, "tracking__tolerance": 5, "tracking__max_air_mass": 2}
    result = simulate_year(weather, tracker(SITE, wind__sensor="switch", **given))
    assert min(result.losses) > 0
    total = result.strategies["configured"].kwh_m2 + sum(result.losses)
    assert total == pytest.approx(ideal(weather).sum(), rel=2e-4)


@pytest.mark.parametrize(("sensor", "stowed_s"), [("anemometer", 2 * 3600 + 600), ("switch", 3600 + 600)])
def test_only_an_anemometer_waits_for_the_lower_speed(sensor, stowed_s):
    weather, noon = with_wind(june(3600), 12, 10, 8, 11.9)
    assert wind_stows(tracker(SITE, wind__sensor=sensor), weather) == [(noon, noon + stowed_s)]


def test_wind_is_unknown_without_a_sensor_or_a_wind_column():
    assert wind_stows(tracker(SITE), with_wind(june(), 30)[0]) is None
    result = simulate_year(june(), tracker(SITE, wind__sensor="switch"))
    assert ("wind stow", "-", "-", "unknown: this weather has no wind") in findings.loss_rows(result)


def test_a_gap_in_the_weather_is_not_a_move_and_ends_a_stow():
    noon = int(june().times[144])
    spans = [(noon, noon + 1), (noon + 200_000, noon + 200_001)]
    timeline = run_controller(tracker(SITE, tilt__stow=5), spans, [(noon - 1, noon + 1)])
    assert timeline.stowed.tolist() == [True, False]
    assert timeline.until.tolist() == [end for _, end in spans]
    assert timeline.tilt[0] == 5 != timeline.tilt[1]
    assert not timeline.moved.any()


@pytest.mark.parametrize(
    ("release_s", "holding_s"),
    [
        (None, 2 * 1000 - 5),
        # The pan for 1 + 10 s; then for 5 s more, and both for 2 + 10 s; then both through the stow.
        (10, 11 + 5 + 2 * 12 + 2 * 100 - 5),
    ],
)
def test_servos_draw_while_they_move_and_hold(release_s, holding_s):
    times = np.array([0, 100, 200, 205, 900])
    pan, tilt = np.array([0, 20, 0, 0, 0.0]), np.array([0, 0, 0, 40, 20.0])  # 20 degrees take a second
    timeline = Timeline(times, np.append(times[1:], 1000), pan, tilt, tilt, pan, times > 0, times == 900)
    settings = tracker(SITE, servos__release_after_s=release_s)
    used = consumption(Power(None, 0.5, 3, 0.2, 1), activity(settings, timeline, np.ones(5), 1000 / 86400))
    assert np.multiply(used, 3.6e6) == pytest.approx([0.5 * 1000, 3 * 5, 0.2 * holding_s])


def test_net_energy_turns_to_a_loss_below_the_break_even_panel():
    def run(panel_w, **given):
        settings = tracker(SITE, power__panel_w=panel_w)
        result = simulate_year(june(), settings, power=Power.of(settings, **given))
        return result.strategies["configured"], advice.recommendation(result)[1]

    used = 0.2 * 24 * DAYS / 1000
    large, verdict = run(100)
    assert large.net_kwh == pytest.approx(0.82 * large.dc_kwh - used, rel=1e-3)
    assert re.search(r"your tracker nets [\d.]+% more", verdict)
    assert run(large.break_even_w)[0].net_gain_percent == pytest.approx(0, abs=1e-9)
    assert re.search(r"your tracker nets [\d.]+% less", run(0.9 * large.break_even_w)[1])

    by_ratio, _ = run(100, performance_ratio=0.8)
    assert by_ratio.net_kwh == pytest.approx(100 * 0.8 * large.kwh_m2 / 1000 - used, rel=1e-3)
    assert by_ratio.dc_kwh == large.dc_kwh


def test_a_tracker_that_collects_less_than_a_fixed_panel_never_breaks_even():
    result = simulate_year(june(), tracker(SITE, tracking__mode="stow", tilt__stow=80))
    assert result.strategies["configured"].break_even_w is None
    assert "gains nothing to pay for that" in advice.recommendation(result)[2]
    assert result.wider_tolerance is None


def test_without_settings_the_advice_names_the_best_tracker():
    def told(panel_w):
        return advice.recommendation(simulate_year(june(), power=Power.of(None, panel_w=panel_w)))[1]

    assert "a two-axis tracker collects" in told(None)
    assert "a two-axis tracker nets" in told(500)
    assert "a single-axis tracker nets" in told(3)  # one servo fewer to hold
    assert "less than a panel fixed at" in told(0.5)
