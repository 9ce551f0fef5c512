"""The best few changes of tilt in a year that comes round again, by dynamic programming."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from suntrack.simulator.mean_year import YEAR_DAYS, month_and_day
from suntrack.weather.sun import Floats


class Change(NamedTuple):
    month: int
    day: int
    tilt: float
    days: int  # until the next change


def best_changes(energy: Floats, count: int) -> list[tuple[int, int]]:
    """At most `count` pairs of (period, tilt) that together collect the most, by period.

    `energy` has a row for each period of the year and a column for each tilt. A tilt stays until the
    next pair's period, and the last one until the first one's, in the next year.
    """
    periods = len(energy)
    summed = np.vstack([np.zeros_like(energy[0]), np.cumsum(np.vstack([energy, energy]), axis=0)])
    # stay[a, b]: the most that one tilt collects from a up to b. over_new_year[a, b]: from b round to a.
    stay, over_new_year = np.full((2, periods, periods), -np.inf)
    for a in range(periods):
        stay[a, a:] = (summed[a:periods] - summed[a]).max(axis=1)
        over_new_year[a, a:] = (summed[a + periods] - summed[a:periods]).max(axis=1)

    # A stay may be empty, so that more changes can never do worse than fewer.
    stays = min(count, periods) - 1
    first, last = divmod(int((_chained(stay, stays) + over_new_year).argmax()), periods)

    best, came_from = _chained(stay, 0)[first], []
    for _ in range(stays):
        options = best[:, None] + stay
        came_from.append(options.argmax(axis=0))
        best = options.max(axis=0)
    edges = [first + periods, last]
    for choices in reversed(came_from):
        edges.append(int(choices[edges[-1]]))

    starts = sorted(set(edges))
    tilts = [int((summed[b] - summed[a]).argmax()) for a, b in pairwise(starts)]
    changes = [(starts[i], tilt) for i, tilt in enumerate(tilts) if tilt != tilts[i - 1]]
    return changes or [(0, tilts[0])]


def in_force(changes: list[tuple[int, int]], periods: int) -> list[int]:
    """Each period's tilt. Before the first change, it is the last one's."""
    starts, tilts = np.array(changes).T
    return list(tilts[np.searchsorted(starts, np.arange(periods), "right") - 1])


def dated(changes: list[tuple[int, int]], tilts: Floats) -> list[Change]:
    ends = [start for start, _ in changes[1:]] + [changes[0][0] + YEAR_DAYS]
    return [
        Change(*month_and_day(start), float(tilts[tilt]), end - start)
        for (start, tilt), end in zip(changes, ends, strict=True)
    ]


def _chained(stay: Floats, times: int) -> Floats:
    """The best sum of so many stays in a row from a to b: a matrix power, with max for plus."""
    power = np.where(np.eye(len(stay), dtype=bool), 0, -np.inf)
    while times:
        times, odd = divmod(times, 2)
        if odd:
            power = _followed(power, stay)
        if times:
            stay = _followed(stay, stay)
    return power


def _followed(first: Floats, second: Floats) -> Floats:
    both = np.full_like(first, -np.inf)
    for a in range(len(first)):
        both[a, a:] = (first[a, a:, None] + second[a:, a:]).max(axis=0)
    return both
