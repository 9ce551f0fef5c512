"""One run to an end switch, measured for `calibrate`. It trusts no scale, since it is there to find them."""

from ..hardware.ticks import ticks_diff, ticks_ms
from .feedback.look import Look

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator
    from typing import Any

    from ..hardware.bridge import Bridge
    from .feedback.gauge import Gauge

_LOOK_MS, _SMOOTH_MS, _DEAD_MS = 3000, 300, 1000
_PATIENCE_MS, _PATIENCE = 3000, 0.03  # at least, and as a share of the stroke's time


class Stroke:
    """Set `ended` to stop it."""

    def __init__(self, sensor: "Gauge", bridge: "Bridge") -> None:
        self._sensor, self._bridge = sensor, bridge
        self.running = False
        self.ended: str | None = None
        self._ms = self._moved_ms = self._furthest = 0.0
        self._step_before = 0.0, 0.0
        self._start: float | None = None
        self._end: float | None = None

    def report(self) -> "dict[str, Any]":
        counts, raw = self._sensor.HOMES, self._sensor.raw if self._end is None else self._end
        return {
            "running": self.running,
            "ended": None if self.running else self.ended,
            "seconds": round(self._ms / 1000, 2),
            "pulses": round(raw - self._start)
            if counts and raw is not None and self._start is not None
            else None,
            "raw_start": self._start and round(self._start, 4),
            "raw": raw and round(raw, 4),
        }

    def run(self, way: int, most_ms: float) -> "Iterator[int]":
        while self._sensor.coasting:
            yield 0
        self._start = yield from self._measure()
        yield from self._drive(way, most_ms)
        yield 0
        while self._sensor.coasting:
            yield 0
        self._end = yield from self._measure()
        if self.ended == "end" and self._start is not None and self._end is not None:
            # By its pace up to the last step but one, since noise may have made the last.
            moved_ms, moved = self._step_before
            self._ms = moved_ms * abs(self._end - self._start) / (moved or 1)
        self.running = False

    def _drive(self, way: int, most_ms: float) -> "Iterator[int]":
        sensor, began_ms, start = self._sensor, self._bridge.on_ms, self._start
        smooth, heard_ms, lag_ms = start or 0.0, 0.0, 0 if sensor.HOMES else _SMOOTH_MS
        patience_ms = max(_PATIENCE_MS, _PATIENCE / sensor.speed)
        if start is None and not sensor.HOMES:
            self.ended = "feedback"
        while not self.ended:
            yield way
            step_ms, self._ms = self._bridge.on_ms - began_ms - self._ms, self._bridge.on_ms - began_ms
            if start is not None and sensor.raw is not None:
                smooth += (sensor.raw - smooth) * min(1, step_ms / lag_ms if lag_ms else 1)
                heard_ms = self._ms
                if abs(smooth - start) >= self._furthest + sensor.raw_step:
                    self._step_before = self._moved_ms, self._furthest
                    self._furthest, self._moved_ms = abs(smooth - start), max(0, self._ms - lag_ms)
            if self._ms >= most_ms:
                self.ended = "time"
            elif start is not None and self._ms - heard_ms > _DEAD_MS:
                self.ended = "feedback"
            elif start is not None and self._ms - self._moved_ms > patience_ms:
                self.ended = "end"

    def _measure(self) -> "Generator[int, None, float | None]":
        sensor, look, then, missed_ms = self._sensor, Look(_LOOK_MS), ticks_ms(), 0
        while not sensor.HOMES and missed_ms < _DEAD_MS:
            yield 0
            step_ms, then = ticks_diff(ticks_ms(), then), ticks_ms()
            if sensor.raw is None:
                missed_ms += step_ms
            elif look.add(sensor.raw, step_ms):
                return look.mean
        return sensor.raw
