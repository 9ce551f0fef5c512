"""Ramps a hobby servo. Every pulse that the tracker sends comes from here."""

from .drive import FRAME_MS, URGENT, Drive

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..aiming.axis import Axis
    from ..hardware.servo_pin import ServoPin
    from ..store.checkpoint import Checkpoint

_MAX_STEP_MS = 2 * FRAME_MS  # a stalled loop delays a move; it does not make it leap
TAKE_UP_MS = 300  # a limp servo pulls hard at its first pulses
_CHECKPOINT_DEGREES = 8  # so a restart's first pulse is never further than this from the panel


class Servo(Drive):
    """It remembers its pulse, not its angle, so that neither a restart nor a new calibration jerks it."""

    def __init__(self, pin: "ServoPin", checkpoint: "Checkpoint", index: int) -> None:
        super().__init__()
        self._pin, self._checkpoint, self._index = pin, checkpoint, index
        self._engaged = self._urgent = False
        self._must_engage = self.untried = True
        self._checkpoint_us = 3000.0
        self._origin = self._target = 0.0
        self._moved_ms = self._pause_ms = 0

    def configure(self, axis: "Axis", settings: "dict[str, Any]") -> None:
        self._axis = axis
        pulse_us = self._checkpoint.pulses_us[self._index]
        self.angle = self._origin = self._target = axis.stow if pulse_us is None else axis.angle(pulse_us)
        # A restart undoes settings that were not saved, so the strictest scale counts.
        step_us = abs(axis.any_pulse_us(_CHECKPOINT_DEGREES) - axis.any_pulse_us(0))
        self._checkpoint_us = min(self._checkpoint_us, step_us)

    def go(self, angle: float, state: str) -> None:
        """A stow is held even if the pulses had been released."""
        urgent = state in URGENT
        if angle != self._target or urgent > self._urgent:
            self._origin, self._target, self._moved_ms = self.angle, angle, 0
        self._must_engage = (self._must_engage or urgent) and not self._engaged
        self._urgent, self.untried = urgent, False
        self._note_if_busy()

    def assume(self, angle: float) -> None:
        self.angle = angle

    def update(self, elapsed_ms: int, its_turn: bool) -> None:
        if not its_turn:
            return
        step_ms = min(elapsed_ms, _MAX_STEP_MS)
        if not self._engaged:
            self._send()
            self._engaged, self._must_engage, self._pause_ms = True, False, TAKE_UP_MS
        elif self._pause_ms > 0:
            self._pause_ms -= step_ms
        elif self.angle != self._target:
            # The first step is a frame's, however long the loop was idle before it.
            self._moved_ms += step_ms if self._moved_ms else FRAME_MS
            share = self._moved_ms / (1000 * self._axis.move_s(self._target - self._origin) or 1)
            eased = share * share * (3 - 2 * share)
            self.angle = self._target if share >= 1 else self._origin + eased * (self._target - self._origin)
            self._send()
        self._note_if_busy()

    def release(self) -> None:
        self._pin.release()
        self._engaged = False

    def _note_if_busy(self) -> None:
        if abs(self.angle - self._target) < 1e-4:  # a pulse does not turn back into quite the same angle
            self.angle = self._target
        self.busy = self._must_engage or self._pause_ms > 0 or self.angle != self._target

    def _send(self) -> None:
        checkpoint, pulse_us = self._checkpoint, self._axis.any_pulse_us(self.angle)
        stored_us, checkpoint.pulses_us[self._index] = checkpoint.stored_us[self._index], pulse_us
        if stored_us is None or abs(pulse_us - stored_us) >= self._checkpoint_us:
            checkpoint.save()
        self._pin.pulse(pulse_us)
