"""A DC motor on one axis: when it moves, what it steers by, and what it does about a fault."""

from ..safety.duty import DutyLimit
from ..safety.retries import Retries
from ..settings.motor import SCALE
from .bookmark import Bookmark
from .drive import URGENT, Drive
from .feedback.gauge import LOST
from .feedback.timed import Timed
from .moves import Moves, Trouble
from .stroke import Stroke

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ..aiming.axis import Axis
    from ..hardware.bridge import Bridge
    from ..store.checkpoint import Checkpoint
    from .feedback.gauge import Gauge

_MOST_DOUBT_MEASURED, _MOST_DOUBT_KEPT = 0.02, 0.05
_BETWEEN_CORRECTIONS_MS = 60000


class Motor(Drive):
    """With no sensor it goes by time. With one it still keeps time, to stow by if the sensor dies."""

    def __init__(self, name: str, bridge: "Bridge", sensor: "Gauge | None", checkpoint: "Checkpoint") -> None:
        super().__init__()
        self._name, self._bridge, self._timed = name, bridge, Timed()
        self._sensor = self._gauge = sensor or self._timed  # the gauge is what it steers by
        self._bookmark = Bookmark(checkpoint, name)
        self._moves = Moves(bridge, self._bookmark)
        self._retries = Retries()
        self.duty = DutyLimit()
        self.stroke = Stroke(self._sensor, bridge)
        self._job: Iterator[int] | None = None
        self._order: tuple[float, str] | None = None
        self._calibration: list[Any] = []
        self._trouble: str | None = None  # the latest; `fault` keeps the name of the first
        self._proved = self._by_hand = False
        self._worked_today = self.untried = True
        self._rested_at, self._rested_ms, self._on_ms = 0.0, 0, 0
        if self._sensor.HOMES:
            for gauge in (self._sensor, self._timed):
                gauge.place(*self._bookmark.recall())

    def configure(self, axis: "Axis", settings: "dict[str, Any]") -> None:
        name, self._stow = self._name, axis.stow
        for gauge in (self._sensor, self._timed):
            gauge.configure(settings, name)
        self._moves.configure(axis, settings)
        self.duty.share = settings[name + ".duty"]
        self._bookmark.exact = not self.duty.allows(self._moves.stroke_ms[1])
        calibration = [settings[name + "." + key] for key in SCALE]
        if not self._calibration:
            self._moves.home_due = (
                not (self._bookmark.exact and self._bookmark.resting) or self._sensor.doubt > _MOST_DOUBT_KEPT
            )
            self._sensor.wake()
        elif calibration != self._calibration:
            self._bridge.run(0)
            self._cancel("order")
            for gauge in (self._sensor, self._timed):
                gauge.place(0.5, LOST)
            self.retry()
        self._calibration, self._order = calibration, None
        self._bridge.swapped = settings[name + ".swap_wires"]
        self._tell()

    def go(self, angle: float, state: str) -> None:
        moves, urgent = self._moves, state in URGENT
        if (angle, state) == self._order and not self._by_hand:
            return
        self._order, self._by_hand = (angle, state), False
        if state == "parked" and self._worked_today:
            moves.home_due = True
        if not urgent:
            self._worked_today = state != "parked"
        newly_urgent, moves.urgent = urgent > moves.urgent, urgent
        if newly_urgent or self.stroke.running or not (moves.homing or self._retries.waiting):
            self._cancel("wind" if state == "wind" else "order")
        if self._retries.waiting and newly_urgent:
            self._try_again()
        elif not self._retries.waiting:
            self._start()
        self._tell()

    def update(self, elapsed_ms: int, its_turn: bool) -> None:
        self._sense(elapsed_ms)
        way = 0
        if not self.stroke.running:
            self._watch(elapsed_ms)
        if self._job and its_turn and self._may_run():
            try:
                way = next(self._job)
            except StopIteration:
                self._finish()
            except Trouble as trouble:
                self._fail(trouble.args[0])
        if way and self.untried:
            way, self.untried = 0, False
        self._bridge.run(way)
        self._tell()

    def retry(self) -> None:
        if self.fault:
            self._try_again()
        self.fault, self._retries.failures = None, 0

    def release(self) -> None:
        self._bridge.release()

    @property
    def stowing(self) -> bool:
        return self._moves.urgent

    def hold(self) -> None:
        """Stay put until the next `go`."""
        self._cancel("order")
        self._by_hand = True

    def run_to_end(self, way: int, seconds: float) -> None:
        """For `calibrate`. It then holds."""
        self.hold()
        if self._sensor.HOMES:
            self._bookmark.store(0, 1, self._sensor.doubt)
        self.stroke = Stroke(self._sensor, self._bridge)
        self.stroke.running = self._moves.home_due = True
        self._job = self.stroke.run(way, 1000 * seconds)
        self._tell()

    def _sense(self, elapsed_ms: int) -> None:
        bridge, sensor, timed = self._bridge, self._sensor, self._timed
        run_ms = bridge.take_run_ms()
        travel = run_ms / self._moves.stroke_ms[1 if run_ms > 0 else -1]
        self.duty.update(elapsed_ms, bridge.on_ms - self._on_ms)
        self._on_ms = bridge.on_ms
        timed.update(elapsed_ms, bridge.way, travel)
        if sensor is not timed:
            sensor.update(elapsed_ms, bridge.way, travel)
            if sensor.progressed and sensor is self._gauge:
                self._proved = True
                if sensor.doubt <= timed.doubt:
                    timed.place(sensor.position, sensor.doubt)

    def _watch(self, elapsed_ms: int) -> None:
        sensor, moves = self._sensor, self._moves
        if self._retries.due(elapsed_ms):
            self._try_again()
        elif self._retries.waiting:
            if self._trouble == "feedback" and not sensor.trouble:  # it has come back by itself
                self._try_again()
                self._proved = True
        elif sensor.trouble:
            self._fail(sensor.trouble)
        elif self._order and not (self._job or self._by_hand):
            self._rested_ms += elapsed_ms
            if self._rested_ms >= _BETWEEN_CORRECTIONS_MS and sensor.settled:
                self._rested_ms = 0
                slipped = abs(sensor.position - self._rested_at) > 2 * moves.slack(sensor)
                if slipped or (sensor.doubt and not sensor.DRIFT and moves.wants_home(sensor)):
                    self._start()

    def _may_run(self) -> bool:
        """A stow, or a run by hand that has begun, goes past the duty limit."""
        return not self.duty.resting or self._moves.urgent or self.stroke.running

    def _start(self) -> None:
        if self._order:
            self._moves.aim(self._order[0])
            self._job = self._job or self._moves.reach_goal(self._gauge, self._order[1] == "parked")

    def _cancel(self, why: str) -> None:
        if self.stroke.running:
            self.stroke.running, self.stroke.ended = False, why
            self._end_run_by_hand()
        self._job, self._moves.homing = None, False

    def _finish(self) -> None:
        gauge, self._job = self._gauge, None
        self._rested_at, self._rested_ms = gauge.position, 0
        if self._by_hand:
            self._end_run_by_hand()
        elif not self._retries.waiting and (self._proved or gauge.lively):
            self.fault = None
        if not (gauge.HOMES or self.fault or self._by_hand) and self._moves.confirms(gauge):
            self._timed.place(gauge.position, gauge.doubt)
        if self._sensor.HOMES and self._order:
            self._bookmark.at_rest(gauge, self._moves.degree, self._order[1] != "tracking")

    def _end_run_by_hand(self) -> None:
        self._sensor.restart()
        if not self._sensor.HOMES:
            self._sensor.place(0.5, LOST)

    def _fail(self, trouble: str) -> None:
        """It stops. If the sensor may be to blame it goes on by time, but only ever to stow."""
        self._bridge.run(0)
        self._cancel("feedback")
        self._trouble, self.fault = trouble, self.fault or self._name + "_" + trouble
        self._retries.failed()
        moves = self._moves
        stays_dead = self.fault.endswith("feedback") and self._retries.failures > 1 and not self._by_hand
        may_be_sensor = trouble == "feedback" or (trouble == "jam" and not self._sensor.lively)
        if may_be_sensor and (moves.urgent or stays_dead):
            self._gauge = self._timed
            moves.aim(self._stow)
            self._job = moves.stow_by_time(self._timed)

    def _try_again(self) -> None:
        sensor, timed = self._sensor, self._timed
        self._cancel("order")
        self._retries.stop_waiting()
        self._gauge, self._trouble, self._proved = sensor, None, False
        sensor.restart()
        # Whether it moved while the sensor was quiet, only homing can tell.
        sensor.place(sensor.position, max(sensor.doubt, abs(timed.position - sensor.position) + timed.doubt))
        self._moves.home_due = True
        if not self._by_hand:
            self._start()

    def _tell(self) -> None:
        sensor = self._sensor
        gauge = self._timed if self._trouble == "feedback" else self._gauge
        self.angle = self._moves.geometry.angle(gauge.position)
        working = sensor.lively or not (self.fault or sensor.trouble)
        known = gauge is not self._timed and working and gauge.doubt < _MOST_DOUBT_MEASURED
        self.reading = self.angle if known and sensor.raw is not None else None
        self.busy = self._job is not None and self._may_run()
        self.watching = sensor.watching
