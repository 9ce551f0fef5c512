"""The board that this is running on, and its word on a pin."""

import os

from ..settings import SettingsError
from ..settings.boards import identify

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..settings.boards import Board


def this_board() -> "Board | None":
    return identify(os.uname().machine) if hasattr(os, "uname") else None


def claim(settings: "dict[str, Any]", key: str, make: "Callable[[int], Any]") -> "Any":
    """`make(pin)` for the pin in a setting. The board's refusal names neither, so this one does."""
    try:
        return make(settings[key])
    except SettingsError:
        raise
    except (ValueError, OSError) as error:
        raise SettingsError("%s: the board refuses pin %d (%s)" % (key, settings[key], error))
