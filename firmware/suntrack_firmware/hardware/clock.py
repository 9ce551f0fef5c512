"""Opens the clock that the settings name."""

from ..settings.parts import load
from .bus import Bus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def open_clock(settings: "dict[str, Any]", bus: Bus | None = None) -> "Any":
    chip = settings["clock.chip"]
    if chip == "board":
        from .board_clock import BoardClock

        return BoardClock()
    return getattr(load("hardware." + chip), chip.upper())(bus or Bus(settings), settings)
