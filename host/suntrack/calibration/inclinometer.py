"""How an inclinometer lies on the panel, and its offsets, from what it feels at angles that are known."""

from collections.abc import Mapping, Sequence
from math import asin, atan2, degrees, radians, sin
from typing import Any, NamedTuple

import numpy as np

from suntrack.calibration.borrowed import Borrowed
from suntrack.calibration.panel_frame import Vector, felt_up, read_angle
from suntrack.calibration.runs import SHORTEST_S, Runner
from suntrack.directions import turn
from suntrack.errors import SuntrackError

_OFFSETS = tuple(f"inclinometer.{axis}_offset_g" for axis in "xyz")
_LOOK_S, _MOST_SAMPLES = 3, 150  # a few periods of a panel's sway
_SHORT_RUN, _CLEAR_CHANGE_G = 0.1, 0.02  # a share of the stroke, and about a degree
# How far each is expected to be out, which settles whatever the readings leave open.
_READING_G, _OFFSET_G, _GAIN, _UNKNOWN_ANGLE, _KNOWN_ANGLE = 0.005, 0.1, 0.04, 30, 0.5
_MOST_GAIN_ERROR, _MOST_OFFSET_G = 0.13, 0.4  # an ADXL345's gain may be a tenth out


class Sweep(NamedTuple):
    """The chip's readings at two angles of one axis."""

    name: str
    angles: tuple[float, float]
    felt: Sequence[Vector]
    other: float | None = None  # the other axis's angle, if that is known


def gravity(tracker: Borrowed) -> Vector:
    """The chip's own mean reading, in g."""
    until, samples = tracker.link.clock() + _LOOK_S, list[list[float]]()
    while not samples or (tracker.link.clock() < until and len(samples) < _MOST_SAMPLES):
        if (sample := tracker.request("gravity")["g"]) is None:
            raise SuntrackError("the inclinometer does not answer: check its wiring and inclinometer.address")
        samples.append(sample)
    return np.array(samples).mean(axis=0)  # type: ignore[no-any-return]


def roughly_oriented(tracker: Borrowed, runner: Runner, name: str) -> dict[str, Any]:
    """From a short run. It is enough for the board to see this motor move, and so to find its ends."""
    before = gravity(tracker)
    seconds = max(SHORTEST_S, _SHORT_RUN * tracker.settings[f"{name}.stroke_s"])
    for way in ("reverse", "forward", "forward"):  # it may be at an end, or slower than the settings say
        runner.briefly(way, seconds)
        after = gravity(tracker)
        if np.hypot(*(after - before)[:2]) > _CLEAR_CHANGE_G:
            break
    else:
        raise SuntrackError(
            f"the inclinometer did not feel the {name} motor move. If it ran, fix the chip flat on the "
            "panel. If not, check the motor's supply, fuse and pins, and look for a jam"
        )
    face_down, (x, y, _) = bool(before[2] + after[2] < 0), after - before
    turned = 90 * (name == "pan") - degrees(atan2(-y if face_down else y, x))
    given = tracker.settings["inclinometer.turn"]  # the run's direction is not known yet, so keep near this
    turned = turn(given + (turned - given + 90) % 180 - 90)
    return {"inclinometer.face_down": face_down, "inclinometer.turn": round(turned, 1)}


def fit_chip(sweeps: Sequence[Sweep], settings: Mapping[str, Any]) -> dict[str, Any]:
    """Least squares for `turn`, `face_down` and the offsets."""
    from scipy.optimize import least_squares

    def errors(unknowns: Vector, face_down: bool) -> list[float]:
        turned, offsets, gain, others = unknowns[0], unknowns[1:4], unknowns[4], unknowns[5:]
        found = [*offsets / _OFFSET_G, (gain - 1) / _GAIN]
        for sweep, other in zip(sweeps, others, strict=True):
            found.append(
                (other - (sweep.other or 0)) / (_UNKNOWN_ANGLE if sweep.other is None else _KNOWN_ANGLE)
            )
            for angle, felt in zip(sweep.angles, sweep.felt, strict=True):
                up = felt_up(settings, *_pose(sweep.name, angle, other))
                found += [*(_on_panel(felt - offsets, turned, face_down) - gain * up) / _READING_G]
        return found

    others = [sweep.other or 0.0 for sweep in sweeps]
    fits = [
        (least_squares(errors, [turned, 0, 0, 0, 1, *others], args=(face_down,), x_scale="jac"), face_down)
        for face_down in (False, True)
        for turned in (-90, 90)
    ]
    fit, face_down = min(fits, key=lambda pair: pair[0].cost)
    turned, *offsets, gain = map(float, fit.x[:5])
    if abs(gain - 1) > _MOST_GAIN_ERROR or max(map(abs, offsets)) > _MOST_OFFSET_G:
        raise SuntrackError(
            "the inclinometer does not agree with the angles that you gave. "
            + " ".join(_felt_turn(sweep, settings) for sweep in sweeps)
            + " Measure them again, and see that the chip lies flat on the panel"
        )
    found = {"inclinometer.turn": round(turn(turned), 1), "inclinometer.face_down": face_down}
    return found | {key: round(offset, 3) for key, offset in zip(_OFFSETS, offsets, strict=True)}


def readings_at_ends(sweep: Sweep, settings: Mapping[str, Any]) -> dict[str, float]:
    """A motor's two-point scale, which takes up the chip's gain."""
    offsets, found = [settings[key] for key in _OFFSETS], {}
    for end, felt in zip(("retracted", "extended"), sweep.felt, strict=True):
        up = _on_panel(felt - offsets, settings["inclinometer.turn"], settings["inclinometer.face_down"])
        angle = read_angle(settings, sweep.name, up, sweep.other or 0)
        if angle is None:
            raise SuntrackError(
                f"gravity cannot show {sweep.name} with the panel so steep: stow it, and start again"
            )
        found[f"{sweep.name}.feedback_{end}"] = round(angle, 2)
    return found


def _pose(name: str, angle: float, other: float) -> tuple[float, float]:
    return (angle, other) if name == "pan" else (other, angle)


def _on_panel(felt: Vector, turned: float, face_down: bool) -> Vector:
    x, y, z = felt * ((1, -1, -1) if face_down else 1)
    level = complex(x, y) * np.exp(1j * radians(turned))
    return np.array([level.real, level.imag, z])


def _felt_turn(sweep: Sweep, settings: Mapping[str, Any]) -> str:
    """From the chord between the two readings, which no offset or orientation changes."""
    first, last = (felt_up(settings, *_pose(sweep.name, angle, sweep.other or 0)) for angle in sweep.angles)
    given = abs(sweep.angles[1] - sweep.angles[0])
    ratio = float(np.linalg.norm(sweep.felt[1] - sweep.felt[0]) / np.linalg.norm(last - first))
    felt = 2 * degrees(asin(min(1, ratio * sin(radians(given / 2)))))
    return f"It felt {sweep.name} turn about {felt:.0f}°, and they are {given:.0f}° apart."
