"""The console's commands. Each returns the fields of its answer, or raises ValueError."""

import sys

from .. import __version__
from ..aiming.civil import to_fields, to_unix
from ..settings import SCHEMA, validate
from ..settings.parts import optional_modules
from ..store.sealed import compact
from ..store.settings_files import save_settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .loop import App
    from .tracker import Tracker

    Answer = dict[str, Any]

_CALIBRATION = ("min_us", "max_us", "travel", "reversed", "center", "heading", "lean", "lean_azimuth")
_NEEDS_RESTART = ("clock.", "wind.", "board.", "pan.pin", "tilt.pin", "mount.type")


def run(app: "App", line: str) -> "Answer":
    words = line.split()
    if not words:
        return {"suntrack": __version__ + ", type help"}
    name = words[0].lower()
    if name not in _COMMANDS:
        raise ValueError("no such command; type help")
    function, usage, fewest, most = _COMMANDS[name]
    if not fewest <= len(words) - 1 <= most:
        raise ValueError("usage: " + usage.split(":")[0])
    answer: Answer = function(app, *words[1:])
    return answer


def as_text(answer: "Answer") -> list[str]:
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


def _help(app: "App") -> "Answer":
    return {"commands": sorted(command[1] for command in _COMMANDS.values())}


def _status(app: "App") -> "Answer":
    answer = app.status()
    answer["version"], answer["platform"] = __version__, sys.platform
    return answer


def _time(app: "App", *words: str) -> "Answer":
    clock = _tracker(app).clock
    if words:
        try:
            clock.set(_parse_time("T".join(words)))
        except OSError:
            raise ValueError("the clock chip does not answer: check its wiring and the [clock] settings")
        app.note("clock_set")
    return {"time": clock.now}


def _mode(app: "App", mode: str | None = "") -> "Answer":
    tracker = _tracker(app)
    if mode != "":
        mode, modes, before = mode and mode.lower(), SCHEMA["tracking.mode"][1], tracker.controller.mode
        if mode and mode not in modes:
            raise ValueError("the modes are " + ", ".join(modes))
        tracker.choose_mode(mode)
        if tracker.controller.mode != before:
            app.note("mode", tracker.controller.mode)
    return {"mode": tracker.controller.mode}


def _jog(app: "App", name: str, degrees: str) -> "Answer":
    tracker = _tracker(app)
    controller, name = tracker.controller, name.lower()
    if name not in ("pan", "tilt") or not getattr(controller.mount, name).driven:
        raise ValueError("this mount has no such axis")
    pan, tilt = controller.step(None)[1:3] if controller.mode == "manual" else tracker.motion.position
    turn = _parse_angle(degrees)
    return _go(app, pan + turn, tilt) if name == "pan" else _go(app, pan, tilt + turn)


def _move(app: "App", pan: str, tilt: str) -> "Answer":
    mount = _tracker(app).controller.mount
    pose = _parse_angle(pan), _parse_angle(tilt)
    for axis, angle in zip((mount.pan, mount.tilt), pose):
        if abs(axis.clamp(angle) - angle) > 0.001:  # telemetry rounds a limit by less
            raise ValueError("%s must be from %g to %g" % (axis.name, axis.low, axis.high))
    return _go(app, *pose)


def _go(app: "App", pan: float, tilt: float) -> "Answer":
    tracker = _tracker(app)
    if tracker.windy:
        raise ValueError("stowed for wind")
    _mode(app, "manual")
    mount = tracker.controller.mount
    tracker.controller.manual = pose = mount.pan.clamp(pan), mount.tilt.clamp(tilt)
    return {"pan": round(pose[0], 3), "tilt": round(pose[1], 3), "limited": pose != (pan, tilt)}


def _get(app: "App", name: str = "") -> "Answer":
    name = name.lower()
    found = {key: value for key, value in _settings(app).items() if name in ("", key, key.split(".")[0])}
    if not found:
        raise ValueError("no such setting; get lists them")
    return {"settings": found, "calibrated": [key for key in app.calibrated if key in found]}


def _set(app: "App", key: str, *words: str) -> "Answer":
    key = key.lower()
    given = dict(_settings(app))
    given[key] = _parse_value(SCHEMA[key][1], " ".join(words)) if key in SCHEMA else None
    settings = validate(given)
    for module in optional_modules(settings):
        if module not in optional_modules(_settings(app)):
            try:
                __import__(module)
            except ImportError:
                raise ValueError("%s is not on the board: put this in tracker.toml and flash it" % module)
    live, booted = dict(settings), app.booted_settings or settings
    for name in live:
        if any(name.startswith(prefix) for prefix in _NEEDS_RESTART):
            live[name] = booted[name]
    if app.tracker:
        app.tracker.reconfigure(live)
    app.use_settings(settings)
    app.calibrated = [name for name in app.calibrated if name != key]
    if key.split(".")[-1] in _CALIBRATION and given[key] is not None:
        app.calibrated.append(key)
    return {"settings": {key: settings[key]}, "restart": live != settings}


def _save(app: "App") -> "Answer":
    try:
        save_settings(_settings(app), app.calibrated)
    except OSError as error:
        raise ValueError("could not write the flash: %s" % error)
    if app.setup_fault == "settings_restored":
        app.setup_fault = None
    app.note("saved")
    return {"saved": True}


def _reboot(app: "App") -> "Answer":
    app.running = False
    return {"rebooting": True}


# name -> (function, help, fewest and most words after it)
_COMMANDS: "dict[str, tuple[Any, str, int, int]]" = {
    "help": (_help, "help: this list", 0, 0),
    "status": (_status, "status: time, sun and commanded pose", 0, 0),
    "time": (_time, "time [ISO]: show or set, like 2026-06-21T09:00:00Z", 0, 2),
    "mode": (_mode, "mode [live|monthly|manual|stow]: show or choose", 0, 1),
    "stow": (lambda app: _mode(app, "stow"), "stow: go to the safe pose and stay", 0, 0),
    "resume": (lambda app: _mode(app, None), "resume: back to the mode in the settings", 0, 0),
    "jog": (_jog, "jog pan|tilt DEGREES: turn by hand", 2, 2),
    "move": (_move, "move PAN TILT: go there and stay", 2, 2),
    "get": (_get, "get [KEY]: show settings", 0, 1),
    "set": (_set, "set KEY VALUE: change one; auto is the default", 2, 40),
    "save": (_save, "save: keep the settings", 0, 0),
    "events": (lambda app: {"events": app.events.read()}, "events: resets, faults and stows", 0, 0),
    "reboot": (_reboot, "reboot: restart the board", 0, 0),
}


def _tracker(app: "App") -> "Tracker":
    if app.tracker is None:
        raise ValueError("stopped by the fault %s: run suntrack flash" % app.setup_fault)
    return app.tracker


def _settings(app: "App") -> "dict[str, Any]":
    if app.settings is None:
        raise ValueError("no settings (%s): run suntrack flash" % app.setup_fault)
    return app.settings


def _parse_value(kind: object, text: str) -> object:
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


def _parse_time(text: str) -> int:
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
