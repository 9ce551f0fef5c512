"""The part of `suntrack check`'s answer that is about energy."""

from collections.abc import Sequence
from typing import Any

from suntrack.logs.energy import UNEXPLAINED, EnergyDay
from suntrack.logs.verdict import Gains, Spell, gains, spells, usual_gains
from suntrack.terminal import print_table, say

_FRACTIONS = ("gain", "simulated_gain", "cloudless_gain", "clearness")


def print_energy(days: Sequence[EnergyDay]) -> None:
    compared = any(day.reference_wh is not None for day in days)

    def cells(day: EnergyDay) -> list[object]:
        beside = [_wh(day.reference_wh), *map(_gain, (day.gain, day.simulated_gain, day.cloudless_gain))]
        clearness = "-" if day.clearness is None else f"{day.clearness:.0%}"
        marks = {"SHORT": day.shortfall, "meter fault": not day.metered, "part": day.partial}
        mark = ", ".join(word for word, applies in marks.items() if applies)
        return [day.date, _wh(day.energy_wh), clearness, *beside * compared, mark]

    beside = ["fixed", "gain", "simulated", "cloudless"] * compared
    print_table(["solar day", "energy", "clear", *beside, "note"], map(cells, days))
    say()
    say(f"clear: the {'fixed ' * compared}panel's energy as a share of a cloudless day's, going by its best.")
    if compared:
        say(
            "simulated: the simulator's gain under the cloud that the fixed panel saw. cloudless: under none."
        )
    say()
    say(f"Energy: {_wh(sum(day.energy_wh for day in days))} in {_days(len(days))}.")
    every, usual = gains(days), usual_gains(days)
    if every and usual:
        which = _days(usual.days) + (" that did not fall short" if usual != every else "")
        say(f"Measured gain: {_beside(usual)}, in {which}.")
        if usual != every:
            say(f"In all {_days(every.days)}: {_beside(every)}.")
    for spell in spells(days):
        say(f"Short: {_spelled(spell)}.")
    say()


def energy_json(days: Sequence[EnergyDay]) -> dict[str, Any]:
    every, usual = gains(days), usual_gains(days)
    return {
        "energy_wh": round(sum(day.energy_wh for day in days), 3),
        "gain_percent": _percent(usual and usual.measured),
        "simulated_gain_percent": _percent(usual and usual.simulated),
        "cloudless_gain_percent": _percent(usual and usual.cloudless),
        "all_days_gain_percent": _percent(every and every.measured),
        "short_days": [day.date.isoformat() for day in days if day.shortfall],
        "days": [
            {"date": day.date.isoformat(), "energy_wh": day.energy_wh, "reference_wh": day.reference_wh}
            | {f"{name}_percent": _percent(getattr(day, name)) for name in _FRACTIONS}
            | {"partial": day.partial, "meter_fault": not day.metered, "short": day.shortfall}
            for day in days
        ],
    }


def energy_problems(days: Sequence[EnergyDay]) -> list[dict[str, Any]]:
    """Only what nothing else explains: wind and cloud are no problem, and a fault is one already."""
    return [
        {"kind": "energy", "cause": "the energy falls short: " + _spelled(spell), "rows": 0}
        | {"first": spell.days[0].date.isoformat(), "last": spell.days[-1].date.isoformat()}
        for spell in spells(days)
        if spell.why == UNEXPLAINED
    ]


def _spelled(spell: Spell) -> str:
    span = " to ".join(dict.fromkeys(str(day.date) for day in (spell.days[0], spell.days[-1])))
    return f"{span}, by about {_wh(spell.lost_wh)}. {spell.why[0].upper()}{spell.why[1:]}"


def _beside(found: Gains) -> str:
    if found.simulated is None:
        return _gain(found.measured)
    return (
        f"{_gain(found.measured)}; simulated {_gain(found.simulated)}, or {_gain(found.cloudless)} cloudless"
    )


def _days(count: int) -> str:
    return f"{count:,} day{'s' * (count != 1)}"


def _wh(energy_wh: float | None) -> str:
    return "-" if energy_wh is None else f"{energy_wh:,.{1 if energy_wh >= 10 else 3}f} Wh"


def _gain(fraction: float | None) -> str:
    return "-" if fraction is None else f"{fraction:+.1%}"


def _percent(fraction: float | None) -> float | None:
    return None if fraction is None else round(100 * fraction, 2)
