"""The one validator, used by the board and the host."""

from .axes import axis_names, limits, reach
from .boards import board_named
from .parts import parts_in
from .schema import FORMAT, MAX_TEXT, SCHEMA, SettingsError
from .wiring import check_wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .boards import Board


def checked(given: "dict[str, Any]", connected: "Board | None") -> "dict[str, Any]":
    version = given.get("format")
    if type(version) is int and version > FORMAT:
        raise SettingsError("format: %d is from a newer suntrack; upgrade this one" % version)
    for key in given:
        rule_for(key)
    values = _filled(given, SCHEMA)
    board = board_named(values["board.type"]) if values["board.type"] else None
    for key, pin in board.defaults.items() if board else ():
        if given.get(key) is None:
            values[key] = pin
    for key, value in given.items():
        if key not in SCHEMA and value is not None and _value(key, value, rule_for(key)) != rule_for(key)[0]:
            values[key] = value
    parts = parts_in(values)
    for part in parts:
        values.update(_filled(given, part.KEYS))
    _check_together(values)
    for part in parts:
        part.check(values)
    _check_axes(values)
    check_wiring(values, connected or board)
    return values


def rule_for(key: str) -> "tuple[Any, ...]":
    """A key's line in the schema, or in its part's."""
    if key in SCHEMA:
        return SCHEMA[key]
    try:
        for part in parts_in({key: None}):
            if key in part.KEYS:
                rule: tuple[Any, ...] = part.KEYS[key]
                return rule
    except ImportError:
        raise SettingsError("%s: no such setting on this board: put it in tracker.toml and flash it" % key)
    raise SettingsError("%s: no such setting" % key)


def changed(values: "dict[str, Any]") -> "dict[str, Any]":
    """All that needs storing: the format, and what differs from the schema's defaults or the board's."""
    pins = board_named(values["board.type"]).defaults if values["board.type"] else {}
    return {k: value for k, value in values.items() if k == "format" or k in pins or value != rule_for(k)[0]}


def _filled(given: "dict[str, Any]", rules: "dict[str, tuple[Any, ...]]") -> "dict[str, Any]":
    return {k: rule[0] if given.get(k) is None else _value(k, given[k], rule) for k, rule in rules.items()}


def _value(key: str, value: "Any", rule: "tuple[Any, ...]") -> "Any":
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


def _check_together(values: "dict[str, Any]") -> None:
    for key in ("site.latitude", "site.longitude"):
        if values[key] is None:
            raise SettingsError("%s: is required" % key)
    if values["wind.resume_m_s"] > values["wind.stow_m_s"]:
        raise SettingsError("wind.resume_m_s: must not be above wind.stow_m_s")
    if values["clock.load_pf"] not in (7, 12.5):
        raise _refusal("clock.load_pf", "7 or 12.5", values["clock.load_pf"])
    if values["mount.type"] != "single_axis":
        for key in ("mount.gcr", "mount.axis_tilt"):
            if values[key]:
                raise SettingsError("%s: needs mount.type single_axis" % key)
    if values["monthly.follow_azimuth"] and "pan" not in axis_names(values):
        raise SettingsError("monthly.follow_azimuth: needs a mount.type with two axes, such as pan_tilt")
