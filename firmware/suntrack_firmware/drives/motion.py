"""Takes the drives to a pose, one at a time, if the supply can bear it."""

from ..aiming.axis import Axis
from ..safety.restarts import SupplyGuard
from ..settings.axes import release_s
from .drive import URGENT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..store.checkpoint import Checkpoint
    from .drive import Drive


class Motion:
    """Nothing moves until the first `go`. `moving` is true while a pose has not been reached."""

    def __init__(self, pan: "Drive", tilt: "Drive", checkpoint: "Checkpoint") -> None:
        self.drives = self._order = pan, tilt
        self.supply = SupplyGuard(checkpoint.strikes, checkpoint.windy, pan.untried + tilt.untried)
        self.moving = self.running = False  # a move that waits for the supply is not running
        self.state = "starting"
        self.target: tuple[float, float] | None = None
        self._checkpoint = checkpoint
        self._turn: Drive | None = None
        self._release_after_ms: int | None = None
        self._still_ms: int | None = None  # None once released

    @property
    def position(self) -> tuple[float, float]:
        return self.drives[0].angle, self.drives[1].angle

    def configure(self, settings: "dict[str, Any]") -> None:
        self.axes = Axis(settings, "pan"), Axis(settings, "tilt")
        self._held = URGENT if any(axis.driven and not axis.motor for axis in self.axes) else ()  # by a servo
        release_after_s = release_s(settings)
        self._release_after_ms = None if release_after_s is None else round(release_after_s * 1000)
        for drive, axis in zip(self.drives, self.axes):
            drive.configure(axis, settings)

    def go(self, pan: float, tilt: float, state: str) -> None:
        """A stow flattens the panel before it turns it."""
        stale = self.state == "starting" and self._checkpoint.failed
        for drive, axis, angle in zip(self.drives, self.axes, (pan, tilt)):
            if stale and state in ("tracking", "holding", "parked"):
                drive.assume(axis.clamp(angle))
            drive.go(axis.clamp(angle), state)
            self.moving = self.moving or drive.busy
        if state in URGENT and self.state not in URGENT:
            self._turn = None
        self.state, self.target = state, (pan, tilt)
        self._order = (self.drives[1], self.drives[0]) if state in URGENT else self.drives

    def update(self, elapsed_ms: int) -> None:
        first, second = self._order
        checkpoint, supply = self._checkpoint, self.supply
        busy = first.busy or second.busy
        if busy or supply.strikes:
            allowed = supply.update(elapsed_ms, busy, first.untried + second.untried)
            if supply.strikes != checkpoint.strikes:
                checkpoint.strikes = supply.strikes
                checkpoint.save()
            self.running = busy and allowed
            if not (self.running and self._powered(elapsed_ms)):
                self._turn = None
            elif not (self._turn and self._turn.busy):
                self._turn = first if first.busy else second
        first.update(elapsed_ms, first is self._turn)
        second.update(elapsed_ms, second is self._turn)
        if first.busy or second.busy:
            self.moving = True
        elif self.moving:
            self.moving, self.running, self._turn, self._still_ms = False, False, None, 0
            if self.state != "tracking" and checkpoint.pulses_us != checkpoint.stored_us:
                checkpoint.save()
        elif (
            self._release_after_ms is not None and self._still_ms is not None and self.state not in self._held
        ):
            self._still_ms += elapsed_ms
            if self._still_ms >= self._release_after_ms:
                self.release()

    @property
    def released(self) -> bool:
        """Whether every output is off, and nothing is waiting to move."""
        return self._still_ms is None and not self.running

    def release(self) -> None:
        for drive in self.drives:
            drive.release()
        self._still_ms = None

    def _powered(self, elapsed_ms: int) -> bool:
        """Whether the drives have their supply, now that one wants to move."""
        return True
