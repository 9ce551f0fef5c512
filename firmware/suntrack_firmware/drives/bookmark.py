"""Where a counted motor is, as a restart must find it."""

from .feedback.gauge import LOST

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..store.checkpoint import Checkpoint
    from .feedback.gauge import Gauge

_SPAN_DEGREES, _SLACK_DEGREES = 4, 0.4


class Bookmark:
    """The flash holds a span that the motor will stay in, written before it starts, and the doubt.

    An `exact` one is also written after every move, so that a restart at rest need not home.
    """

    def __init__(self, checkpoint: "Checkpoint", name: str) -> None:
        self._checkpoint, self._key = checkpoint, name + "_motor"
        self.exact = False

    @property
    def resting(self) -> bool:
        """Whether what is stored is a place, and not a span."""
        low, high, _ = self._stored()
        return low == high

    def recall(self) -> tuple[float, float]:
        """A position and its doubt. A flash that cannot be written may hold anything."""
        if self._checkpoint.failed or self._key not in self._checkpoint.kept:
            return 0.5, LOST
        low, high, doubt = self._stored()
        return (low + high) / 2, (high - low) / 2 + doubt

    def before_move(self, gauge: "Gauge", goal: float, degree: float) -> None:
        """A short move books room for the next too, to spare the flash."""
        low, high, doubt = self._stored()
        here, slack, span = gauge.position, _SLACK_DEGREES * degree, _SPAN_DEGREES * degree
        if min(here, goal) < low - slack or max(here, goal) > high + slack or gauge.doubt > doubt + slack:
            span = 0 if self.exact else span
            far = max(goal, here + span) if goal > here else min(goal, here - span)
            self.store(min(here, far), max(here, far), gauge.doubt)

    def at_rest(self, gauge: "Gauge", degree: float, for_long: bool) -> None:
        low, high, doubt = self._stored()
        spare = _SLACK_DEGREES + (0 if for_long or self.exact else _SPAN_DEGREES)
        if high - low + abs(doubt - gauge.doubt) > spare * degree:
            self.store(gauge.position, gauge.position, gauge.doubt)

    def store(self, low: float, high: float, doubt: float) -> None:
        self._checkpoint.kept[self._key] = [round(share, 4) for share in (low, high, min(doubt, LOST))]
        self._checkpoint.save()

    def _stored(self) -> list[float]:
        return self._checkpoint.kept.get(self._key) or [0.0, 1.0, LOST]
