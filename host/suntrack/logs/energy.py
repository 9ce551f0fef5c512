"""The meters' readings in a log, gathered by solar day."""

from array import array
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, tzinfo
from typing import Any

from suntrack.logs.checker import Checked
from suntrack.times import DAY_S

UNEXPLAINED = "nothing in the log says why: look for a stuck or slipping axis, shade, dirt or a full battery"

_UNAIMED = ("wind", "stowed", "manual", "no_clock", "safe", "stopped")
_NEXT_TO_NOTHING = 0.04  # of a day's energy: about one quarter-hour's
_SPOILING = ("meter_missing", "meter_saturated", "meter_reversed")  # of either meter


@dataclass
class EnergyDay:
    """Gains are fractions. `shortfall` says why the day fell short, if it did."""

    number: int  # of the solar day, since 1970
    date: date
    settings: Mapping[str, Any] | None = None
    mode: str | None = None  # live or monthly
    energy_wh: float = 0
    reference_wh: float | None = None  # times meter.reference_scale
    faults: dict[str, None] = field(default_factory=dict)  # in the order they came
    unaimed: dict[str, None] = field(default_factory=dict)  # the states with the sun up and not followed
    first: tuple[int, float] | None = None  # the time and energy of its earliest row
    last_time: int = 0
    times: "array[float]" = field(default_factory=lambda: array("d"))  # with the reference's running total
    totals: "array[float]" = field(default_factory=lambda: array("d"))
    partial: bool = False  # the count does not cover all the daylight
    clearness: float | None = None  # the day's energy as a share of a cloudless one's, going by the best
    simulated_gain: float | None = None  # under the cloud that the reference saw
    cloudless_gain: float | None = None
    shortfall: str | None = None
    lost_wh: float = 0  # by that

    @property
    def metered(self) -> bool:
        """Whether the meters worked all day."""
        return not any(fault.endswith(_SPOILING) for fault in self.faults)

    @property
    def span(self) -> tuple[int, int]:
        """The times that the count covers. If its first row has much, it began before the log did."""
        time, energy_wh = self.first or (0, 0)
        return time if energy_wh < _NEXT_TO_NOTHING * self.energy_wh else 0, self.last_time

    @property
    def gain(self) -> float | None:
        return self.energy_wh / self.reference_wh - 1 if self.reference_wh and self.metered else None


class EnergyDays:
    def __init__(self) -> None:
        self._days: dict[int, EnergyDay] = {}

    def add(
        self, checked: Checked, longitude: float, zone: tzinfo, settings: Mapping[str, Any] | None
    ) -> None:
        row, offset_s = checked.row, round(longitude * 240)
        if row.time is None or row.energy_wh is None:
            return
        number = (row.time + offset_s) // DAY_S
        if number not in self._days:
            noon = datetime.fromtimestamp(number * DAY_S + DAY_S // 2 - offset_s, zone)
            self._days[number] = EnergyDay(number, noon.date())
        day = self._days[number]
        day.settings, day.last_time = settings or day.settings, max(day.last_time, row.time)
        day.first = min(day.first or (row.time, row.energy_wh), (row.time, row.energy_wh))
        day.energy_wh = max(day.energy_wh, row.energy_wh)
        if row.mode in ("live", "monthly"):
            day.mode = row.mode
        if row.reference_wh is not None:
            day.times.append(row.time)
            day.totals.append(row.reference_wh)
        if row.kind == "day" or (checked.sun and checked.sun[0] > 0):
            day.faults |= dict.fromkeys(row.all_faults)
            if row.stows or (row.state in _UNAIMED and row.kind != "day"):
                day.unaimed["wind" if row.stows else str(row.state)] = None

    def in_order(self) -> list[EnergyDay]:
        """A day whose settings the log does not have takes those of the next day that has."""
        days = [self._days[number] for number in sorted(self._days)]
        settings = next((day.settings for day in reversed(days) if day.settings), None)
        for day in reversed(days):
            day.settings = settings = day.settings or settings
            if day.totals:
                day.reference_wh = max(day.totals) * (settings or {}).get("meter.reference_scale", 1)
        return days
