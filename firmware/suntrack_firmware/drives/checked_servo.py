"""A servo with an inclinometer to say whether the panel followed it."""

from ..safety.retries import Retries
from .drive import URGENT
from .feedback.look import MOST_STEP_MS, Look
from .servo import Servo

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..aiming.axis import Axis
    from ..hardware.servo_pin import ServoPin
    from ..store.checkpoint import Checkpoint
    from .feedback.inclinometer import Inclinometer

_CATCH_UP_MS, _LOOK_MS, _DEAD_MS = 400, 2000, 1000
_WORTH_A_LOOK = 1.0  # degrees
_FAR_BEHIND, _BEHIND_MS = 2, 1500  # times the allowed error, on the move


class CheckedServo(Servo):
    """A jammed servo is let go, before it burns. A dead inclinometer is named, and changes nothing."""

    def __init__(self, pin: "ServoPin", checkpoint: "Checkpoint", index: int, sensor: "Inclinometer") -> None:
        super().__init__(pin, checkpoint, index)
        self._sensor, self._retries = sensor, Retries()
        self._order: tuple[float, str] | None = None
        self._look: Look | None = None
        self._sway = 0.0
        self._still_ms = self._silent_ms = self._behind_ms = 0
        self._jammed = self._check_due = False

    def configure(self, axis: "Axis", settings: "dict[str, Any]") -> None:
        super().configure(axis, settings)
        self._sensor.configure(settings)
        self._allowed: float = settings["inclinometer.servo_error"]

    def go(self, angle: float, state: str) -> None:
        newly_urgent = state in URGENT and not (self._order and self._order[1] in URGENT)
        self._order = angle, state
        if not self._retries.waiting:
            super().go(angle, state)
        elif newly_urgent:
            self._try_again()

    def update(self, elapsed_ms: int, its_turn: bool) -> None:
        if self._retries.due(elapsed_ms):
            self._try_again()
        moving = its_turn and self.busy
        super().update(elapsed_ms, moving)
        seen, step_ms = self._sensor.angle(self._axis.name), min(elapsed_ms, MOST_STEP_MS)
        self._silent_ms = 0 if self._sensor.answers else min(_DEAD_MS, self._silent_ms + step_ms)
        self._still_ms = 0 if moving else min(_CATCH_UP_MS, self._still_ms + elapsed_ms)
        if moving:
            self._look, self._check_due, self.reading = None, True, None
        if seen is None:
            if self._sensor.answers or self._silent_ms == _DEAD_MS:
                self._look, self._check_due, self.reading = None, False, None
        elif moving:
            behind = abs(seen - self.angle) > _FAR_BEHIND * self._allowed
            self._behind_ms = self._behind_ms + step_ms if behind else 0
            if self._behind_ms >= _BEHIND_MS:
                self._let_go()
        elif self._still_ms == _CATCH_UP_MS:
            self._look_at(seen, step_ms)
        trouble = "_jam" if self._jammed else "_feedback" if self._silent_ms == _DEAD_MS else None
        self.fault = trouble and self._axis.name + trouble
        self.watching = bool(self._look or self._check_due or 0 < self._silent_ms < _DEAD_MS)

    def retry(self) -> None:
        if self._jammed:
            self._try_again()
        self._jammed, self._retries.failures = False, 0

    def _look_at(self, seen: float, step_ms: int) -> None:
        look = self._look
        if look is None:
            if self.reading is None or abs(seen - self.reading) > _WORTH_A_LOOK + 1.5 * self._sway:
                self._look = Look(_LOOK_MS)
        elif look.add(seen, step_ms):
            self.reading, self._sway, self._look = look.mean, look.sway, None
            if (self._check_due or self._engaged) and not self._retries.waiting:  # a limp one may sag
                self._jammed = False
                if abs(look.mean - self.angle) > self._allowed:
                    self._let_go()
            self._check_due = False

    def _let_go(self) -> None:
        """In a stow it holds on: the sensor might be what is wrong, and a limp panel is worse."""
        self._jammed, self._behind_ms = True, 0
        if not self._urgent:
            self._retries.failed()
            self.release()
            self.busy = False

    def _try_again(self) -> None:
        self._retries.stop_waiting()
        if self.reading is not None:
            self.assume(self._axis.clamp(self.reading))  # so that its first pulse is no jerk
        if self._order:
            self._origin, self._moved_ms, self._must_engage = self.angle, 0, True
            super().go(*self._order)
