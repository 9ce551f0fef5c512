"""The retained messages by which Home Assistant finds the tracker."""

from ... import __version__
from ...settings import SCHEMA
from ...settings.axes import axis_names
from ...store.sealed import compact

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

# field, name, unit, device class
_SENSORS = (
    ("state", "State", "", ""),
    ("fault", "Fault", "", ""),
    ("pan", "Pan", "°", ""),
    ("tilt", "Tilt", "°", ""),
    ("surface_tilt", "Panel tilt", "°", ""),
    ("surface_azimuth", "Panel azimuth", "°", ""),
    ("sun_elevation", "Sun elevation", "°", ""),
    ("wind_m_s", "Wind", "m/s", "wind_speed"),
    ("panel_w", "Power", "W", "power"),
    ("energy_wh", "Energy today", "Wh", "energy"),
    ("gps", "GPS", "", ""),
)


def messages(settings: "dict[str, Any]", base: str) -> "Iterator[tuple[str, bytes]]":
    """Topics and payloads. What this tracker lacks gets an empty one, which removes what it once had."""
    node = "suntrack_" + settings["mqtt.id"]
    name = "suntrack " + (settings["site.name"] or settings["mqtt.id"])
    device = {"identifiers": [node], "name": name, "model": "Solar tracker", "sw_version": __version__}
    for platform, key, present, config in _entities(settings, base):
        config["unique_id"], config["device"] = node + "_" + key, device
        config["availability_topic"] = base + "availability"
        topic = "homeassistant/%s/%s/%s/config" % (platform, node, key)
        yield topic, compact(config).encode() if present else b""


def _entities(settings: "dict[str, Any]", base: str) -> "Iterator[tuple[str, str, bool, dict[str, Any]]]":
    meter, control, command = bool(settings.get("meter.chip")), settings["mqtt.control"], base + "command"
    has = {
        "pan": "pan" in axis_names(settings),
        "wind_m_s": settings["wind.sensor"] not in ("none", "switch"),
        "panel_w": meter,
        "energy_wh": meter,
        "gps": "gps.rx_pin" in settings,
    }
    for field, name, unit, kind in _SENSORS:
        config = _shown(name, base, "fault or 'ok'" if field == "fault" else field)
        if unit:
            config["unit_of_measurement"], config["suggested_display_precision"] = unit, 1
            config["state_class"] = "total_increasing" if kind == "energy" else "measurement"
        if kind:
            config["device_class"] = kind
        yield "sensor", field, has.get(field, True), config
    config = _shown("Mode", base, "mode")
    config["command_topic"], config["command_template"] = command, "mode {{ value }}"
    config["options"] = SCHEMA["tracking.mode"][1]
    yield "select", "mode", control, config
    for word, name in ("stow", "Stow"), ("resume", "Resume"):
        yield "button", word, control, {"name": name, "command_topic": command, "payload_press": word}


def _shown(name: str, base: str, value: str) -> "dict[str, Any]":
    return {"name": name, "state_topic": base + "state", "value_template": "{{ value_json.%s }}" % value}
