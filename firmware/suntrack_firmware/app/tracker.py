"""The line from clock and wind, through the controller, to the servos."""

from ..aiming.controller import Controller
from ..drives.motion import FRAME_MS, Motion
from ..links.telemetry import pose_fields
from ..safety.timekeeper import Timekeeper

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..hardware.anemometer import Anemometer
    from ..hardware.board_clock import BoardClock
    from ..hardware.clock_chip import ClockChip
    from ..hardware.servo import Servo
    from ..hardware.wind_switch import WindSwitch
    from ..store.checkpoint import Checkpoint

IDLE_MS = 1000
_SEGMENTS_PER_STEP = 8
_CHECKPOINT_DEGREES = 8  # so a restart's first pulse is never further than this from the panel


class Tracker:
    def __init__(
        self,
        settings: "dict[str, Any]",
        checkpoint: "Checkpoint",
        clock: "ClockChip | BoardClock",
        servos: "tuple[Servo | None, Servo]",
        wind_sensor: "WindSwitch | Anemometer | None",
    ) -> None:
        self.state = "starting"
        self.windy = False
        self.clock = Timekeeper(clock, round(settings["clock.holdover_h"] * 3600))
        self.motion = Motion(servos)
        self._checkpoint = checkpoint
        self._wind_sensor = wind_sensor
        self._idle_ms = IDLE_MS
        if wind_sensor:
            from ..safety.wind import WindGuard

            self._wind_guard = WindGuard(settings)
            self._wind_guard.windy = checkpoint.windy
            self._idle_ms = wind_sensor.LOOK_MS
        self._configure(settings, checkpoint.pulses_us)
        self.controller.manual = self.motion.target

    def reconfigure(self, settings: "dict[str, Any]") -> None:
        manual = self.controller.manual
        self._configure(settings, self.motion.pulses_us())
        self.controller.manual = manual

    def _configure(self, settings: "dict[str, Any]", pulses_us: list[float] | None) -> None:
        self.controller = Controller(settings)
        self._usual_mode = self.controller.mode
        self.controller.mode = self._checkpoint.mode or self._usual_mode
        self.motion.configure(self.controller.mount, settings["servos.release_after_s"], pulses_us)
        self._saved_position = self.motion.target
        self._order: tuple[str, float, float, int | None] | None = None
        self.settled = False

    def choose_mode(self, mode: str | None) -> None:
        """None returns to the mode in the settings."""
        if mode == "manual" and self.controller.mode != "manual":
            self.controller.manual = self.motion.position[0], self.motion.position[1]
        self.controller.mode = mode or self._usual_mode
        self.settled = False
        if mode != self._checkpoint.mode:
            self._checkpoint.mode = mode
            self._save()

    def update(self, elapsed_ms: int) -> int:
        """One pass. Returns the milliseconds that may go by before the next."""
        clock, motion = self.clock, self.motion
        clock.update(elapsed_ms)
        if self._wind_sensor:
            self.windy = self._wind_guard.update(self._wind_sensor.read(elapsed_ms), elapsed_ms)

        now = clock.now
        caught_up = self.windy or now is None or self.controller.catch_up(now, _SEGMENTS_PER_STEP)
        if caught_up:
            order = self.controller.step(now, self.windy)
            if order != self._order and (order[0] != "no_clock" or clock.fault):
                self._order, self.state = order, order[0]
                motion.go(order[1], order[2], self.state in ("wind", "stowed", "no_clock"))

        was_moving = motion.moving
        motion.update(elapsed_ms)
        if was_moving or self.windy != self._checkpoint.windy:
            self._save_if_stale()
        self.settled = caught_up and not motion.moving
        return 0 if not caught_up else FRAME_MS if motion.moving else self._idle_ms

    def status(self) -> "dict[str, Any]":
        pan, tilt = self.motion.position
        fields = pose_fields(self.controller, self.clock.now, self.state, pan, tilt)
        speed = self._wind_sensor.speed_m_s if self._wind_sensor else None
        fields["wind_m_s"] = speed and round(speed, 1)
        fields["moving"] = not self.settled
        return fields

    def stop(self) -> None:
        self.motion.release()
        self._save()

    def _save_if_stale(self) -> None:
        (pan, tilt), (saved_pan, saved_tilt) = self.motion.position, self._saved_position
        drift = max(abs(pan - saved_pan), abs(tilt - saved_tilt))
        at_rest = not self.motion.moving and self.state != "tracking"
        if drift >= _CHECKPOINT_DEGREES or (drift and at_rest) or self.windy != self._checkpoint.windy:
            self._save()

    def _save(self) -> None:
        self._saved_position = self.motion.position[0], self.motion.position[1]
        self._checkpoint.pulses_us, self._checkpoint.windy = self.motion.pulses_us(), self.windy
        self._checkpoint.save()
