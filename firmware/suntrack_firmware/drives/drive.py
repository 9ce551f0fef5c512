"""What takes one axis to an angle."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..aiming.axis import Axis

FRAME_MS = 20
URGENT = ("wind", "stowed", "no_clock", "safe")  # the states in which a move is a stow


class Drive:
    """As it stands, this is an axis with nothing on it: always at zero, and never busy."""

    reading: float | None = None  # the angle by its feedback, if it has any that works
    watching = False  # whether that feedback wants frequent passes, even at rest
    untried = False  # until it asks for current, a pass before it first draws any

    def __init__(self) -> None:
        self.angle = 0.0  # where the axis is, as far as is known
        self.busy = False  # whether it wants a turn to move
        self.fault: str | None = None

    def configure(self, axis: "Axis", settings: "dict[str, Any]") -> None:
        """Take limits and calibration, at the start and whenever they change, without moving."""

    def go(self, angle: float, state: str) -> None:
        """The angle is within the limits. `state` is the controller's, and says why."""

    def update(self, elapsed_ms: int, its_turn: bool) -> None:
        """Called on every pass of the loop. It never waits, and moves only in its turn."""

    def assume(self, angle: float) -> None:
        """The stored position is not to be trusted, and this is the likeliest."""

    def retry(self) -> None:
        """A person has seen to its fault."""

    def release(self) -> None:
        """Outputs off, at once. It must work however the loop was left."""
