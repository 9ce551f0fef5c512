"""Whether to leave a panel fixed, tilt it by hand or motorise it."""

import math
from collections.abc import Mapping
from dataclasses import astuple, dataclass
from typing import Literal, NamedTuple

from suntrack.errors import SuntrackError
from suntrack.simulator.changes import Change
from suntrack.simulator.outcome import Outcome
from suntrack.simulator.rows import stands_in_rows

EXAMPLE_PANEL_W = 100.0  # for a user who names none
WORTH_A_MOTOR, WORTH_A_HAND = 10.0, 3.0  # the least net gains, in percent
LIFE_YEARS = 10  # in which a tracker must repay its cost

TRACKERS = {
    "dual_axis": "a two-axis tracker",
    "monthly_azimuth": "a turntable with a monthly tilt",
    "single_axis": "a single-axis tracker",
    "backtracking": "a backtracking single-axis tracker",
    "configured": "your tracker",
}

Against = Literal["uses_more", "gains_little", "repays_late", "panel_is_cheaper"]


@dataclass(frozen=True)
class Prices:
    """In any one currency."""

    tracker: float | None = None  # what it costs beyond a fixed mount
    kwh: float | None = None
    watt: float | None = None  # of more fixed panel, with its mount

    def __post_init__(self) -> None:
        for flag, price in zip(("--tracker-cost", "--kwh-price", "--watt-price"), astuple(self), strict=True):
            if price is not None and not 1e-6 <= price <= 1e12:
                raise SuntrackError(f"{flag} must be a price above 0, not {price:g}")
        if self.tracker and not (self.kwh or self.watt):
            raise SuntrackError("--tracker-cost needs a price to be weighed against: add --kwh-price")

    def check_panel(self, panel_w: float | None) -> None:
        if panel_w is None and any(astuple(self)):
            raise SuntrackError("prices need the panel's size: add --panel-watts")


class Choice(NamedTuple):
    """A year's electricity, less any that a tracker uses. Gains are over the fixed panel."""

    net_kwh: float
    gain_kwh: float
    gain_percent: float
    extra_fixed_w: float  # so much more fixed panel would gain as much


class Decision(NamedTuple):
    action: Literal["fixed", "by_hand", "motorise"]
    panel_w: float
    choices: dict[str, Choice]  # `fixed`, `by_hand`, and each tracker that was considered
    dates: list[Change]  # for `by_hand`
    tracker: str  # the strategy that `motorise` means
    against: Against | None  # why not to motorise
    prices: Prices
    years_to_repay: float | None  # None without prices, or without a gain


def tracker_to_judge(strategies: Mapping[str, Outcome], panel_w: float | None, gcr: float | None) -> str:
    """The user's own, or else the one that nets most, or else the one that comes nearest to paying."""
    if "configured" in strategies:
        return "configured"
    names = _trackers(strategies, gcr)
    net = {name: strategies[name].net_kwh_with(panel_w or EXAMPLE_PANEL_W) for name in ("fixed", *names)}
    if (best := max(net, key=net.__getitem__)) != "fixed":
        return best
    return min(names, key=lambda name: (strategies[name].break_even_w or math.inf, -net[name]))


def decide(
    strategies: Mapping[str, Outcome],
    dates: list[Change],
    by_hand_kwh_per_w: float,
    panel_w: float | None,
    gcr: float | None,
    prices: Prices,
) -> Decision:
    panel_w = panel_w or EXAMPLE_PANEL_W
    fixed_kwh = strategies["fixed"].net_kwh_with(panel_w)
    nets = {"fixed": fixed_kwh, "by_hand": by_hand_kwh_per_w * panel_w}
    nets |= {name: strategies[name].net_kwh_with(panel_w) for name in _trackers(strategies, gcr)}
    choices = {
        name: Choice(net, net - fixed_kwh, 100 * (net / fixed_kwh - 1), panel_w * (net / fixed_kwh - 1))
        for name, net in nets.items()
    }
    tracker = tracker_to_judge(strategies, panel_w, gcr)
    motor, hand = choices[tracker], choices["by_hand"]
    years = None
    if prices.tracker and prices.kwh and motor.gain_kwh > 0:
        years = prices.tracker / (motor.gain_kwh * prices.kwh)
    against = _against_a_motor(motor, hand, prices, years)
    if against is None:
        return Decision("motorise", panel_w, choices, dates, tracker, None, prices, years)
    action: Literal["fixed", "by_hand"] = "by_hand" if hand.gain_percent >= WORTH_A_HAND else "fixed"
    return Decision(action, panel_w, choices, dates, tracker, against, prices, years)


def _against_a_motor(motor: Choice, hand: Choice, prices: Prices, years: float | None) -> Against | None:
    if motor.gain_kwh <= 0:
        return "uses_more"
    if motor.gain_kwh <= hand.gain_kwh or (not prices.tracker and motor.gain_percent < WORTH_A_MOTOR):
        return "gains_little"
    if prices.tracker and prices.watt and motor.extra_fixed_w * prices.watt < prices.tracker:
        return "panel_is_cheaper"
    return "repays_late" if years and years > LIFE_YEARS else None


def _trackers(strategies: Mapping[str, Outcome], gcr: float | None) -> list[str]:
    """Among rows, a mount that stands alone would have an unfair start."""
    return [n for n in TRACKERS if n in strategies and (not gcr or stands_in_rows(strategies[n].settings))]
