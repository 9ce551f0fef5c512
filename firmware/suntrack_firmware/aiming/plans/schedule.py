"""`monthly` mode: its tilts, and a day at one of them."""

from math import radians, sin

from ..civil import to_date, to_day
from ..mounts import equator_azimuth
from . import DAY_S

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..mounts import Mount
    from . import Plan, Sky


class Schedule:
    def __init__(self, settings: "dict[str, Any]") -> None:
        self._settings, self._latitude = settings, settings["site.latitude"]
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

    def plan(self, sky: "Sky", mount: "Mount", day: int, midnight: int) -> "Plan":
        settings, aim, tilt = self._settings, mount.aim, self.tilt(day)
        elevation = 90 - abs(tilt)
        facing = equator_azimuth(self._latitude) + (180 if tilt < 0 else 0)
        pose, park = aim(elevation, facing, 0.0), (mount.pan.park, mount.tilt.park)
        if not (settings["monthly.follow_azimuth"] or settings["monthly.park"]):
            return iter(((midnight + DAY_S, "holding") + pose,))
        from .one_angle import follow

        if not settings["monthly.follow_azimuth"]:
            return follow(sky, midnight, 1, lambda _, __: 0.0, lambda _, __: pose, park)
        # A degree of azimuth turns a nearly flat panel by very little.
        tolerance = min(15, settings["tracking.tolerance"] / max(0.01, sin(radians(abs(tilt)))))
        return follow(sky, midnight, tolerance, lambda _, a: a, lambda a, pan: aim(elevation, a, pan), park)
