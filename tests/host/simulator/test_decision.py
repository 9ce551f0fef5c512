from dataclasses import replace

import pytest

from suntrack.simulator import Prices, advice, find_schedule
from suntrack.simulator.as_json import comparison_json
from suntrack.simulator.changes import Change
from suntrack.simulator.decision import decide
from tests.support.yields import greensboro, greensboro_year

DATES = [Change(3, 29, 14, 171), Change(9, 16, 50, 194)]


def told(panel_w=400, by_hand=1.04, dates=DATES, dual_axis=1.25, **prices):
    """Each watt delivers 1 kWh fixed, so much by hand or on two axes, and the tracker uses 2 kWh."""
    result = greensboro_year()
    strategies = {
        name: replace(
            outcome,
            kwh_per_w=dual_axis if name == "dual_axis" else 1,
            used=type(outcome.used)(0 if name == "fixed" else 2),
            break_even_w=8 if name == "dual_axis" else None,
        )
        for name, outcome in result.strategies.items()
    }
    decision = decide(strategies, dates, by_hand, panel_w, None, Prices(**prices))
    power = result.power._replace(panel_w=panel_w)
    return decision, advice.recommendation(
        replace(result, strategies=strategies, decision=decision, power=power)
    )


def test_a_good_gain_is_worth_a_motor_that_costs_less_than_the_panel_that_matches_it():
    decision, lines = told()
    assert decision.choices["dual_axis"] == pytest.approx((498, 98, 24.5, 98))
    assert (decision.action, decision.years_to_repay) == ("motorise", None)
    assert lines[0].startswith("Motorise it: on a two-axis tracker, a 400 W panel nets 98.0 kWh a year more")
    assert "if the tracker costs less than 98 W more fixed panel" in lines[0]


@pytest.mark.parametrize(
    ("given", "action", "years", "words"),
    [
        ({"tracker": 98, "kwh": 0.25}, "motorise", 4, "repays the tracker in 4.0 years"),
        ({"tracker": 490, "kwh": 0.25}, "by_hand", 20, "would repay its cost in 20.0 years"),
        ({"tracker": 98, "kwh": 0.25, "watt": 0.5}, "by_hand", 4, "costs 49.00 against 98.00"),
        ({"tracker": 98, "watt": 2}, "motorise", None, "for less than more panel would cost"),
        ({"kwh": 0.25}, "motorise", None, "worth 24.50 a year"),
        ({"dual_axis": 1.08}, "by_hand", None, "by hand, to 14° on 29 Mar and to 50° on 16 Sep: a 400 W"),
        ({"dual_axis": 1.08, "tracker": 15, "kwh": 0.25}, "motorise", 2, "in 2.0 years"),
        ({"by_hand": 1.3, "tracker": 98, "kwh": 0.25}, "by_hand", 4, "too little"),
        ({"panel_w": 5, "tracker": 9, "kwh": 1}, "by_hand", None, "costs more than it gains"),
        ({"panel_w": 5, "by_hand": 1.02}, "fixed", None, "Leave it fixed at 32° facing south: a 5 W panel"),
        ({"panel_w": None}, "motorise", None, "100 W is only an example"),
        ({"dates": [Change(4, 1, -20, 160), Change(9, 8, 25, 205)]}, "motorise", None, "20° facing north on"),
    ],
)
def test_the_rules(given, action, years, words):
    decision, lines = told(**given)
    assert (decision.action, decision.years_to_repay) == (action, years and pytest.approx(years))
    assert words in " ".join(lines)


def test_the_dates_by_hand_are_the_schedules():
    decision, schedule = greensboro_year().decision, find_schedule(greensboro(), changes=2)
    assert decision.dates == schedule.changes
    in_light = schedule.gain_percent(schedule.changes_kwh_m2)
    assert decision.choices["by_hand"].gain_percent == pytest.approx(in_light, abs=0.3)


def test_a_wider_tolerance_at_greensboro():
    last = advice.recommendation(greensboro_year())[-1]
    assert last == "A tolerance of 5° takes 8,046 moves a year in place of 36,067, and loses 0.08%."


def test_the_json_leads_with_the_same_answer():
    answer = comparison_json(greensboro_year())
    assert list(answer)[:2] == ["recommendation", "decision"]
    fixed, tracker = (answer["strategies"][name] for name in ("fixed", answer["decision"]["tracker"]))
    choice = answer["decision"]["choices"]["dual_axis"]
    assert choice["gain_kwh"] == pytest.approx(tracker["net_kwh"] - fixed["net_kwh"], abs=1e-3)
    assert fixed["net_kwh"] * (1 + choice["extra_fixed_w"] / 400) == pytest.approx(tracker["net_kwh"])
    ratio = answer["power"]["performance_ratio"]
    assert fixed["net_kwh"] == pytest.approx(fixed["kwh_m2"] * 0.4 * ratio, rel=1e-4)
