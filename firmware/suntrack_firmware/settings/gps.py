"""The settings of a GPS module."""

from .schema import SettingsError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

KEYS: "dict[str, tuple[Any, ...]]" = {
    "gps.rx_pin": (None, int, 0, 48),
    "gps.baud": (9600, int, 1200, 230400),
}
LIVE: tuple[str, ...] = ()
MEASURED: tuple[str, ...] = ()


def check(values: "dict[str, Any]") -> None:
    if values["gps.rx_pin"] is None:
        raise SettingsError("gps.baud: needs gps.rx_pin, the pin that the module's TX goes to")


def pins(values: "dict[str, Any]") -> list[tuple[str, str]]:
    return [("gps.rx_pin", "rx")]


def modules(values: "dict[str, Any]") -> list[str]:
    return ["app.gps"]
