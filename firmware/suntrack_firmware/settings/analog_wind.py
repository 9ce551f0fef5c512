"""The settings of an analogue anemometer. The defaults are those of the common 0.4 to 2 V type."""

from .schema import SettingsError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

KEYS: "dict[str, tuple[Any, ...]]" = {
    "wind.calm_v": (0.4, float, 0, 3),
    "wind.full_v": (2.0, float, 0.1, 3.3),
    "wind.full_m_s": (32.4, float, 1, 100),
}
LIVE = MEASURED = ()


def check(values: "dict[str, Any]") -> None:
    if values["wind.sensor"] != "analog":
        return
    if values["wind.full_v"] < values["wind.calm_v"] + 0.1:
        raise SettingsError("wind.full_v: must be at least 0.1 above wind.calm_v")
    if values["wind.full_m_s"] < values["wind.stow_m_s"]:
        raise SettingsError("wind.full_m_s: is below wind.stow_m_s, so the panel might never stow")


def pins(values: "dict[str, Any]") -> list[tuple[str, str]]:
    return [("wind.pin", "analog")] if values["wind.sensor"] == "analog" else []


def modules(values: "dict[str, Any]") -> list[str]:
    return ["hardware.analog_anemometer"] if values["wind.sensor"] == "analog" else []
