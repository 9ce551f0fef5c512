"""The decision in words, for the terminal, the JSON and the report alike."""

from suntrack.simulator.decision import LIFE_YEARS, TRACKERS, Choice, Decision
from suntrack.simulator.findings import GET_WEATHER, kwh, percent, watts
from suntrack.simulator.mean_year import MONTHS
from suntrack.simulator.year import Comparison


def recommendation(result: Comparison) -> list[str]:
    """What to do and what it is worth, then what backs that up."""
    decision = result.decision
    lines = (
        _undecided(result) if decision is None else [_answer(result, decision), *_reasons(result, decision)]
    )
    if (rows := result.strategies.get("backtracking")) is not None:
        gain = 100 * (rows.kwh_per_w / result.strategies["single_axis"].kwh_per_w - 1)
        lines.append(
            f"In these rows, backtracking delivers {_versus(gain)} facing the sun through the shade. "
            "Mounts with two axes are shown standing alone, and are left out of the advice."
        )
    if wider := result.wider_tolerance:
        lines.append(
            f"A tolerance of {wider.tolerance:g}° takes {wider.moves:,} moves{' a year' * result.year.whole} "
            f"in place of {result.strategies[result.tracker].moves:,}, and "
            f"{'loses' if wider.loss_percent >= 0 else 'gains'} {abs(wider.loss_percent):.2f}%."
        )
    return [line[0].upper() + line[1:] for line in lines]


def _undecided(result: Comparison) -> list[str]:
    tracker, who = result.strategies[result.tracker], TRACKERS[result.tracker]
    fixed = f"a panel fixed at {_facing(result, result.fixed_tilt)}"
    if tracker.net_gain_percent is None:
        gain = f"{who} collects {_versus(tracker.gain_percent)} {fixed}"
    else:
        gain = f"{who} nets {_versus(tracker.net_gain_percent)} {fixed}"
    if result.weather.upper_bound:
        answer = f"No real weather, so no advice on what to build. {GET_WEATHER}"
        gain = f"Under a cloudless sky, {gain}. Clouds can take half of any gain, or more."
    else:
        answer = (
            "Only part of a year, so no advice on what to build. Use --download, or a file with every month."
        )
        gain = f"In this part of a year, {gain}."
    return [answer, gain, _own_use(result, who)]


def _answer(result: Comparison, decision: Decision) -> str:
    motor, hand = decision.choices[decision.tracker], decision.choices["by_hand"]
    panel = f"a {decision.panel_w:,g} W panel"
    if decision.action == "motorise":
        worth = f"on {TRACKERS[decision.tracker]}, {panel} nets {_more(motor)}"
        if decision.years_to_repay:
            return f"Motorise it: {worth}, which repays the tracker in {_years(decision.years_to_repay)}."
        if decision.prices.tracker:
            return f"Motorise it: {worth}, for less than more panel would cost."
        extra = watts(motor.extra_fixed_w)
        return f"Motorise it: {worth}. That pays if the tracker costs less than {extra} more fixed panel."
    if decision.action == "by_hand":
        return f"Tilt it by hand, {_dates(result, decision)}: {panel} nets {_more(hand)}."
    fixed_kwh = kwh(decision.choices["fixed"].net_kwh)
    return f"Leave it fixed at {_facing(result, result.fixed_tilt)}: {panel} nets {fixed_kwh} kWh a year."


def _reasons(result: Comparison, decision: Decision) -> list[str]:
    choices, who = decision.choices, TRACKERS[decision.tracker]
    lines = [_against(decision)] if decision.against else []
    if decision.action != "fixed":
        fixed_kwh = kwh(choices["fixed"].net_kwh)
        lines.append(f"Fixed at {_facing(result, result.fixed_tilt)}, it nets {fixed_kwh} kWh a year.")
    if len(decision.dates) > 1:
        lines.append(f"Tilted by hand, {_dates(result, decision)}: {_worth(decision, choices['by_hand'])}.")
    for name in dict.fromkeys((decision.tracker, "single_axis" if result.gcr is None else "backtracking")):
        lines.append(f"On {TRACKERS[name]}: {_worth(decision, choices[name])}.")
    lines.append(_own_use(result, who))
    if result.power.panel_w is None:
        lines.append(f"{decision.panel_w:g} W is only an example: give --panel-watts for your own panel.")
    elif not (decision.prices.tracker and decision.prices.kwh) and decision.against != "uses_more":
        lines.append("For the years to repay, give --tracker-cost and --kwh-price.")
    return lines


def _against(decision: Decision) -> str:
    who, extra_w = TRACKERS[decision.tracker], decision.choices[decision.tracker].extra_fixed_w
    prices, years = decision.prices, decision.years_to_repay
    why = {
        "uses_more": f"{who} costs more than it gains, and so never repays its price.",
        "gains_little": f"{who} would add too little to be worth its moving parts.",
        "repays_late": f"{who} costs too much for its {LIFE_YEARS} years or so of life.",
        "panel_is_cheaper": f"For more, add {watts(extra_w)} of fixed panel. That gains as much as {who}, "
        f"and costs {_money(extra_w * (prices.watt or 0))} against {_money(prices.tracker or 0)}.",
    }[str(decision.against)]
    return why + (f" The tracker would repay its cost in {_years(years)}." if years else "")


def _own_use(result: Comparison, who: str) -> str:
    tracker = result.strategies[result.tracker]
    used = f"{who} uses {kwh(sum(tracker.used))} kWh{' a year' * result.year.whole} itself"
    if tracker.break_even_w is None:
        return f"{used}, and gains nothing to pay for that."
    return f"{used}, which takes a panel of {watts(tracker.break_even_w)} to break even."


def _more(choice: Choice) -> str:
    return f"{kwh(choice.gain_kwh)} kWh a year more than fixed ({percent(choice.gain_percent)})"


def _worth(decision: Decision, choice: Choice) -> str:
    if choice.gain_kwh <= 0:
        return f"{kwh(-choice.gain_kwh)} kWh less ({percent(choice.gain_percent)})"
    prices = decision.prices
    saved = f", worth {_money(choice.gain_kwh * prices.kwh)} a year" if prices.kwh else ""
    cost = f" (costing {_money(choice.extra_fixed_w * prices.watt)})" if prices.watt else ""
    return (
        f"{kwh(choice.gain_kwh)} kWh more ({percent(choice.gain_percent)}){saved}, "
        f"as much as {watts(choice.extra_fixed_w)} more fixed panel{cost}"
    )


def _dates(result: Comparison, decision: Decision) -> str:
    """The way to face is named only if the panel has to turn from the equator."""
    turns = min(change.tilt for change in decision.dates) < 0
    return " and ".join(
        f"to {_facing(result, c.tilt) if turns else f'{c.tilt:g}°'} on {c.day} {MONTHS[c.month - 1]}"
        for c in decision.dates
    )


def _facing(result: Comparison, tilt: float) -> str:
    south = (result.weather.site.latitude >= 0) == (tilt > 0)
    return f"{abs(tilt):g}° facing {'south' if south else 'north'}" if tilt else "0°"


def _versus(gain_percent: float) -> str:
    if abs(gain_percent) < 0.05:
        return "the same as"
    return f"{abs(gain_percent):.1f}% {'more' if gain_percent > 0 else 'less'} than"


def _years(years: float) -> str:
    return f"{years:,.{years < 100:d}f} years"


def _money(amount: float) -> str:
    return f"{amount:,.{0 if amount >= 100 else 2}f}"
