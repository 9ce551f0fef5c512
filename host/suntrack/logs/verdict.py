"""What the energy of a log's days comes to, in figures and in words."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from suntrack.logs.energy import EnergyDay
from suntrack.reference_panel import reference_surface

_FAR_FROM_SIMULATED = 0.1
_DULL = 0.5


class Gains(NamedTuple):
    """Over the days that have a measured gain, as fractions."""

    days: int
    measured: float
    simulated: float | None
    cloudless: float | None


class Spell(NamedTuple):
    """Days that fall short for one reason, with none between them but dull ones, which show little."""

    days: list[EnergyDay]
    why: str

    @property
    def lost_wh(self) -> float:
        return sum(day.lost_wh for day in self.days)


def gains(days: Sequence[EnergyDay]) -> Gains | None:
    days = [day for day in days if day.gain is not None]

    def overall(name: str) -> float | None:
        pairs = [(day.reference_wh or 0, gain) for day in days if (gain := getattr(day, name)) is not None]
        return sum(wh * gain for wh, gain in pairs) / sum(wh for wh, _ in pairs) if pairs else None

    measured = overall("gain")
    if measured is None:
        return None
    return Gains(len(days), measured, overall("simulated_gain"), overall("cloudless_gain"))


def usual_gains(days: Sequence[EnergyDay]) -> Gains | None:
    return gains([day for day in days if not day.shortfall])


def spells(days: Sequence[EnergyDay]) -> list[Spell]:
    telling = [day for day in days if day.shortfall or (day.clearness or 0) >= _DULL]
    return [Spell(list(run), why) for why, run in groupby(telling, lambda day: day.shortfall) if why]


def caveats(days: Sequence[EnergyDay]) -> Iterator[str]:
    usual, settings = usual_gains(days), days[-1].settings
    if all(day.reference_wh is None for day in days):
        yield "a gain can be measured only with a second meter, on a fixed panel: see meter.reference_address"
    if settings is None:
        yield "the simulator needs the settings to say what the days should have given: give --settings"
    elif usual and settings.get("meter.reference_tilt") is None:
        tilt, azimuth = reference_surface(settings)
        yield (
            f"the fixed panel is taken to be tilted {tilt:.0f}° toward azimuth {azimuth:.0f}°. If it is not, "
            "set meter.reference_tilt and meter.reference_azimuth"
        )
    if usual and usual.simulated is not None and abs(usual.measured - usual.simulated) > _FAR_FROM_SIMULATED:
        yield (
            "the measured gain is far from the simulator's even on ordinary days. The panels or their loads "
            "may differ (see meter.reference_scale), or the tracker may point badly or be shaded"
        )
    if unmetered := sum(not day.metered for day in days):
        yield f"a meter had a fault on {unmetered:,} of the days, which are left out of the gains"
