"""Finding one servo's direction, end points, travel and zero."""

from typing import Any

from suntrack.board.link import Refused
from suntrack.calibration.borrowed import Borrowed
from suntrack.calibration.dialogue import Dialogue
from suntrack.calibration.wording import at_zero, way
from suntrack.errors import SuntrackError
from suntrack.terminal import say
from suntrack_firmware.aiming.axis import Axis
from suntrack_firmware.settings import SCHEMA
from suntrack_firmware.settings.axes import reach

KEYS = ("reversed", "min_us", "max_us", "travel", "center")

_TEST_TURN = 20
_FIRST_SHARE = 0.7  # of the way to an end not yet measured: some servos stop well short of 500 to 2400 us
_MIN_SPAN_US = 100


class ServoWalk:
    """Leaves what it finds set on the board, but not saved."""

    def __init__(self, tracker: Borrowed, dialogue: Dialogue, name: str) -> None:
        self._tracker, self._dialogue, self._name = tracker, dialogue, name
        self._remark = ""

    def run(self) -> None:
        say()
        say(f"{self._name.capitalize()}, 1 of 4: direction. Watch the panel.")
        self._direction()
        before = self._axis
        ends_us = [self._end(side) for side in (-1, 1)]
        self._rest()
        self._travel(before, min(ends_us), max(ends_us))
        self._zero()
        self._rest()

    @property
    def _axis(self) -> Axis:
        return Axis(self._tracker.settings, self._name)

    @property
    def _angle(self) -> float:
        return self._tracker.target[self._name]

    def _get(self, key: str) -> Any:
        return self._tracker.settings[f"{self._name}.{key}"]

    def _set(self, key: str, value: float | bool) -> None:
        self._tracker.set(f"{self._name}.{key}", value)

    def _move(self, angle: float) -> None:
        self._tracker.move(**{self._name: self._axis.clamp(angle)})

    def _rest(self) -> None:
        """At the middle of its travel, a new direction or new end points hardly move the servo."""
        self._move(self._get("center"))
        self._tracker.at_rest()

    def _position(self) -> str:
        return f"{self._name} {self._angle:.1f}°, {self._axis.pulse_us(self._angle):.0f} µs{self._remark}"

    def _direction(self) -> None:
        other = "tilt" if self._name == "pan" else "pan"
        self._tracker.move(**{other: Axis(self._tracker.settings, other).clamp(0)})
        self._rest()
        side = 1 if self._axis.high - self._angle >= min(_TEST_TURN, self._angle - self._axis.low) else -1
        if not self._dialogue.confirm("Ready for a small turn?", True):
            raise KeyboardInterrupt
        self._move(self._angle + side * _TEST_TURN)
        self._tracker.at_rest()
        right = self._dialogue.confirm(f"Did it {way(self._tracker.settings, self._name, side)}?")
        self._rest()
        self._set("reversed", self._get("reversed") == right)

    def _end(self, side: int) -> int:
        """The pulse at which the user stops."""
        axis, middle = self._axis, self._axis.clamp(self._get("center"))
        measured = f"{self._name}.{self._end_key(side)}" in self._tracker.calibrated
        step, end, verb = (2, "low", "Lower") if side < 0 else (3, "high", "Raise")
        say(
            f"{self._name.capitalize()}, {step} of 4: the {end} end. {verb} the angle until the servo stops "
            "or buzzes, then go back until it is quiet. Note where it points."
        )
        self._move(
            middle + ((axis.high if side > 0 else axis.low) - middle) * (1 if measured else _FIRST_SHARE)
        )
        self._tracker.at_rest()
        for _, degrees in self._dialogue.nudges([self._name], self._position):
            self._remark = ""
            wanted = self._angle + degrees
            if (wanted - self._axis.clamp(wanted)) * side > 0:
                self._stretch(side, wanted)
                wanted = self._axis.high if side > 0 else self._axis.low
            self._move(wanted)
        self._remark = ""
        return round(self._axis.pulse_us(self._angle))

    def _end_key(self, side: int) -> str:
        return "max_us" if (side > 0) != self._get("reversed") else "min_us"

    def _stretch(self, side: int, wanted: float) -> None:
        """Move the end point outward, so that the axis's last angle gives the pulse that `wanted` would."""
        axis, key = self._axis, self._end_key(side)
        limit, limit_key = (axis.high, "max") if side > 0 else (axis.low, "min")
        if self._get(limit_key) == limit:
            self._remark = f", at the limit {self._name}.{limit_key}"
            return
        far = reach(self._tracker.settings, self._name)[side < 0]
        far_us = self._get(self._end_key(-side))
        pulse_us = round(far_us + (self._get(key) - far_us) * (wanted - far) / (limit - far))
        shortest, longest = SCHEMA[f"{self._name}.{key}"][2:]
        self._set(key, max(shortest, min(longest, pulse_us)))
        if not shortest < pulse_us < longest:
            self._remark = ", as far as a pulse may go"

    def _travel(self, before: Axis, min_us: int, max_us: int) -> None:
        if max_us - min_us < _MIN_SPAN_US:
            raise SuntrackError(f"the two ends of {self._name} are almost the same: start again")
        ends, gear = (before.angle(min_us), before.angle(max_us)), self._get("gear_ratio")
        least, most = SCHEMA[f"{self._name}.travel"][2:]
        swept = self._dialogue.number(
            "How many degrees did the panel turn from end to end?",
            round(abs(ends[1] - ends[0]), 1),
            least / gear,
            most / gear,
        )
        for key, value in (("min_us", min_us), ("max_us", max_us), ("travel", round(swept * gear, 2))):
            self._set(key, value)
        self._set("center", round(sum(ends) / 2, 2))

    def _zero(self) -> None:
        axis, title = self._axis, f"{self._name.capitalize()}, 4 of 4: zero."
        if axis.clamp(0) != 0:
            say(f"{title} Its limits keep it from there, so zero stays as it was.")
            return
        say(f"{title} Turn it until {at_zero(self._tracker.settings, self._name)}.")
        self._move(0)
        self._tracker.at_rest()
        for _, degrees in self._dialogue.nudges([self._name], self._position):
            self._remark = ", at its limit" if self._tracker.jog(self._name, degrees) else ""
        center = round(self._get("center") - self._angle, 2)
        self._rest()
        try:
            self._set("center", center)
        except Refused as error:
            raise SuntrackError(
                f"{error}. Refit the servo's horn nearer its middle, and start again"
            ) from None
