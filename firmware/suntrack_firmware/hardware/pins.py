"""The board that this is running on, and its word on a pin."""

import os

from ..settings import SettingsError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


def machine_name() -> str:
    return os.uname().machine if hasattr(os, "uname") else ""


def check_pins(settings: "dict[str, Any]") -> None:
    """Raises SettingsError for a pin that this board cannot use so. A bad LED is no reason to stop."""
    from ..settings.boards import identify
    from ..settings.wiring import check_wiring

    without_led = dict(settings)
    without_led["board.led_pin"] = None
    check_wiring(without_led, identify(machine_name()))


def claim(settings: "dict[str, Any]", key: str, make: "Callable[[int], Any]") -> "Any":
    """`make(pin)` for the pin in a setting. The board's refusal names neither, so this one does."""
    try:
        return make(settings[key])
    except SettingsError:
        raise
    except (ValueError, OSError) as error:
        raise SettingsError("%s: the board refuses pin %d (%s)" % (key, settings[key], error))
