"""What must outlast a reset."""

from .files import pack, read, replace
from .sealed import unseal

_CHECKPOINT_FILE = "suntrack-state.json"


class Checkpoint:
    """What must outlast a reset: where the servos are, a mode chosen at the console, and a wind stow."""

    def __init__(self) -> None:
        try:
            stored = unseal(read(_CHECKPOINT_FILE))
        except (OSError, ValueError):
            stored = {}
        self.boot: int = stored.get("boot", 0) + 1
        self.pulses_us: list[float] | None = stored.get("pulses_us")
        self.mode: str | None = stored.get("mode")
        self.windy: bool = stored.get("windy", False)
        self.failed = False

    def save(self) -> None:
        """A full or worn-out flash is reported in `failed`: it is no reason to stop tracking."""
        fields = {"boot": self.boot, "pulses_us": self.pulses_us, "mode": self.mode, "windy": self.windy}
        try:
            replace(_CHECKPOINT_FILE, pack(fields))
            self.failed = False
        except OSError:
            self.failed = True
