"""A tracker taken over for a while, and given back as it was."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Self

from suntrack.board.link import Link, Refused, settings_in
from suntrack.board.stream import Record
from suntrack.errors import SuntrackError
from suntrack.settings_schema import SCHEMA
from suntrack.terminal import warn
from suntrack_firmware.aiming.axis import Axis
from suntrack_firmware.settings.motor import motor_names

_LONGEST_MOVE_S = 1500  # two servos, end to end, at the slowest speed
_MOST_STROKES = 4  # for a motor that homes first, and is slower than its settings
_ASK_AGAIN_S = 10  # a move ends in a record, and asking more often holds an emulated board's move up


class Borrowed:
    """A context manager. On leaving, settings that were not saved and the mode are put back."""

    def __init__(self, link: Link) -> None:
        self.link = link
        reply = link.request("get")
        self.settings = settings_in(reply)
        self.before = dict(self.settings)
        self.calibrated: list[str] = list(reply.get("calibrated") or [])
        self._boot = reply["boot"]
        self._found = self.request("status")
        if self._found.get("state") == "wind":
            raise SuntrackError("the tracker is stowed for wind: try again when it is calm")
        self._found_pose = {name: self._found.get(name) or 0.0 for name in ("pan", "tilt")}
        self._motors = motor_names(self.settings)
        self.target: dict[str, float] = dict(self._found_pose)
        self.measured: set[str] = set()  # the keys that have been set
        self._undo: list[tuple[str, Any]] = []
        self._moved = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self._give_back()
        except SuntrackError as error:
            warn(
                f"could not put the tracker back as it was ({error}). Once it answers, run "
                "`suntrack send resume`, and `suntrack send reboot` to drop what was not saved"
            )

    def request(self, command: str) -> Record:
        reply = self.link.request(command)
        if reply["boot"] != self._boot:
            # The reset has undone every change but one that this very command made.
            self._boot = reply["boot"]
            self._undo = [step for step in self._undo if command.startswith(f"set {step[0]} ")][:1]
            raise SuntrackError(
                "the board has reset, as it does when a servo or a motor stalls or shares its power: "
                "give them a supply of their own, and start again"
            )
        return reply

    def set(self, key: str, value: float | bool | None) -> None:
        self._undo.append((key, self.settings[key]))  # first, since Ctrl-C may come before the reply
        try:
            self.settings |= self.request(f"set {key} {_typed(value)}")["settings"]
        except Refused:
            self._undo.pop()
            raise
        self.measured.add(key)

    def set_all(self, values: Mapping[str, Any]) -> None:
        """In whatever order the board accepts, since it checks each against the rest."""
        waiting = dict(values)
        while waiting:
            refusals = {}
            for key, value in waiting.items():
                try:
                    self.set(key, value)
                except Refused as error:
                    refusals[key] = error
            if len(refusals) == len(waiting):
                raise next(iter(refusals.values()))
            waiting = {key: waiting[key] for key in refusals}

    @contextmanager
    def meanwhile(self, values: Mapping[str, Any]) -> Iterator[None]:
        """Settings that are no part of the result. After an error they are put back with the rest."""
        self.set_all(values)
        yield
        self.set_all({key: self.before[key] for key in values})
        self.measured -= values.keys()

    def save(self) -> None:
        self.request("save")
        self._undo.clear()

    def move(self, **angles: float) -> None:
        """Start toward these angles, or as near as the limits allow. The other axis stays."""
        pan, tilt = (
            Axis(self.settings, name).clamp((self.target | angles)[name]) for name in ("pan", "tilt")
        )
        self._go(f"move {pan:.3f} {tilt:.3f}")

    def motor(self, name: str, order: str = "") -> Record:
        """Run a motor by hand, or stop it. With no order, only ask how it is getting on."""
        self._moved = self._moved or bool(order)
        return self.request(f"motor {name} {order}".strip())

    def hold_motors(self) -> None:
        """They stay still until the next move, or the next setting."""
        for name in self._motors:
            self.motor(name, "stop")

    def jog(self, axis: str, degrees: float) -> bool:
        """Returns whether it stopped at a limit."""
        return bool(self._go(f"jog {axis} {degrees:.3f}").get("limited"))

    def _go(self, command: str) -> Record:
        self._moved = True
        reply = self.request(command)
        self.target = {"pan": reply["pan"], "tilt": reply["tilt"]}
        return reply

    def at_rest(self) -> Record:
        """The status, once the axes have arrived."""
        strokes_s = sum(self.settings[f"{name}.stroke_s"] for name in self._motors)
        deadline = self.link.clock() + _LONGEST_MOVE_S + _MOST_STROKES * strokes_s
        while (status := self.request("status")).get("moving"):
            if self.link.clock() > deadline:
                raise SuntrackError("the tracker does not come to rest: see `suntrack send status`")
            self.link.listen(_ASK_AGAIN_S)
        if status.get("state") == "wind":
            raise SuntrackError("the tracker has stowed for wind: try again when it is calm")
        return status

    def _give_back(self) -> None:
        if self._moved:
            for name in self._motors:
                self.link.request(f"motor {name} stop")
            self._centre()
        # In reverse, so that every step passes the validator as it did on the way.
        for key, value in reversed(self._undo):
            self._put_back(key, value)
        if not self._moved:
            return
        mode = self._found.get("mode")
        if mode == "manual":
            pan, tilt = (Axis(self.before, name).clamp(angle) for name, angle in self._found_pose.items())
            self.link.request(f"move {pan:.3f} {tilt:.3f}")
        self.link.request("resume" if mode == self.settings["tracking.mode"] else f"mode {mode}")

    def _put_back(self, key: str, value: float | bool | None) -> None:
        """Without leaving it marked as calibration, if it was not."""
        if key in self.calibrated:
            self.link.request(f"set {key} {_typed(value)}")
        elif value == SCHEMA[key][0]:
            self.link.request(f"set {key} auto")
        else:
            try:
                self.link.request(f"set {key} {_typed(value)} assumed")
            except Refused:  # older firmware lacks the word
                self.link.request(f"set {key} {_typed(value)}")

    def _centre(self) -> None:
        """A servo's pulse outside its old end points would be pulled inside them at full speed."""
        servos = {key.partition(".")[0] for key, _ in self._undo} & self.target.keys() - {*self._motors}
        try:
            for axis in servos:
                self.jog(axis, self.settings[f"{axis}.center"] - self.target[axis])
            if servos:
                self.at_rest()
        except SuntrackError:
            if not self.link.ready:
                raise


def _typed(value: float | bool | None) -> str:
    return "auto" if value is None else str(value).lower()
