"""Finding one motor's direction, its time each way, its feedback's scale and the angles at its ends."""

from typing import Any, NamedTuple

from suntrack.calibration.borrowed import Borrowed
from suntrack.calibration.dialogue import Dialogue
from suntrack.calibration.inclinometer import Sweep, gravity
from suntrack.calibration.runs import SHORTEST_S, Run, Runner
from suntrack.calibration.wording import at_zero, way
from suntrack.errors import SuntrackError
from suntrack.terminal import say, warn
from suntrack_firmware.settings.axes import limits, reach
from suntrack_firmware.settings.linkage import geometry

_LEAST_TRAVEL = 10
_PAST_A_LIMIT = 1  # degrees
_MOST_MISCOUNT, _MOST_MISFIT = 0.02, 0.03  # shares of the stroke
_SENSORS = {"pulses": "reed or Hall sensor", "potentiometer": "potentiometer", "inclinometer": "inclinometer"}


class Found(NamedTuple):
    settings: dict[str, Any]
    angle: float  # where the motor now stands
    sweep: Sweep | None  # what the inclinometer felt, if that is its feedback


def agree_to_whole_stroke(tracker: Borrowed, dialogue: Dialogue, name: str) -> None:
    ends, allowed = reach(tracker.settings, name), limits(tracker.settings, name)
    if max(abs(end - limit) for end, limit in zip(ends, allowed, strict=True)) <= _PAST_A_LIMIT:
        return
    say(
        f"The {name} motor must run to both end switches, at about {ends[0]:.0f}° and {ends[1]:.0f}°. "
        f"That is past its limits of {allowed[0]:.0f}° and {allowed[1]:.0f}°."
    )
    if not dialogue.confirm("Can the panel go that far without hitting anything?", False):
        raise SuntrackError(
            f"the {name} motor was not run: move its end switches in, or give its figures in tracker.toml"
        )


class MotorWalk:
    """It sets nothing, since the board sends a motor home whenever its calibration changes."""

    def __init__(self, tracker: Borrowed, dialogue: Dialogue, name: str) -> None:
        self._tracker, self._dialogue, self._name = tracker, dialogue, name
        self._runner = Runner(tracker, dialogue, name)
        self._found: dict[str, Any] = {}
        self._feedback, self._linked = self._get("feedback"), self._get("stroke_mm") is not None

    def run(self) -> Found:
        say()
        self._step(1, "to one end. It runs until its end switch stops it.")
        self._runner.to_end("reverse")
        felt = [gravity(self._tracker)] if self._feedback == "inclinometer" else []
        self._step(2, "the whole stroke. Watch which way it goes.")
        out = self._whole_stroke("forward")
        felt += [gravity(self._tracker) for _ in felt]
        extended = self._direction()
        there = self._angle_at(int(extended))
        self._step(3, "and back.")
        back = self._whole_stroke("reverse")
        here = self._angle_at(int(not extended))
        if extended:
            self._ends(here, there)
            self._scale(out, back)
        else:
            self._ends(there, here)
            self._scale(back, out)
            felt.reverse()
        ends = geometry(self._settings, self._name)
        sweep = Sweep(self._name, (ends.angle(0), ends.angle(1)), felt) if felt else None
        return Found(self._found, ends.angle(int(not extended)), sweep)

    @property
    def _settings(self) -> dict[str, Any]:
        return self._tracker.settings | self._found

    def _get(self, key: str) -> Any:
        return self._settings[f"{self._name}.{key}"]

    def _note(self, **values: Any) -> None:
        self._found |= {f"{self._name}.{key}": value for key, value in values.items()}

    def _step(self, number: int, text: str) -> None:
        say(f"{self._name.capitalize()}, {number} of 3: {text}")
        if not self._dialogue.confirm("Hands clear, and ready?", True):
            raise KeyboardInterrupt

    def _whole_stroke(self, direction: str) -> Run:
        run = self._runner.to_end(direction)
        if run.seconds < SHORTEST_S and self._feedback == "timed":
            raise SuntrackError(
                f"{run.seconds:.1f} s is too short for a stroke: wait until it stops, or type the seconds"
            )
        if run.seconds < SHORTEST_S:
            raise SuntrackError(
                f"the {self._name} motor's {_SENSORS[self._feedback]} showed no stroke. If the motor ran, "
                f"check the sensor's wiring, and that {self._name}.stroke_s is not far too short. If not, "
                "check its supply, fuse and pins, and look for a jam"
            )
        say(f"  That took {run.seconds:.1f} s" + f" and {run.pulses} pulses" * (run.pulses is not None) + ".")
        return run

    def _direction(self) -> bool:
        """Returns whether that run extended it. With no linkage, that is whatever `reversed` makes it."""
        rose = self._dialogue.confirm(f"Did the panel {way(self._settings, self._name, 1)}?")
        extended = rose != self._get("reversed")
        if self._linked:
            extended = self._dialogue.confirm("Did the actuator get longer?")
            self._note(reversed=rose != extended)
        self._note(swap_wires=self._get("swap_wires") == extended)
        return bool(extended)

    def _angle_at(self, end: int) -> float:
        expected, settings = geometry(self._settings, self._name).angle(end), self._settings
        side = -1 if expected < 0 else 1
        say(f"  Measure its angle. At 0°, {at_zero(settings, self._name)}.")
        say(f"  From there, how far did it {way(settings, self._name, side)}?")
        most = 90 if self._name == "tilt" and abs(expected) <= 90 else max(360, abs(expected))
        question = "Degrees, or a negative number for the other way"
        return side * self._dialogue.number(question, round(abs(expected), 1), -most, most)

    def _ends(self, retracted: float, extended: float) -> None:
        sign, ends = -1 if self._get("reversed") else 1, geometry(self._settings, self._name)
        swept = sign * (extended - retracted)
        if swept < _LEAST_TRAVEL:
            raise SuntrackError(
                f"from {retracted:g}° to {extended:g}° is not the way that you saw it go: start again"
            )
        if not self._linked:
            self._note(travel=round(swept, 2), center=round((retracted + extended) / 2, 2))
            return
        shift = (retracted + extended - ends.angle(0) - ends.angle(1)) / 2
        self._note(link_angle=round(self._get("link_angle") - sign * shift, 2))
        expected = abs(ends.angle(1) - ends.angle(0))
        if abs(swept - expected) > _MOST_MISFIT * expected:
            warn(
                f"the {self._name} linkage's lengths give a stroke of {expected:.1f}°, and you measured "
                f"{swept:.1f}°: check link_base_mm, link_arm_mm, retracted_mm and stroke_mm"
            )

    def _scale(self, extending: Run, retracting: Run) -> None:
        self._note(stroke_s=round(extending.seconds, 2), reverse_stroke_s=round(retracting.seconds, 2))
        if self._feedback == "potentiometer":
            self._note(feedback_retracted=extending.first, feedback_extended=extending.last)
        elif extending.pulses is not None and retracting.pulses is not None:
            counts = extending.pulses, retracting.pulses
            if max(counts) - min(counts) > 2 + _MOST_MISCOUNT * max(counts):
                raise SuntrackError(
                    f"the {self._name} motor gave {counts[0]} pulses one way and {counts[1]} the other: look "
                    "for a jam, keep the sensor's wire away from the motor's, and check that "
                    f"{self._name}.pulses_per_stroke is roughly right"
                )
            self._note(pulses_per_stroke=round(sum(counts) / 2))
