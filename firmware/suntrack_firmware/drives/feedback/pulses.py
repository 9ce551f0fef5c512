"""Position by counting a reed's or a Hall sensor's pulses, which do not say which way."""

import time

from .gauge import LOST, Gauge, within_stroke
from .timed import Timed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ...hardware.bridge import Bridge
    from ...hardware.pulse_counter import PulseCounter

_LONGEST_QUIET_US = 2000
_STALL_MS, _STALL_EDGES = 1200, 5
_LONGEST_COAST_MS, _STILL_MS, _NEVER_STILL_MS = 1500, 400, 5000
_FASTEST, _SLOWEST, _EVIDENCE_MS = 3, 0.25, 1200  # against the motor's own speed
_DOUBT_PER_START = 0.02  # edges: so it homes now and then, even where the sun never sets
_MOST_STRAY, _STRAY_EVERY_MS = 0.04, 3600000
_PAUSE_STEP_MS, _PAUSE_STILL_MS, _LONGEST_PAUSE_MS = 20, 100, 600
_BETWEEN_PAUSES_MS, _SHORTEST_WRITE_MS = 400, 40


class Pulses(Gauge):
    """`raw` is the number of pulses so far."""

    def __init__(self, counter: "PulseCounter") -> None:
        super().__init__()
        self._counter = counter
        self.raw, self.raw_step = 0.0, 0.5
        self._edges = self._held = 0  # in all, and those that `pause` took
        self._quiet_ms = _STILL_MS
        self._unseen = self._too_fast = self._unbidden = self._stray = 0.0
        self._stray_ms = self._next_pause_ms = 0
        self._paused = self._deaf = False

    @property
    def settled(self) -> bool:
        return not self.coasting and (self._quiet_ms >= _STILL_MS or self.off_ms > _NEVER_STILL_MS)

    def configure(self, settings: "dict[str, Any]", name: str) -> None:
        super().configure(settings, name)
        self.resolution = 0.5 / settings[name + ".pulses_per_stroke"]
        self._counter.quiet_us = min(_LONGEST_QUIET_US, round(250 * self.resolution / self.speed))

    def restart(self) -> None:
        super().restart()
        self._unseen = self._too_fast = self._unbidden = 0.0

    def pause(self, bridge: "Bridge", hurry: bool) -> None:
        """Stop, and wait out the coast, since interrupts are about to be held off.

        One late edge is safe: the chip latches it. The next pass starts the motor again. In a hurry,
        one pause after another must not hold it still, so it runs on and makes up the count by time.
        """
        if not bridge.way and (self._paused or self.settled or self.off_ms >= _LONGEST_COAST_MS):
            return
        too_soon, self._next_pause_ms = bridge.on_ms < self._next_pause_ms, bridge.on_ms + _BETWEEN_PAUSES_MS
        if hurry and bridge.way and too_soon:
            self._deaf = True
            return
        bridge.run(0)
        self._paused, still_ms = True, 0
        for _ in range(_LONGEST_PAUSE_MS // _PAUSE_STEP_MS):
            time.sleep(_PAUSE_STEP_MS / 1000)
            edges = self._counter.take()
            self._held += edges
            still_ms = 0 if edges else still_ms + _PAUSE_STEP_MS
            if still_ms >= _PAUSE_STILL_MS:
                return

    def _sense(self, elapsed_ms: int, way: int, travel: float) -> None:
        edges, self._held = self._held + self._counter.take(), 0
        self._paused = self._paused and not way
        seen, full_speed = edges * self.resolution, self.speed * elapsed_ms
        if self._deaf and elapsed_ms >= _SHORTEST_WRITE_MS:
            seen = max(seen, abs(travel))
            self.doubt += Timed.DRIFT * seen
        self._deaf = False
        self._edges += edges
        self.raw = self._edges / 2
        self._quiet_ms = 0 if edges else min(_STILL_MS, self._quiet_ms + elapsed_ms)
        evidence = max(_EVIDENCE_MS * self.speed, _STALL_EDGES * self.resolution)
        self._too_fast = max(0.0, self._too_fast + seen - _FASTEST * full_speed)
        if self._too_fast > evidence:
            self.trouble, self.doubt, self._too_fast = "feedback", LOST, evidence
        elif way or travel or self.off_ms < _LONGEST_COAST_MS:
            self.position = within_stroke(self.position + self.way * seen)
            self.doubt += _DOUBT_PER_START * self.resolution * bool(way and self.off_ms)
            self.progressed = edges > 0
            self._unseen = max(0.0, self._unseen + abs(travel) - seen / _SLOWEST)
            self.stalled = self._unseen > max(_STALL_MS * self.speed, _STALL_EDGES * self.resolution)
        else:
            self._unbidden = max(0.0, self._unbidden + seen - _SLOWEST * full_speed)
            if self._unbidden > evidence:
                self.trouble, self.doubt, self._unbidden = "runaway", LOST, evidence
            self._note_strays(elapsed_ms, seen)

    def _note_strays(self, elapsed_ms: int, seen: float) -> None:
        """At rest they are a slip, or a reed that sways on its edge all day: so they count once an hour."""
        self._stray = min(_MOST_STRAY, self._stray + seen)
        self._stray_ms = max(0, self._stray_ms - elapsed_ms)
        if self._stray == _MOST_STRAY and not self._stray_ms:
            self.doubt += self._stray
            self._stray, self._stray_ms = 0.0, _STRAY_EVERY_MS
