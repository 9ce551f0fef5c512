"""Motion with a pin that switches the drives' supply on, only to move or to hold a stow."""

from .motion import Motion

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..hardware.output_pin import OutputPin
    from ..store.checkpoint import Checkpoint
    from .drive import Drive

RISE_MS = 100  # for the supply's capacitor to charge, and a servo to start up


class SwitchedMotion(Motion):
    def __init__(self, pan: "Drive", tilt: "Drive", checkpoint: "Checkpoint", switch: "OutputPin") -> None:
        super().__init__(pan, tilt, checkpoint)
        self._switch = switch
        self._on_ms: int | None = None

    def release(self) -> None:
        super().release()  # first, or the pulses would feed a servo that has no supply
        self._switch.set(False)
        self._on_ms = None

    def _powered(self, elapsed_ms: int) -> bool:
        if self._on_ms is None:
            self._switch.set(True)
            self._on_ms = 0
        elif self._on_ms < RISE_MS:
            self._on_ms += elapsed_ms
        return self._on_ms >= RISE_MS
