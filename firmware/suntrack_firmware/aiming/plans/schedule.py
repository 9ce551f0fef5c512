"""The tilt of `monthly` mode."""

from ..civil import to_date, to_day

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Schedule:
    def __init__(self, settings: "dict[str, Any]") -> None:
        self._latitude = settings["site.latitude"]
        self._floor: float = settings["monthly.min_tilt"]
        self._daily = settings["monthly.source"] == "daily"
        self._table = settings["monthly.tilt"]
        if settings["monthly.source"] == "ali":
            from sunmath.optimum_tilt import ali_schedule

            self._table = ali_schedule(self._latitude)
        elif self._table is None and not self._daily:
            from sunmath.tilt import abood_schedule

            self._table = abood_schedule(self._latitude)

    def tilt(self, unix_day: int) -> float:
        """Toward the equator; a negative tilt faces the pole."""
        year, month, _ = to_date(unix_day)
        if self._daily:
            from sunmath.tilt import daily_tilt

            tilt = daily_tilt(self._latitude, unix_day - to_day(year, 1, 1) + 1)
        else:
            tilt = self._table[month - 1]
        return float(max(tilt, self._floor) if tilt >= 0 else min(tilt, -self._floor))
