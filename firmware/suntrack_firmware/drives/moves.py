"""A motor's moves, as generators. Each yields the way to drive for one pass: 1, -1 or 0."""

from ..settings.linkage import geometry
from .feedback.gauge import LOST, within_stroke

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Iterator
    from typing import Any

    from ..aiming.axis import Axis
    from ..hardware.bridge import Bridge
    from .bookmark import Bookmark
    from .feedback.gauge import Gauge

_NEAR_ENOUGH, _WORTH_CORRECTING, _CORRECTIONS = 0.2, 0.4, 3  # degrees, and a count
_MOST_DOUBT_IN_A_STOW, _WORTH_HOMING, _NEAR_AN_END = 7, 1.5, 3  # degrees
_END_ZONE, _UNSCALED_END_ZONE = 0.04, 0.07  # a stall this near to an end is the end switch
_MOST_SWAY = 5  # degrees
_FAIRLY_SURE = 0.1
_WHOLE_STROKE = 1.1
_CRAWL, _CRAWL_MS = 2, 5000  # a move that takes twice its time, and then some, has failed
_LEAST_COAST_MS, _MOST_COAST_MS, _MOST_LEAD = -300, 800, 0.85
_SHORTEST_LESSON = 1.2  # degrees: a shorter move is too slow to learn the coast from


class Trouble(Exception):
    """Its argument is "jam", "swapped" or "runaway"."""


