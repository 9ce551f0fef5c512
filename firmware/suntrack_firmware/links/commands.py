"""The commands, whichever door they come by. Each returns the fields of its answer, or raises ValueError."""

import sys

from .. import __version__
from ..settings import SCHEMA

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .station import Answer, Commands, Settings, Station, Tracker


def run(station: "Station", line: str, commands: "Commands | None" = None) -> "Answer":
    """`commands` are those that this door allows, if not all."""
    words = line.split()
    if not words:
        return {"suntrack": __version__ + ", type help"}
    name = words[0].lower()
    command = commands.get(name) if commands else COMMANDS.get(name) or station.commands.get(name)
    if not command:
        raise ValueError("no such command; type help")
    function, usage, fewest, most = command
    if not fewest <= len(words) - 1 <= most:
        raise ValueError("usage: " + usage.split(":")[0])
    answer: Answer = function(station, *words[1:])
    return answer


def _help(station: "Station") -> "Answer":
    return {
        "commands": sorted(command[1] for table in (COMMANDS, station.commands) for command in table.values())
    }


def _status(station: "Station") -> "Answer":
    answer = station.status()
    answer["version"], answer["platform"] = __version__, sys.platform
    answer["faults"] = station.faults()
    return answer


def _time(station: "Station", *words: str) -> "Answer":
    clock = _tracker(station).clock
    if words:
        from .words import parse_time

        try:
            clock.set(parse_time("T".join(words)))
        except OSError:
            raise ValueError("the clock chip does not answer: check its wiring and the [clock] settings")
        station.note("clock_set")
    return {"time": clock.now}


def choose_mode(station: "Station", mode: str | None = "") -> "Answer":
    tracker = _tracker(station)
    if mode != "":
        mode, modes, before = mode and mode.lower(), SCHEMA["tracking.mode"][1], tracker.controller.mode
        if mode and mode not in modes:
            raise ValueError("the modes are " + ", ".join(modes))
        tracker.choose_mode(mode)
        if tracker.controller.mode != before:
            station.note("mode", tracker.controller.mode)
    return {"mode": tracker.controller.mode}


def _resume(station: "Station") -> "Answer":
    if station.state == "safe":
        station.running = False
        return {"mode": None, "rebooting": True}
    _tracker(station).clear_faults()
    return choose_mode(station, None)


def _jog(station: "Station", name: str, degrees: str) -> "Answer":
    from .words import parse_jog

    return _go(station, *parse_jog(_tracker(station), name, degrees))


def _move(station: "Station", pan: str, tilt: str) -> "Answer":
    from .words import parse_pose

    return _go(station, *parse_pose(_tracker(station), pan, tilt))


def _go(station: "Station", pan: float, tilt: float) -> "Answer":
    tracker = _tracker(station)
    if tracker.windy:
        raise ValueError("stowed for wind")
    choose_mode(station, "manual")
    mount = tracker.controller.mount
    tracker.controller.manual = pose = mount.pan.clamp(pan), mount.tilt.clamp(tilt)
    return {"pan": round(pose[0], 3), "tilt": round(pose[1], 3), "limited": pose != (pan, tilt)}


def _get(station: "Station", name: str = "") -> "Answer":
    name = name.lower()
    found = {key: value for key, value in _settings(station).items() if name in ("", key, key.split(".")[0])}
    if not found:
        raise ValueError("no such setting; get lists them")
    return {"settings": found, "calibrated": [key for key in station.calibrated if key in found]}


def _set(station: "Station", *words: str) -> "Answer":
    from .setting_commands import change

    return change(station, _settings(station), *words)


def _save(station: "Station") -> "Answer":
    from .setting_commands import save

    return save(station, _settings(station))


def _history(station: "Station", *words: str) -> "Answer":
    from .history_pages import answer

    return answer(*words)


def _probe(station: "Station", *words: str) -> "Answer":
    from .probe_command import answer

    return answer(station, *words)


def _reboot(station: "Station") -> "Answer":
    station.running = False
    return {"rebooting": True}


COMMANDS: "Commands" = {
    "help": (_help, "help: this list", 0, 0),
    "status": (_status, "status: time, sun and commanded pose", 0, 0),
    "time": (_time, "time [ISO]: show or set, like 2026-06-21T09:00:00Z", 0, 2),
    "mode": (choose_mode, "mode [live|monthly|manual|stow]: show or choose", 0, 1),
    "stow": (lambda station: choose_mode(station, "stow"), "stow: go to the safe pose and stay", 0, 0),
    "resume": (_resume, "resume: back to the mode in the settings", 0, 0),
    "jog": (_jog, "jog pan|tilt DEGREES: turn by hand", 2, 2),
    "move": (_move, "move PAN TILT: go there and stay", 2, 2),
    "get": (_get, "get [KEY]: show settings", 0, 1),
    "set": (_set, "set KEY VALUE: change one; auto is the default", 2, 40),
    "save": (_save, "save: keep the settings", 0, 0),
    "events": (lambda station: {"events": station.events.read()}, "events: resets, faults and stows", 0, 0),
    "history": (_history, "history [FILE START]: for suntrack history", 0, 2),
    "probe": (_probe, "probe [wind|i2c]: for suntrack doctor", 0, 4),
    "reboot": (_reboot, "reboot: restart the board", 0, 0),
}


def _tracker(station: "Station") -> "Tracker":
    if station.tracker is None:
        fix = "resume tries again" if station.state == "safe" else "run suntrack flash"
        raise ValueError("stopped by the fault %s: %s" % (station.fault, fix))
    return station.tracker


def _settings(station: "Station") -> "Settings":
    if station.settings is None:
        raise ValueError("no settings (%s): run suntrack flash" % station.fault)
    return station.settings
