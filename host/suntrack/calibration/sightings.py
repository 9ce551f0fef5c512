"""Taking sightings of the sun, and keeping them in a file between runs."""

import json
from collections.abc import Mapping
from math import isfinite
from pathlib import Path
from typing import Any

from suntrack.board.stream import Record
from suntrack.calibration.alignment import Sighting, unleaned
from suntrack.calibration.borrowed import Borrowed
from suntrack.calibration.dialogue import Dialogue
from suntrack.calibration.panel_frame import reread
from suntrack.calibration.runs import Runner
from suntrack.calibration.servos import KEYS
from suntrack.errors import SuntrackError
from suntrack.logs.checker import MAX_CLOCK_ERROR_S
from suntrack.logs.reference import suns
from suntrack.terminal import say
from suntrack.times import clock_lead, iso_utc, parse_time
from suntrack.userfiles.saving import write_atomically
from suntrack.userfiles.text import MEGABYTE, read_text
from suntrack_firmware.aiming.mounts import make_mount
from suntrack_firmware.settings.axes import axis_names
from suntrack_firmware.settings.linkage import DIMENSIONS
from suntrack_firmware.settings.motor import MEASURED, motor_names

FORMAT = 1

_LOWEST_SUN = 5  # below it, refraction depends on the weather
_ARRIVED = 2.0  # degrees: a motor further than this from its order has stopped for a reason


class SightingFile:
    """One file serves several trackers, told apart by board and site.

    Axis angles mean something else once an axis is calibrated anew: such sightings count as `stale`.
    """

    def __init__(self, path: Path, board: str, settings: Mapping[str, Any]) -> None:
        self.path = path
        self._key = {"board": board} | {n: round(settings[f"site.{n}"], 3) for n in ("latitude", "longitude")}
        names = [f"{axis}.{key}" for axis in ("pan", "tilt") for key in (*KEYS, "gear_ratio")]
        names += [f"{axis}.{key}" for axis in motor_names(dict(settings)) for key in (*MEASURED, *DIMENSIONS)]
        names += ["mount.type"] * (settings["mount.type"] != "pan_tilt")
        self._servos = {
            n: round(settings[n], 3) if type(settings[n]) is float else settings[n] for n in names
        }
        self._others: list[dict[str, Any]] = []
        self.sightings: list[Sighting] = []
        self.stale = 0
        if path.exists():
            try:
                self._load(json.loads(read_text(path, MEGABYTE).content))
            except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
                raise SuntrackError(
                    f"{path} is not a file of sightings, or is damaged: remove it, or give --sightings FILE"
                ) from None
        elif not path.parent.is_dir():
            raise SuntrackError(f"cannot write {path}: its folder does not exist")

    def _load(self, content: dict[str, Any]) -> None:
        if content["format"] > FORMAT:
            raise SuntrackError(f"{self.path} is from a newer suntrack: upgrade this one")
        for tracker in content["trackers"]:
            if any(tracker[name] != value for name, value in self._key.items()):
                self._others.append(tracker)
            elif tracker["servos"] != self._servos:
                self.stale += len(tracker["sightings"])
            else:
                self.sightings += map(_parse, tracker["sightings"])

    def save(self) -> None:
        rows = [sighting._asdict() | {"time": iso_utc(sighting.time)} for sighting in self.sightings]
        trackers = [*self._others, self._key | {"servos": self._servos, "sightings": rows}]
        write_atomically(self.path, json.dumps({"format": FORMAT, "trackers": trackers}, indent=2) + "\n")


def _parse(row: dict[str, Any]) -> Sighting:
    if not (isfinite(row["pan"]) and isfinite(row["tilt"])):
        raise ValueError(row)
    return Sighting(int(parse_time(row["time"]).timestamp()), row["pan"], row["tilt"])