class Moves:
    """`goal` may change while it homes. `urgent` is whether it is a stow."""

    def __init__(self, bridge: "Bridge", bookmark: "Bookmark") -> None:
        self._bridge, self._bookmark = bridge, bookmark
        self.goal = self.degree = 0.0  # what a degree at the goal is, as a share of the stroke
        self.urgent = self.homing = False
        self.home_due = True
        self.blocked_way = 0  # where it last stalled

    def configure(self, axis: "Axis", settings: "dict[str, Any]") -> None:
        self.geometry = geometry(settings, axis.name)
        forward_s = settings[axis.name + ".stroke_s"]
        self.stroke_ms = {
            1: 1000 * forward_s,
            -1: 1000 * (settings[axis.name + ".reverse_stroke_s"] or forward_s),
        }
        self._past_limits = [abs(axis.clamp(a) - a) > 1 for a in map(self.geometry.angle, (0, 1))]

    def aim(self, angle: float) -> None:
        position = self.geometry.position
        self.goal, self.degree = (
            within_stroke(position(angle)),
            abs(position(angle + 0.5) - position(angle - 0.5)),
        )

    def slack(self, gauge: "Gauge") -> float:
        """An error that is not worth another start."""
        return max(_WORTH_CORRECTING * self.degree, 1.5 * gauge.resolution) + gauge.sway / 5

    def confirms(self, gauge: "Gauge") -> bool:
        """A sensor that reads the goal is right, moved or not. At an end it may be reading its own supply."""
        return abs(self.goal - gauge.position) <= self.slack(gauge) and _END_ZONE < self.goal < 1 - _END_ZONE

    def wants_home(self, gauge: "Gauge") -> bool:
        if not gauge.HOMES or self.urgent:
            return gauge.HOMES and gauge.doubt > _MOST_DOUBT_IN_A_STOW * self.degree
        detour = abs(self._home_end(gauge) - self.goal) / self.degree
        doubt = (gauge.doubt + gauge.DRIFT * abs(self.goal - gauge.position)) / self.degree
        gain = doubt - gauge.DRIFT * detour
        return self.home_due or (gain > _WORTH_HOMING and (doubt > gauge.MOST_DOUBT or detour < _NEAR_AN_END))

    def stow_by_time(self, timed: "Gauge") -> "Iterator[int]":
        """The shortest way that gets there."""
        yield from settle(timed)
        if timed.doubt > _MOST_DOUBT_IN_A_STOW * self.degree:
            yield from self._home(timed, False)
        if abs(self.goal - timed.position) > self.slack(timed):
            yield from self._seek(timed)

    def reach_goal(self, gauge: "Gauge", night: bool) -> "Iterator[int]":
        yield 0  # the order's events are written first, with the motor off
        while not (gauge.settled or self._cannot_wait(gauge)):
            yield 0
        if self.wants_home(gauge):
            yield from self._home(gauge, night)
        slack = max(_NEAR_ENOUGH * self.degree, gauge.resolution)
        for _ in range(1 + _CORRECTIONS):
            if abs(self.goal - gauge.position) <= slack or (yield from self._seek(gauge)):
                return
            slack = self.slack(gauge)

    def _cannot_wait(self, gauge: "Gauge") -> bool:
        """A stow starts on a first reading, unless sway might be all that is wrong."""
        far = abs(self.goal - gauge.position) > _MOST_SWAY * self.degree
        return self.urgent and (gauge.HOMES or (far and not gauge.doubt))

    def _seek(self, gauge: "Gauge") -> "Generator[int, None, bool]":
        """Returns whether an end switch stopped it."""
        goal = self.goal
        way, distance = 1 if goal > gauge.position else -1, abs(goal - gauge.position)
        lead = min(gauge.coast_ms * gauge.speed, _MOST_LEAD * distance)
        yield from self._run(gauge, way, goal, lambda: (goal - gauge.position) * way <= lead)
        if gauge.stalled:
            self._meet_end(gauge, way, _END_ZONE if gauge.HOMES else _UNSCALED_END_ZONE)
            yield from settle(gauge)
            return True
        stopped_at = gauge.position
        yield from settle(gauge)
        if not gauge.DRIFT and distance > _SHORTEST_LESSON * self.degree:
            coast_ms = (gauge.position - stopped_at) * way / gauge.speed
            gauge.coast_ms += (min(_MOST_COAST_MS, max(_LEAST_COAST_MS, coast_ms)) - gauge.coast_ms) / 3
        return False

    def _home(self, gauge: "Gauge", night: bool) -> "Iterator[int]":
        """By time alone, the night's run is a whole stroke, which undoes even what it cannot know of."""
        end, began_ms, doubt, raw = self._home_end(gauge), self._bridge.on_ms, gauge.doubt, gauge.raw
        way, self.homing = 2 * end - 1, True
        yield from self._run(gauge, way, end, lambda: False)
        while night and gauge.DRIFT and self._bridge.on_ms - began_ms < _WHOLE_STROKE * self.stroke_ms[way]:
            yield way
        self._meet_end(gauge, way, _END_ZONE)
        yield from settle(gauge)
        if raw is not None and (raw == gauge.raw or doubt > _FAIRLY_SURE):
            # A jam or a dead sensor is as quiet as an end switch, but only the switch lets it back out.
            gauge.doubt, clear = LOST, 3 * gauge.resolution
            yield from self._run(gauge, -way, end, lambda: abs(end - gauge.position) > clear)
            if gauge.stalled:
                raise Trouble("jam")
            yield from settle(gauge)
            gauge.doubt = 0.0
        self.homing = self.home_due = False
        self.blocked_way = 0

    def _home_end(self, gauge: "Gauge") -> int:
        """One within the limits if it can, then one away from a jam, then the nearer."""
        costs = [
            (
                self._past_limits[end],
                self.blocked_way == 2 * end - 1,
                abs(end - gauge.position) + 2 * abs(end - self.goal),
            )
            for end in (0, 1)
        ]
        return int(costs[1] < costs[0])

    def _run(self, gauge: "Gauge", way: int, toward: float, done: "Callable[[], bool]") -> "Iterator[int]":
        """Until it is done, or has stalled."""
        while gauge.coasting and gauge.way != way:
            yield 0
        if gauge.HOMES:
            gauge.restart()
            self._bookmark.before_move(gauge, toward, self.degree)
        most = min(1, abs(toward - gauge.position) + gauge.doubt + _END_ZONE)
        until_ms = self._bridge.on_ms + _CRAWL * most * self.stroke_ms[way] + _CRAWL_MS
        while True:
            yield way
            if done() or (gauge.stalled and gauge.way == way):
                return
            if self._bridge.on_ms > until_ms and not gauge.DRIFT:
                self.blocked_way = way
                raise Trouble("runaway" if self.homing and gauge.position in (0, 1) else "jam")

    def _meet_end(self, gauge: "Gauge", way: int, zone: float) -> None:
        end = max(0, way)
        if gauge.backward or (end - gauge.position) * way > gauge.doubt + zone:
            self.blocked_way = way
            raise Trouble("swapped" if gauge.backward else "jam")
        gauge.restart()
        if gauge.HOMES:
            gauge.place(end, 0.0)


def settle(gauge: "Gauge") -> "Iterator[int]":
    yield 0
    while not gauge.settled:
        yield 0
