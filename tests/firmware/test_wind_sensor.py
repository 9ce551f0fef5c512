import random

import pytest

from tests.support.rig import WIND_PIN
from tests.support.wind import blow, die_down

ANEMOMETER = {"wind__sensor": "anemometer", "wind__dwell_s": 60}


def is_flat(board):
    return abs(board.angles[1]) < 0.05


@pytest.fixture
def cut_off(rig):
    """The wire broke in a gale, ten minutes ago."""
    board = rig(**ANEMOMETER).run(20)
    blow(board, 18, 30)
    return board.run(630)


def test_a_wire_that_breaks_in_a_gale_holds_the_stow_also_across_a_reset(cut_off):
    assert (is_flat(cut_off), cut_off.status["fault"]) == (True, "wind_sensor")
    assert cut_off.status["wind_m_s"] is None
    cut_off.reset()
    assert (is_flat(cut_off.run(600)), cut_off.status["fault"]) == (True, "wind_sensor")


def test_stray_pulses_are_no_sign_of_life_but_a_breeze_is(cut_off):
    for _ in range(5):
        blow(cut_off, 20, 0.1)
        assert is_flat(cut_off.run(90))
    blow(cut_off, 1.5, 100)
    assert (is_flat(cut_off.run(90)), cut_off.status["fault"]) == (False, None)


def test_a_person_can_clear_it_but_not_a_real_gale(cut_off):
    cut_off.ask("resume")
    assert (is_flat(cut_off.run(10)), cut_off.status["fault"]) == (False, None)
    blow(cut_off, 18, 30)
    cut_off.run(10).ask("resume")
    assert is_flat(cut_off.run(10))


def test_a_wire_that_breaks_in_a_strong_wind_below_the_threshold_stows(rig):
    board = rig(**ANEMOMETER).run(20)
    blow(board, 11, 30)
    assert is_flat(board.run(45))


def test_with_no_dwell_the_panel_does_not_rise_while_the_silence_is_judged(rig):
    board = rig(wind__sensor="anemometer", wind__dwell_s=0).run(20)
    blow(board, 18, 30)
    board.run(29).pulses.clear()
    assert board.run(60).pulses == []


@pytest.mark.parametrize("seconds", [4, 20, 120])
def test_a_real_lull_resumes(rig, seconds):
    board = rig(**ANEMOMETER).run(20)
    blow(board, 18, 30)
    die_down(board.run(30), 18, seconds)
    assert not is_flat(board.run(seconds + 75))
    assert not board.faults_named


@pytest.mark.parametrize("m_s", [1, 3, 7, 11, 25, 40])
@pytest.mark.parametrize("edges", ["closing", "opening", "closing opening"])
def test_the_speed_is_within_a_tenth_with_bounce_on_either_edge(rig, m_s, edges):
    rng = random.Random(f"{m_s} {edges}")
    bounce = {edge: sorted(rng.sample(range(20, 1000), rng.choice([2, 4, 6]))) for edge in edges.split()}
    board = rig(**ANEMOMETER).run(3)
    blow(board, m_s, 9, closed_share=rng.uniform(0.25, 0.75), **bounce)
    board.run(3)
    for _ in range(5):
        assert board.run(0.7).status["wind_m_s"] == pytest.approx(m_s, rel=0.1)


def test_narrow_pulses_count_once_each(rig):
    board = rig(**ANEMOMETER).run(3)
    blow(board, 7, 6, closed_share=0.003)
    assert board.run(4).status["wind_m_s"] == pytest.approx(7, rel=0.1)


def test_a_pin_that_never_rests_is_a_gale_and_not_a_calm(rig):
    board = rig(**ANEMOMETER).run(20)
    for ms in range(6000):
        board.after(ms / 1000, lambda ms=ms: board.set_level(WIND_PIN, ms % 2))
    assert is_flat(board.run(6))


def test_a_gust_is_the_highest_mean_of_three_seconds(rig):
    board = rig(**ANEMOMETER).run(3)
    for m_s, seconds in ((4, 10), (10, 1.5), (4, 10)):
        blow(board, m_s, seconds + 0.01)
        board.run(seconds)
    assert board.status["gust_m_s"] == pytest.approx(7, abs=0.6)
    blow(board, 4, 130)
    assert board.run(125).status["gust_m_s"] == pytest.approx(4, abs=0.2)
