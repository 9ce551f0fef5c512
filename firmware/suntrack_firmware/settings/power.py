"""The settings of what optional parts draw, for the simulator."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

KEYS: "dict[str, tuple[Any, ...]]" = {}
LIVE: tuple[str, ...] = ()
MEASURED: tuple[str, ...] = ()


def check(values: "dict[str, Any]") -> None:
    pass


def pins(values: "dict[str, Any]") -> list[tuple[str, str]]:
    return []


def modules(values: "dict[str, Any]") -> list[str]:
    return []