def take_sighting(tracker: Borrowed, dialogue: Dialogue, board_clock: bool = False) -> Sighting:
    """Aim at the sun as well as is known, and let the user jog the rest of the way."""
    settings = tracker.settings
    site = settings["site.latitude"], settings["site.longitude"]
    sun = suns([_now(tracker, board_clock)], *site)[0]
    if sun[0] < _LOWEST_SUN:
        raise SuntrackError(f"the sun is at {sun[0]:.0f}°, too low to sight: try again when it is above 5°")
    mount, names = make_mount(settings), axis_names(settings)
    pan, tilt = mount.aim(*sun, tracker.target["pan"])
    aim = "the pin casts no shadow" if "pan" in names else "the pin's shadow lies parallel to the axis"
    say(f"Stand a pin square on the panel. Turn the panel until {aim}, then accept at once.")
    tracker.move(pan=pan, tilt=tilt)
    _arrived(tracker, dialogue)
    remark = ""

    def position() -> str:
        return ", ".join(f"{name} {tracker.target[name]:z.1f}°" for name in names) + remark

    for axis, degrees in dialogue.nudges(names, position):
        limited = tracker.jog(axis, degrees)
        remark = f", {axis} is at its limit" if limited else ""
        swivels = axis == "pan" and settings["mount.type"] == "pan_tilt"
        if limited and swivels and _try_other_side(tracker, dialogue):
            remark = ", now from the other side"
    status = _arrived(tracker, dialogue)
    limits = [(axis.name, end) for axis in (mount.pan, mount.tilt) for end in (axis.low, axis.high)]
    if any(name in names and abs(tracker.target[name] - end) < 0.005 for name, end in limits):
        raise SuntrackError(
            "the sun is out of the mount's reach, so this is no sighting: try at another hour"
        )
    pose = reread((status["pan"], status["tilt"]), settings, unleaned(settings))
    return Sighting(_now(tracker, board_clock), *(round(angle, 3) for angle in pose))


def _arrived(tracker: Borrowed, dialogue: Dialogue) -> Record:
    """The status at rest. A motor that has stopped to cool has yet to arrive."""
    while True:
        with dialogue.progress() as show:
            show("Turning")
            status = tracker.at_rest()
        name, _, trouble = (status.get("fault") or "").partition("_")
        if name in axis_names(tracker.settings):
            raise SuntrackError(f"{name} has a fault ({trouble}): see to it, or run `suntrack calibrate`")
        short = [n for n in motor_names(tracker.settings) if abs(status[n] - tracker.target[n]) > _ARRIVED]
        cooled = [name for name in short if Runner(tracker, dialogue, name).cool()]
        if not cooled:
            return status


def _try_other_side(tracker: Borrowed, dialogue: Dialogue) -> bool:
    """Past the pan's limit, the same way can be faced by panning half a turn and tilting past flat."""
    mount, pan, tilt = make_mount(tracker.settings), tracker.target["pan"], -tracker.target["tilt"]
    pan += -180 if mount.pan.high - pan < pan - mount.pan.low else 180
    if abs(mount.pan.clamp(pan) - pan) > 5 or abs(mount.tilt.clamp(tilt) - tilt) > 5:
        return False
    say()
    if not dialogue.confirm("Pan is at its limit. Stand clear, and let it swing to the other side?", True):
        return False
    tracker.move(pan=mount.pan.clamp(pan), tilt=mount.tilt.clamp(tilt))
    tracker.at_rest()
    return True


def _now(tracker: Borrowed, board_clock: bool) -> int:
    """A minute of clock error would be a quarter of a degree of false alignment."""
    board_time, host_time = tracker.request("time").get("time"), round(tracker.link.clock())
    if board_time is None:
        if board_clock:
            raise SuntrackError("the board has no time that it trusts: run `suntrack send time now`")
        return host_time
    if not board_clock and abs(board_time - host_time) > MAX_CLOCK_ERROR_S:
        raise SuntrackError(
            f"the board's clock is {clock_lead(board_time - host_time)}: run `suntrack send time now`, "
            "or give --board-clock if it is the PC's that is wrong"
        )
    return int(board_time) if board_clock else host_time
