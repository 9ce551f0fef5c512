"""Which optional parts a set of settings calls for.

A part is a module beside this one, with:

    KEYS              its settings, as in `schema.SCHEMA`. They are left out while all are at their defaults
    LIVE, MEASURED    the names, without a section, that `set` applies at once, and that are calibration
    check(values)     raises SettingsError if they do not fit together
    pins(values)      [(key, role)], as in `wiring`
    modules(values)   what it needs on the board. One under `app` that has `make_service` joins the loop
"""

from .schema import SCHEMA

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


# section -> the part that has its keys, where the schema does not
SECTIONS = {
    "pan": "motor",
    "tilt": "motor",
    "inclinometer": "inclinometer",
    "wind": "analog_wind",
    "meter": "meter",
    "gps": "gps",
    "wifi": "network",
    "ntp": "network",
    "mqtt": "network",
    "power": "power",
}
# (key, value, part): choices in the schema that need a part
CHOICES = (("wind.sensor", "analog", "analog_wind"), ("board.sleep", True, "sleep"))


def load(name: str) -> "Any":
    """A module of the firmware, such as "settings.meter". Raises ImportError if the board lacks it."""
    return __import__("suntrack_firmware." + name, None, None, ("*",))


def part_names(values: "dict[str, Any]") -> list[str]:
    names = {SECTIONS.get(key.split(".")[0]) for key in values if key not in SCHEMA}
    names |= {part for key, value, part in CHOICES if values.get(key) == value}
    return sorted("settings." + name for name in names if name)


def parts_in(values: "dict[str, Any]") -> "list[Any]":
    return [load(name) for name in part_names(values)]


def with_defaults(stored: "dict[str, Any]") -> "dict[str, Any]":
    """The whole of settings that have passed the validator, from what was stored of them."""
    tables = [SCHEMA] + [part.KEYS for part in parts_in(stored)]
    return {key: stored.get(key, rule[0]) for table in tables for key, rule in table.items()}


def part_modules(settings: "dict[str, Any]") -> list[str]:
    """Every tracker keeps a history."""
    return ["app.history"] + [name for part in parts_in(settings) for name in part.modules(settings)]
