"""The whole of `calibrate`: motors first, so that they can hold the panel level for the servos."""

from collections.abc import Sequence
from typing import Any

from suntrack.board.link import Refused
from suntrack.calibration.borrowed import Borrowed
from suntrack.calibration.dialogue import Dialogue
from suntrack.calibration.inclinometer import Sweep, fit_chip, gravity, readings_at_ends, roughly_oriented
from suntrack.calibration.motors import MotorWalk, agree_to_whole_stroke
from suntrack.calibration.panel_frame import steered_by_gravity
from suntrack.calibration.runs import Runner
from suntrack.calibration.servos import ServoWalk
from suntrack.errors import SuntrackError
from suntrack.terminal import say
from suntrack_firmware.aiming.axis import Axis
from suntrack_firmware.settings.inclinometer import checked_servos
from suntrack_firmware.settings.motor import motor_names, potentiometer_scale

_NO_CHECK = 360  # as inclinometer.servo_error
_WIDEST_SWEEP = 60  # for a servo, each way


def calibrate_axes(tracker: Borrowed, dialogue: Dialogue, names: Sequence[str]) -> None:
    """Leaves what it finds set on the board, but not saved."""
    settings = tracker.settings
    motors = [name for name in names if name in motor_names(settings)]
    if settings["mount.type"] == "roll_tilt":
        motors.reverse()  # the carried axis first: gravity loses sight of it once the other is at its end
    for name in motors:
        agree_to_whole_stroke(tracker, dialogue, name)
    checked = checked_servos(settings) if settings.get("inclinometer.chip") else []
    # Until both are calibrated, the inclinometer would take a sound servo for a jammed one.
    with tracker.meanwhile({"inclinometer.servo_error": _NO_CHECK} if checked else {}):
        if motors:
            _motors(tracker, dialogue, motors)
        for name in names:
            if name not in motors:
                ServoWalk(tracker, dialogue, name).run()
        if set(checked) & set(names) and not steered_by_gravity(settings):
            _inclinometer_by_servos(tracker, checked)


def _motors(tracker: Borrowed, dialogue: Dialogue, names: Sequence[str]) -> None:
    sensed = [name for name in names if name in steered_by_gravity(tracker.settings)]
    # Two motors' scales may rest on the one chip's settings, which then stay unless both are measured.
    whole = len(sensed) == len(steered_by_gravity(tracker.settings))
    refit = bool(sensed) and (whole or "inclinometer.turn" not in tracker.calibrated)
    tracker.hold_motors()
    if refit:
        say()
        say("Inclinometer: a short run shows how it lies on the panel.")
        if not dialogue.confirm("Hands clear, and ready?", True):
            raise KeyboardInterrupt
        tracker.set_all(roughly_oriented(tracker, Runner(tracker, dialogue, sensed[0]), sensed[0]))
        tracker.hold_motors()
    found: dict[str, Any] = {}
    angles: dict[str, float] = {}
    sweeps = []
    for name in names:
        walk = MotorWalk(tracker, dialogue, name).run()
        if walk.sweep:
            sweeps.append(walk.sweep._replace(other=next(iter(angles.values()), None)))
        found |= walk.settings
        angles[name] = walk.angle
    if refit:
        found |= fit_chip(sweeps, tracker.settings | found)
    for sweep in sweeps:
        found |= readings_at_ends(sweep, tracker.settings | found)
    tracker.move(**angles)  # so that it homes at the end where it stands
    try:
        for name in names:
            _clear_the_way(tracker, name, found)
        tracker.set_all(found)
    except Refused as error:
        raise SuntrackError(
            f"what was measured does not fit the other settings ({error}): mend that, flash, and start again"
        ) from None
    tracker.move(**angles)


def _clear_the_way(tracker: Borrowed, name: str, found: dict[str, Any]) -> None:
    """A scale's ends are set one at a time, and the board refuses two that are close."""
    retracted, extended = f"{name}.feedback_retracted", f"{name}.feedback_extended"
    if tracker.settings[f"{name}.feedback"] == "potentiometer":
        taken = found[extended], potentiometer_scale(tracker.settings, name)[1]
        tracker.set(retracted, max((0.5, 1.5, 2.5), key=lambda volts: min(abs(volts - v) for v in taken)))
        tracker.set(extended, found[extended])
    elif retracted in found:
        tracker.set(retracted, None)
        tracker.set(extended, found[extended])


def _inclinometer_by_servos(tracker: Borrowed, names: Sequence[str]) -> None:
    say()
    say("Inclinometer: the panel turns each way, to find how the chip lies. Keep clear.")
    level = {name: Axis(tracker.settings, name).clamp(0) for name in ("pan", "tilt")}
    sweeps = []
    for name in names:
        axis, felt = Axis(tracker.settings, name), []
        angles = axis.clamp(level[name] - _WIDEST_SWEEP), axis.clamp(level[name] + _WIDEST_SWEEP)
        for angle in angles:
            tracker.move(**level | {name: angle})
            tracker.at_rest()
            felt.append(gravity(tracker))
        sweeps.append(Sweep(name, angles, felt, level["tilt" if name == "pan" else "pan"]))
    tracker.set_all(fit_chip(sweeps, tracker.settings))
    tracker.move(**level)
    tracker.at_rest()
