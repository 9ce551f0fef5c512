"""What `board.sleep` cannot be combined with."""

from .schema import SettingsError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

KEYS: "dict[str, tuple[Any, ...]]" = {}
LIVE: tuple[str, ...] = ()
MEASURED: tuple[str, ...] = ()

_ON_AN_ESP32 = {
    "anemometer": "miss an anemometer's pulses: use a wind switch, an analogue sensor or a Pico",
    "board_clock": "lose minutes a day: fit a clock chip",
}


def esp32_obstacle(values: "dict[str, Any]") -> str | None:
    """What would keep an ESP32 awake for good."""
    if values["wind.sensor"] == "anemometer":
        return "anemometer"
    return "board_clock" if values["clock.chip"] == "board" else None


def is_esp32(values: "dict[str, Any]") -> bool:
    """As far as the settings say."""
    return (values["board.type"] or "").startswith("esp32")


def check(values: "dict[str, Any]") -> None:
    if values.get("wifi.ssid"):
        raise SettingsError("board.sleep: would drop the board off Wi-Fi: leave out this or wifi.ssid")
    obstacle = esp32_obstacle(values)
    if obstacle and is_esp32(values):
        raise SettingsError("board.sleep: would make an ESP32 " + _ON_AN_ESP32[obstacle])


def pins(values: "dict[str, Any]") -> list[tuple[str, str]]:
    return []


def modules(values: "dict[str, Any]") -> list[str]:
    return ["app.sleeper", "safety.rate_audit"]  # the settings need not say whether it is an ESP32
