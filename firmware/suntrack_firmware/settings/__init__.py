"""The schema, the rules across keys, and each board's pins. No I/O."""

from .schema import FORMAT, MAX_TEXT, SCHEMA, SettingsError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .boards import Board

__all__ = ("FORMAT", "MAX_TEXT", "SCHEMA", "SettingsError", "validate")


def validate(given: "dict[str, Any]", connected: "Board | None" = None) -> "dict[str, Any]":
    """The settings, with defaults filled in. Raises SettingsError for the first bad one.

    Pins are checked against the connected board, or else the one that `board.type` names.
    """
    from .validator import checked  # a board whose settings have passed already does not load it

    return checked(given, connected)
