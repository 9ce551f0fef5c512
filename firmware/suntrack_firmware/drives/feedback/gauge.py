"""What every kind of feedback tells a motor. Lengths are shares of the stroke, and speeds are per ms."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LOST = 1.0  # as a doubt: it could be anywhere
_COAST_MS = 400
_DEFAULT_COAST_S = 0.13
_LONGEST_MS = 60000


class Gauge:
    HOMES = True  # whether it only counts from an end
    MOST_DOUBT = 1.0  # degrees, before it is worth homing
    DRIFT = 0.0  # the doubt that a whole stroke adds

    def __init__(self) -> None:
        self.position, self.doubt = 0.5, LOST  # it is within `doubt` of `position`
        self.resolution = self.sway = 0.0
        self.raw: float | None = None  # the sensor's own reading
        self.raw_step = 0.0  # a change in that which is more than noise
        self.way = 0  # the last way that it was driven
        self.off_ms = _LONGEST_MS
        self.coast_ms = 0.0  # what it moves after the power goes, as time at full speed
        self.progressed = False  # whether this update saw it move as it was told
        self.stalled = False  # driven, and getting nowhere
        self.backward = False  # driven, and going the other way
        self.lively = False  # whether the sensor is known to work, even if nothing moves
        self.trouble: str | None = None  # "runaway" or "feedback"
        self.watching = False  # whether it wants frequent updates

    @property
    def coasting(self) -> bool:
        return self.off_ms < _COAST_MS

    @property
    def settled(self) -> bool:
        """Whether `position` is as good as it will get."""
        return not self.coasting

    def configure(self, settings: "dict[str, Any]", name: str) -> None:
        self.speed: float = 0.001 / settings[name + ".stroke_s"]
        coast_s = settings[name + ".coast_s"]
        self.coast_ms = 1000 * (_DEFAULT_COAST_S if coast_s is None else coast_s)

    def wake(self) -> None:
        """Once, at start-up."""

    def update(self, elapsed_ms: int, way: int, travel: float) -> None:
        """`way` is how the motor is driven, and `travel` is how far that should have taken it."""
        self.way = way or (travel > 0) - (travel < 0) or self.way  # a flash write may have stopped it since
        self.progressed = False
        self._sense(elapsed_ms, way, travel)
        self.off_ms = 0 if way or travel else min(self.off_ms + elapsed_ms, _LONGEST_MS)

    def place(self, position: float, doubt: float) -> None:
        self.position, self.doubt = position, doubt

    def restart(self) -> None:
        """Forget a stall, or whatever else was wrong."""
        self.stalled = self.backward = False
        self.trouble = None

    def _sense(self, elapsed_ms: int, way: int, travel: float) -> None:
        raise NotImplementedError


def within_stroke(position: float) -> float:
    return min(1.0, max(0.0, position))
