"""How long a motor runs for each pose, with the homing that its feedback needs."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from suntrack.simulator.timeline import Timeline
from suntrack.weather.sun import Floats
from suntrack_firmware.aiming.axis import Axis
from suntrack_firmware.drives.feedback.timed import Timed
from suntrack_firmware.settings.linkage import geometry

_ANGLES = 181  # at which a linkage is worked out
_START_S = 0.1  # what a soft start adds to a run
# Coasting and measuring after a run, as timed on the virtual board.
_SETTLING_S = {"timed": 0.4, "pulses": 0.6, "potentiometer": 1.7, "inclinometer": 4.5}
_SHORTEST_NIGHT_S = 3600  # a tracker that passes its parking pose by day stays there for less
_NIGHT_RUN = 1.1  # strokes: by time alone it cannot feel the end switch
_DOUBT_S, _OVERRUN_S, _OVERRUN = 0.14, 1.0, 0.05  # that each stop adds, and how long it leans on an end


class MotorSeconds(NamedTuple):
    """For each pose."""

    running: Floats
    settling: Floats
    stowing: Floats  # what a stow from it would take


def motor_seconds(settings: Mapping[str, Any], axis: Axis, timeline: Timeline) -> MotorSeconds:
    feedback, forward_s = settings[f"{axis.name}.feedback"], settings[f"{axis.name}.stroke_s"]
    reverse_s = settings[f"{axis.name}.reverse_stroke_s"] or forward_s

    def run_s(strokes: Floats) -> Floats:
        return np.asarray(np.where(strokes > 0, forward_s, -reverse_s) * strokes + _START_S * (strokes != 0))

    known = np.linspace(axis.low, axis.high, _ANGLES)
    positions = list(map(geometry(dict(settings), axis.name).position, known.tolist()))
    angles: Floats = getattr(timeline, axis.name)
    position, stow = np.interp(angles, known, positions), np.interp(axis.stow, known, positions)
    strokes = np.diff(position, prepend=position[0]) * timeline.moved
    running = run_s(strokes)
    if feedback in ("timed", "pulses"):
        before = position - strokes
        end = (before + 2 * position > 1.5).astype(float)  # the way back counts twice in its choice
        to_end = run_s(end - before)
        if feedback == "timed":
            to_end = _NIGHT_RUN * np.where(end, forward_s, reverse_s)
        running = np.where(_parks(settings, timeline), to_end + run_s(position - end), running)
    if feedback == "timed":
        running += _homing_by_day_s(strokes, position, (forward_s + reverse_s) / 2, axis)
    return MotorSeconds(running, np.where(running, _SETTLING_S[feedback], 0.0), run_s(stow - position))


def _parks(settings: Mapping[str, Any], timeline: Timeline) -> NDArray[np.bool_]:
    pan, tilt = (Axis(dict(settings), name).park for name in ("pan", "tilt"))
    there = (timeline.pan == pan) & (timeline.tilt == tilt) & timeline.moved & ~timeline.stowed
    return np.asarray(there & (timeline.until - timeline.times > _SHORTEST_NIGHT_S))


def _homing_by_day_s(strokes: Floats, position: Floats, stroke_s: float, axis: Axis) -> Floats:
    """Each move adds doubt, and so pays its share of the next trip to the nearer end and back."""
    doubt = Timed.DRIFT * abs(strokes) + _DOUBT_S / stroke_s * (strokes != 0)
    most = Timed.MOST_DOUBT / (axis.speed * stroke_s)
    trip_s = (2 * np.minimum(position, 1 - position) + most + _OVERRUN) * stroke_s + _OVERRUN_S
    return np.asarray(np.minimum(1, doubt / most) * trip_s)
