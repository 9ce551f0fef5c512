"""The one validator, used by the board and the host."""

from .axes import axis_names, limits, reach
from .schema import FORMAT, MAX_TEXT, SCHEMA

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class SettingsError(ValueError):
    """A setting is unknown, missing or out of range. The message begins with its key."""


def validate(given: "dict[str, Any]") -> "dict[str, Any]":
    """Every setting, with defaults filled in. Raises SettingsError for the first bad one."""
    version = given.get("format")
    if type(version) is int and version > FORMAT:
        raise SettingsError("format: %d is from a newer suntrack; upgrade this one" % version)
    for key in given:
        if key not in SCHEMA:
            raise SettingsError("%s: no such setting" % key)
    values = {}
    for key, rule in SCHEMA.items():
        value = given.get(key)
        values[key] = rule[0] if value is None else _checked(key, value, rule)
    for key in ("site.latitude", "site.longitude"):
        if values[key] is None:
            raise SettingsError("%s: is required" % key)
    _check_axes(values)
    _check_pins(values)
    if values["wind.resume_m_s"] > values["wind.stow_m_s"]:
        raise SettingsError("wind.resume_m_s: must not be above wind.stow_m_s")
    if values["mount.type"] != "single_axis":
        for key in ("mount.gcr", "mount.axis_tilt"):
            if values[key]:
                raise SettingsError("%s: needs mount.type single_axis" % key)
    if values["monthly.follow_azimuth"] and values["mount.type"] != "pan_tilt":
        raise SettingsError("monthly.follow_azimuth: needs mount.type pan_tilt")
    return values


def changed(values: "dict[str, Any]") -> "dict[str, Any]":
    """The settings that differ from their defaults, and the format: all that needs storing."""
    return {key: value for key, value in values.items() if key == "format" or value != SCHEMA[key][0]}


def _checked(key: str, value: "Any", rule: "tuple[Any, ...]") -> "Any":
    kind = rule[1]
    if kind is int or kind is float:
        return _number(key, value, kind, rule)
    if kind is list:
        if isinstance(value, (list, tuple)) and len(value) == 12:
            return [_number(key, item, float, rule) for item in value]
        wanted = "12 numbers, January first"
    elif kind is bool:
        if value is True or value is False:
            return value
        wanted = "true or false"
    elif kind is str:
        if isinstance(value, str) and len(value) <= MAX_TEXT and all(c >= " " for c in value):
            return value
        wanted = "one line of text, %d characters at most" % MAX_TEXT
    else:
        if isinstance(value, str) and value.lower() in kind:
            return value.lower()
        wanted = "one of " + ", ".join(kind)
    raise _refusal(key, wanted, value)


def _number(key: str, value: "Any", kind: "Any", rule: "tuple[Any, ...]") -> "Any":
    low, high = rule[2], rule[3]
    # The range test also turns away NaN.
    if type(value) in (int, float) and low <= value <= high and (kind is float or value == int(value)):
        return kind(value)
    raise _refusal(key, "a %snumber from %s to %s" % ("whole " if kind is int else "", low, high), value)


def _refusal(key: str, wanted: str, value: object) -> SettingsError:
    return SettingsError("%s: must be %s, not %s" % (key, wanted, repr(value)[:MAX_TEXT]))


def _check_axes(values: "dict[str, Any]") -> None:
    for axis in axis_names(values):
        if values[axis + ".max_us"] - values[axis + ".min_us"] < 100:
            raise SettingsError("%s.max_us: must be at least 100 above %s.min_us" % (axis, axis))
        low, high = limits(values, axis)
        if low >= high:
            raise SettingsError(
                "%s.min: must be below %s.max, and the servo reaches only %g to %g"
                % ((axis, axis) + reach(values, axis))
            )


def _check_pins(values: "dict[str, Any]") -> None:
    keys = ["tilt.pin", "board.led_pin"]
    if "pan" in axis_names(values):
        keys.append("pan.pin")
    if values["clock.chip"] != "board":
        keys += ["clock.sda_pin", "clock.scl_pin"]
    if values["wind.sensor"] != "none":
        keys.append("wind.pin")
    users: dict[int, str] = {}
    for key in keys:
        pin = values[key]
        if pin in users:
            raise SettingsError("%s: pin %d is already %s" % (key, pin, users[pin]))
        users[pin] = key
