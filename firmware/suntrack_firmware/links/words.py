"""Typed words as values, and answers as lines for a person."""

from ..aiming.civil import to_fields, to_unix
from ..store.sealed import compact

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .station import Tracker


def as_text(answer: "dict[str, Any]") -> list[str]:
    """An answer as lines for a person."""
    lines: list[str] = []
    for key, value in sorted(answer.items()):
        if key == "commands":
            lines += value
        elif key == "settings":
            lines += [
                "%s = %s" % (k, "auto" if value[k] is None else compact(value[k])) for k in sorted(value)
            ]
        elif key == "events":
            lines += ["%s %s %s" % (_iso(t), e, d.replace("\n", "\r\n")) for t, e, d in value] or ["none"]
        elif key == "time":
            lines.append("time: " + _iso(value))
        elif value is not None and value != []:
            lines.append("%s: %s" % (key, value if isinstance(value, str) else compact(value)))
    return lines


def parse_value(kind: object, text: str) -> object:
    """Text that is not of the setting's kind stays text, for the validator to refuse."""
    word = text.lower()
    if word in ("auto", "null"):
        return None
    if kind is bool:
        return word == "true" if word in ("true", "false") else text
    if kind is list:
        return [_parse_number(item) for item in text.strip("[]").replace(",", " ").split()]
    return _parse_number(text) if kind is int or kind is float else text.strip('"')


def _parse_number(text: str) -> float | str:
    try:
        # MicroPython reads "-" and "." as zero.
        return float(text) if any(c.isdigit() for c in text) else text
    except ValueError:
        return text


def _parse_angle(text: str) -> float:
    angle = _parse_number(text)
    if isinstance(angle, str) or abs(angle) > 720:
        raise ValueError("an angle is a number of degrees, like -2.5")
    return angle


def parse_time(text: str) -> int:
    if text.isdigit():
        return to_unix(*to_fields(min(int(text), 4102444800)))
    text = text.upper().replace("Z", "+00:00")
    if len(text) == 22:  # no seconds
        text = text[:16] + ":00" + text[16:]
    shape = "".join("0" if c.isdigit() else c for c in text)
    if shape not in ("0000-00-00T00:00:00+00:00", "0000-00-00T00:00:00-00:00") or text[20:] > "14:00":
        raise ValueError("write the time with Z or an offset, like 2026-06-21T09:00:00Z")
    month, day, hour, minute, second, east_h, east_min = (int(text[i : i + 2]) for i in range(5, 25, 3))
    east_s = (east_h * 3600 + east_min * 60) * (-1 if text[19] == "-" else 1)
    return to_unix(*to_fields(to_unix(int(text[:4]), month, day, hour, minute, second) - east_s))


def _iso(unix_time: int | None) -> str:
    return "unknown" if unix_time is None else "%04d-%02d-%02dT%02d:%02d:%02dZ" % to_fields(unix_time)


def parse_jog(tracker: "Tracker", name: str, degrees: str) -> tuple[float, float]:
    """The pose that a turn of one axis leads to."""
    controller, name = tracker.controller, name.lower()
    if name not in ("pan", "tilt") or not getattr(controller.mount, name).driven:
        raise ValueError("this mount has no such axis")
    pan, tilt = controller.step(None)[1:3] if controller.mode == "manual" else tracker.motion.position
    turn = _parse_angle(degrees)
    return (pan + turn, tilt) if name == "pan" else (pan, tilt + turn)


def parse_pose(tracker: "Tracker", pan: str, tilt: str) -> tuple[float, float]:
    """One that is within the limits."""
    mount, pose = tracker.controller.mount, (_parse_angle(pan), _parse_angle(tilt))
    for axis, angle in zip((mount.pan, mount.tilt), pose):
        if abs(axis.clamp(angle) - angle) > 0.001:  # telemetry rounds a limit by less
            raise ValueError("%s must be from %g to %g" % (axis.name, axis.low, axis.high))
    return pose
