"""What one strategy comes to in a year."""

from dataclasses import dataclass
from typing import Any

from suntrack.simulator.activity import Activity
from suntrack.simulator.mean_year import MONTH_STARTS
from suntrack.simulator.power import Consumption
from suntrack_firmware.aiming.plans.schedule import Schedule


@dataclass(frozen=True)
class Outcome:
    """One strategy's year. Gains are over the best fixed tilt."""

    description: str
    settings: dict[str, Any]
    monthly_kwh_m2: list[float]
    kwh_m2: float
    gain_percent: float
    moves: int
    pan_travel: float  # degrees
    tilt_travel: float
    used: Consumption
    break_even_w: float | None  # the smallest panel whose gain pays for `used`; None if it gains nothing
    net_kwh: float | None  # None without the panel's watts
    net_gain_percent: float | None
    dc_kwh: float | None = None  # likewise. After reflection and heat, before the system's losses.
    kwh_per_w: float = 0.0  # what each watt of panel delivers, before `used`
    activity: Activity | None = None  # None for a panel with no drives

    def net_kwh_with(self, panel_w: float) -> float:
        return panel_w * self.kwh_per_w - sum(self.used)

    @property
    def monthly_tilt(self) -> list[float] | None:
        """In mid-month, for a strategy that runs `monthly` mode."""
        if self.settings["tracking.mode"] != "monthly":
            return None
        schedule = Schedule(self.settings)
        return [schedule.tilt(day + 14) for day in MONTH_STARTS.tolist()]
