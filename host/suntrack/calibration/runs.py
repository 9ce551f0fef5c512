"""Running a motor to an end switch, and what was measured on the way."""

from math import ceil
from typing import NamedTuple

from suntrack.board.stream import Record
from suntrack.calibration.borrowed import Borrowed
from suntrack.calibration.dialogue import Dialogue
from suntrack.errors import SuntrackError
from suntrack.terminal import say
from suntrack_firmware.settings.motor import KEYS

SHORTEST_S, LONGEST_S = KEYS["tilt.stroke_s"][2:]

_PATIENCE = 2  # times the stroke that the settings expect, before it asks whether to go on
_LOOK_S = 0.5
_REACTION_S = 0.25  # from the motor stopping to Enter


class Run(NamedTuple):
    seconds: float
    pulses: int | None
    first: float | None  # the sensor's reading before it, and after
    last: float | None

    def then(self, more: "Run") -> "Run":
        pulses = None if self.pulses is None or more.pulses is None else self.pulses + more.pulses
        return Run(self.seconds + more.seconds, pulses, self.first, more.last)


class Runner:
    """The board stops every run by itself, so one outlives this program by a bounded time."""

    def __init__(self, tracker: Borrowed, dialogue: Dialogue, name: str) -> None:
        self._tracker, self._dialogue, self._name = tracker, dialogue, name
        self._feedback = tracker.settings[f"{name}.feedback"]

    def to_end(self, way: str) -> Run:
        """`way` is "forward" or "reverse"."""
        most_s = _PATIENCE * self._tracker.settings[f"{self._name}.stroke_s"]
        run, report = self._until_stopped(way, most_s)
        while report["ended"] == "time":
            question = f"It has run for {run.seconds:.0f} s, longer than expected. Has it further to go?"
            if run.seconds > LONGEST_S or not self._dialogue.confirm(question):
                raise SuntrackError(
                    f"the end of the {self._name} motor's stroke was missed, so nothing was saved: "
                    "check that an end switch stops it, and start again"
                )
            more, report = self._until_stopped(way, most_s)
            run = run.then(more)
        return run

    def briefly(self, way: str, seconds: float) -> None:
        self._start(way, seconds)
        self._watch()

    def cool(self) -> bool:
        """Wait out the duty limit. Returns whether there was any need."""
        wait_s = self._tracker.motor(self._name)["rest_s"]
        if wait_s:
            say(f"  The motor must cool for about {ceil(wait_s / 60)} min, to keep to {self._name}.duty.")
        with self._dialogue.progress() as show:
            while rest_s := self._tracker.motor(self._name)["rest_s"]:
                show(f"{rest_s // 60}:{rest_s % 60:02} to go")
                self._tracker.link.listen(1)
        return bool(wait_s)

    def _until_stopped(self, way: str, most_s: float) -> tuple[Run, Record]:
        self._start(way, most_s)
        typed_s = None
        if self._feedback == "timed":
            typed_s = self._dialogue.stopwatch(
                "Press Enter the moment that it stops, or type its seconds:", LONGEST_S
            )
            if typed_s is not None:
                self._watch(typed_s)
            self._tracker.motor(self._name, "stop")
        report = self._watch()
        if typed_s is not None and typed_s < most_s:
            report = report | {"seconds": typed_s, "ended": "stop"}
        elif self._feedback == "timed" and report["ended"] == "stop":
            report = report | {"seconds": max(0, report["seconds"] - _REACTION_S)}
        return Run(report["seconds"], report["pulses"], report["raw_start"], report["raw"]), report

    def _start(self, way: str, seconds: float) -> None:
        self.cool()
        self._tracker.motor(self._name, f"{way} {seconds:.1f}")

    def _watch(self, for_s: float | None = None) -> Record:
        with self._dialogue.progress() as show:
            while (report := self._tracker.motor(self._name))["running"]:
                if for_s is not None and report["seconds"] >= for_s:
                    break
                show(f"Running: {report['seconds']:.0f} s{self._reading(report)}")
                self._tracker.link.listen(_LOOK_S)
        if report["ended"] == "wind":
            raise SuntrackError("the tracker has stowed for wind: try again when it is calm")
        if report["ended"] == "order":
            raise SuntrackError("another command has taken the motor over: start again")
        if report["ended"] == "feedback":
            raise SuntrackError(
                f"the {self._name} motor's {self._feedback} gives no reading: check its wiring"
            )
        return report

    def _reading(self, report: Record) -> str:
        if report["pulses"] is not None:
            return f", {report['pulses']} pulses"
        return f", {report['raw']:.2f} V" if self._feedback == "potentiometer" and report["raw"] else ""
