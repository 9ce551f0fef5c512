"""Position by running time. Every motor has this, to fall back on if its sensor dies."""

from .gauge import Gauge, within_stroke

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_COAST_DOUBT_MS, _KNOWN_COAST_DOUBT_MS = 140, 40
_OVERRUN, _OVERRUN_MS = 0.05, 1000  # how long it leans on an end switch, to be sure


class Timed(Gauge):
    """It keeps the bounds of where the motor may be. The end switches close them up."""

    MOST_DOUBT = 3.5
    DRIFT = 0.03

    def __init__(self) -> None:
        super().__init__()
        self._low, self._high = 0.0, 1.0
        self._run = self._overrun = 0.0

    def configure(self, settings: "dict[str, Any]", name: str) -> None:
        super().configure(settings, name)
        known = settings[name + ".coast_s"] is not None
        self._coast_doubt = self.speed * (_KNOWN_COAST_DOUBT_MS if known else _COAST_DOUBT_MS)

    def place(self, position: float, doubt: float) -> None:
        self.position, self._low, self._high = position, position, position
        self._advance(0, doubt)

    def restart(self) -> None:
        super().restart()
        self._overrun = 0.0

    def _sense(self, elapsed_ms: int, way: int, travel: float) -> None:
        if travel:
            self._advance(travel, self.DRIFT * abs(travel))
            self._run += abs(travel)
            at_end = self._low == 1 if travel > 0 else self._high == 0
            self._overrun = self._overrun + abs(travel) if at_end else 0.0
            self.stalled = self._overrun > _OVERRUN + _OVERRUN_MS * self.speed
        elif self._run and not way:
            coast = max(-self._run, min(self._run, self.coast_ms * self.speed))
            if not self._overrun:
                self._advance(self.way * coast, self._coast_doubt)
            self._run = 0.0

    def _advance(self, travel: float, doubt: float) -> None:
        self.position = within_stroke(self.position + travel)
        self._low = within_stroke(self._low + travel - doubt)
        self._high = within_stroke(self._high + travel + doubt)
        self.doubt = max(self.position - self._low, self._high - self.position)
