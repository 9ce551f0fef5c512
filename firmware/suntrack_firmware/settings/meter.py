"""The settings of the energy meters."""

from .schema import SettingsError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

KEYS: "dict[str, tuple[Any, ...]]" = {
    "meter.chip": ("none", ("none", "ina219", "ina226")),
    "meter.address": (0x40, int, 0x40, 0x4F),
    "meter.shunt_ohm": (0.1, float, 0.0001, 100),
    "meter.reference_address": (None, int, 0x40, 0x4F),
    "meter.reference_tilt": (None, float, 0, 90),
    "meter.reference_azimuth": (None, float, 0, 360),
    "meter.reference_scale": (1.0, float, 0.001, 1000),
}
LIVE = ("reference_tilt", "reference_azimuth", "reference_scale")
MEASURED: tuple[str, ...] = ()


def check(values: "dict[str, Any]") -> None:
    if values["meter.chip"] == "none":
        raise SettingsError("meter.chip: the other [meter] settings need it: give ina219 or ina226")
    if values["meter.reference_address"] == values["meter.address"]:
        raise SettingsError("meter.reference_address: is already meter.address: bridge A0 on one for 0x41")


def pins(values: "dict[str, Any]") -> list[tuple[str, str]]:
    return [("clock.sda_pin", "sda"), ("clock.scl_pin", "scl")]


def modules(values: "dict[str, Any]") -> list[str]:
    return ["app.metering", "hardware.bus"]
