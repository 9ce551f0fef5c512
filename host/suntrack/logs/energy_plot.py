"""The panels of `check`'s picture that have a point for each day."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from suntrack.logs.energy import EnergyDay

SUN, PANEL, OFF = "#e69f00", "#0072b2", "#d55e00"


def panels_for(days: Sequence[EnergyDay]) -> list[Callable[[Axes, Sequence[EnergyDay]], None]]:
    return [_energy, _gain] if any(day.gain is not None for day in days) else [_energy] if days else []


def _energy(panel: Axes, days: Sequence[EnergyDay]) -> None:
    for short, color, label in ((False, PANEL, "tracked panel"), (True, OFF, "falls short")):
        if some := [day for day in days if bool(day.shortfall) == short]:
            width = 0.8 if len(days) < 100 else 1
            panel.bar(_dates(some), _values(some, "energy_wh"), width, color=color, label=label)
    if any(day.reference_wh is not None for day in days):
        style: dict[str, Any] = {"color": "black", "markersize": _dot(days), "label": "fixed panel"}
        panel.plot(_dates(days), _values(days, "reference_wh"), "o", **style)
    panel.set_ylabel("Energy (Wh)")
    _frame(panel, days)


def _gain(panel: Axes, days: Sequence[EnergyDay]) -> None:
    dates = _dates(days)
    for name, color, line, label in (
        ("cloudless_gain", SUN, "--", "simulated, cloudless"),
        ("simulated_gain", "grey", ".-", "simulated, with cloud"),
        ("gain", PANEL, "o", "measured"),
    ):
        panel.plot(dates, 100 * _values(days, name), line, color=color, markersize=_dot(days), label=label)
    short = [day for day in days if day.shortfall]
    panel.plot(_dates(short), 100 * _values(short, "gain"), "o", color=OFF, markersize=_dot(days))
    panel.axhline(0, color="grey", linewidth=0.8)
    panel.set_ylabel("Gain (%)")
    _frame(panel, days)


def _frame(panel: Axes, days: Sequence[EnergyDay]) -> None:
    first, last = _dates([days[0], days[-1]])
    panel.set_xlim(first - 2, last + 2)


def _dot(days: Sequence[EnergyDay]) -> float:
    return 4 if len(days) < 100 else 1.5


def _dates(days: Sequence[EnergyDay]) -> Any:
    return np.array([day.date for day in days], "datetime64[D]")


def _values(days: Sequence[EnergyDay], name: str) -> Any:
    return np.array([getattr(day, name) for day in days], float)
