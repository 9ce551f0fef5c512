"""Decides where the axes go. It does no I/O: the firmware's loop and the simulator both call it."""

from .mounts import make_mount
from .plans import DAY_S, Sky

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .plans import Plan, Segment
    from .plans.schedule import Schedule


class Controller:
    """In `monthly` and `live` the answer depends on the settings and the time, never on earlier calls."""

    def __init__(self, settings: "dict[str, Any]") -> None:
        self.mount = make_mount(settings)
        self.sky = Sky(settings)
        self.mode: str = settings["tracking.mode"]
        self._settings = settings
        self._stow = self.mount.pan.stow, self.mount.tilt.stow
        self._park = self.mount.pan.park, self.mount.tilt.park
        self.manual = self._stow
        self._schedule: Schedule | None = None
        self._plan: Plan = iter(())
        self._planned_mode = ""
        self._segment: Segment = (0, "", 0, 0)
        self._since = self._until = self._next_midnight = 0

    def step(self, now: int | None, windy: bool = False) -> tuple[str, float, float, int | None]:
        """Returns (state, pan, tilt, wake) for Unix time `now`, which is None if no clock is trusted.

        The answer holds until `wake`, or, if that is None, until an input or the mode changes.
        """
        if windy:
            return ("wind",) + self._stow + (None,)
        if self.mode == "stow":
            return ("stowed",) + self._stow + (None,)
        if self.mode == "manual":
            return "manual", self.mount.pan.clamp(self.manual[0]), self.mount.tilt.clamp(self.manual[1]), None
        if now is None:
            return ("no_clock",) + self._stow + (None,)
        self.catch_up(now, DAY_S)
        return self._segment[1:] + (self._until,)

    def catch_up(self, now: int, most_segments: int) -> bool:
        """Do a bounded part of the work that `step(now)` needs. True once there is none left.

        A start at dusk replays the whole day, which is too long for a board to go without looking at
        the wind.
        """
        if self.mode in ("stow", "manual"):
            return True
        if self.mode != self._planned_mode or not self._since <= now < self._next_midnight:
            day, midnight = self.sky.solar_day(now)
            self._plan = self._live(midnight) if self.mode == "live" else self._monthly(day, midnight)
            self._planned_mode, self._next_midnight = self.mode, midnight + DAY_S
            self._since = self._until = midnight
        while self._until <= now and most_segments:
            self._segment = next(self._plan)
            self._since, self._until = self._until, min(self._segment[0], self._next_midnight)
            most_segments -= 1
        return now < self._until

    def _live(self, midnight: int) -> "Plan":
        mount: Any = self.mount
        tolerance = self._settings["tracking.tolerance"]
        if "roll" in self._settings["mount.type"]:
            from .plans.tip_roll import face_sun_sparingly

            return face_sun_sparingly(self.sky, mount, midnight, tolerance)
        if mount.pan.driven:
            from .plans.two_axis import face_sun

            return face_sun(self.sky, mount, midnight, tolerance)
        from .plans.one_angle import follow

        return follow(self.sky, midnight, tolerance, mount.following, lambda a, _: mount.pose(a), self._park)

    def _monthly(self, day: int, midnight: int) -> "Plan":
        if self._schedule is None:
            from .plans.schedule import Schedule

            self._schedule = Schedule(self._settings)
        return self._schedule.plan(self.sky, self.mount, day, midnight)
