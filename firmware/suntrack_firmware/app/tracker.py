"""The line from clock and wind, through the controller, to the drives."""

from ..aiming.controller import Controller
from ..drives.drive import FRAME_MS
from ..links.telemetry import pose_fields

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..drives.motion import Motion
    from ..safety.timekeeper import Timekeeper
    from ..store.checkpoint import Checkpoint
    from .wind_watch import WindWatch

_SEGMENTS_PER_STEP = 8


class Tracker:
    """`settings` are those that are running. `idle_ms` is the longest that it can go without a pass."""

    def __init__(
        self,
        settings: "dict[str, Any]",
        checkpoint: "Checkpoint",
        clock: "Timekeeper",
        motion: "Motion",
        wind: "WindWatch | None",
    ) -> None:
        self.state = "starting"
        self.windy = self.settled = self._aimed = False
        self.clock, self.motion, self.wind = clock, motion, wind
        self.idle_ms = wind.look_ms if wind else 1000
        self._checkpoint = checkpoint
        self._order: tuple[str, float, float, int | None] | None = None
        self._configure(settings)
        self.controller.manual = motion.position

    def sense(self, elapsed_ms: int) -> None:
        self.clock.update(elapsed_ms)
        if self.wind:
            self.wind.sense(elapsed_ms)

    def judge(self, elapsed_ms: int) -> None:
        if self.wind:
            self.windy = self.wind.judge(elapsed_ms)
        checkpoint = self._checkpoint
        if self.windy != checkpoint.windy:
            checkpoint.windy = self.windy
            checkpoint.save()
            if self.windy:
                self.motion.supply.try_now()
        elif checkpoint.fault:
            checkpoint.retry(elapsed_ms)

    def aim(self) -> None:
        now, controller = self.clock.now, self.controller
        self._aimed = self.windy or now is None or controller.catch_up(now, _SEGMENTS_PER_STEP)
        if self._aimed:
            order = controller.step(now, self.windy)
            if order != self._order and (order[0] != "no_clock" or self.clock.fault):
                self._order, self.state = order, order[0]
                self.motion.go(order[1], order[2], order[0])

    def drive(self, elapsed_ms: int) -> int:
        """Returns the milliseconds that may go by before the next pass."""
        motion = self.motion
        motion.update(elapsed_ms)
        self.settled = self._aimed and not motion.moving
        return 0 if not self._aimed else FRAME_MS if motion.running else self.idle_ms

    def status(self) -> "dict[str, Any]":
        pan, tilt = self.motion.position
        fields = pose_fields(self.controller, self.clock.now, self.state, pan, tilt)
        fields["wind_m_s"], fields["moving"] = None, not self.settled
        if self.wind:
            self.wind.describe(fields)
        return fields

    def choose_mode(self, mode: str | None) -> None:
        """None returns to the mode in the settings."""
        if mode == "manual" and self.controller.mode != "manual":
            self.controller.manual = self.motion.position
        self.controller.mode = mode or self.settings["tracking.mode"]
        self.settled, self._order = False, None
        if mode != self._checkpoint.mode:
            self._checkpoint.mode = mode
            self._checkpoint.save()

    def clear_faults(self) -> None:
        """A person is there, and has seen to whatever was waiting for one."""
        self.motion.supply.try_now()
        for drive in self.motion.drives:
            drive.retry()
        if self.wind:
            self.wind.clear()

    def reconfigure(self, settings: "dict[str, Any]") -> None:
        manual = self.controller.manual
        self.motion.configure(settings)
        self._configure(settings)
        self.controller.manual = manual

    def _configure(self, settings: "dict[str, Any]") -> None:
        self.settings = settings
        self.controller = Controller(settings)
        self.controller.mode = self._checkpoint.mode or self.controller.mode
        self._order = None
        self.settled = False
