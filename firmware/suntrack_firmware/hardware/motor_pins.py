"""Holds the motors' pins off from the first moment, whatever else the settings get wrong."""

from ..settings.motor import motor_names
from .output_pin import OutputPin
from .pins import machine_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def hold_off(settings: "dict[str, Any]", checked: bool) -> None:
    """Left to float, a pin may close an active-low relay. One that this board cannot spare is left."""
    for name in motor_names(settings):
        for pin in (settings[name + ".forward_pin"], settings[name + ".reverse_pin"]):
            try:
                if checked or _can_spare(settings, pin):
                    OutputPin(pin, settings[name + ".active_low"])
            except (ValueError, OSError):
                pass  # claiming it for the motor will say so


def _can_spare(settings: "dict[str, Any]", pin: int) -> bool:
    from ..settings.boards import identify
    from ..settings.wiring import unfit

    board = identify(machine_name())
    return not (board and unfit(settings, board, pin, "input"))
