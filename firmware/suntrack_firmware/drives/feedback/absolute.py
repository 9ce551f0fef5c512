"""Position from a sensor that knows it outright, through noise and sway.

On the move, running time leads and the sensor trims it. At rest, the position is the mean of a long look.
"""

import time

from .gauge import LOST, Gauge, within_stroke
from .look import MOST_STEP_MS, Look

_SMOOTH_MS = 400
_STEP_MS, _STALL_MS = 500, 3000  # what counts as progress, and how long it may go without
_DEAD_MS = 1000
_FASTEST, _SLOWEST = 3, 0.3  # against the motor's own speed
_MOST_LOOKS = 3
_WAKE_TRIES, _WAKE_S = 3, 0.1


class Absolute(Gauge):
    HOMES = False
    LOOK_MS = BLEND_MS = 1000
    LEAP = 0.1  # no working sensor moves this far at once

    def __init__(self) -> None:
        super().__init__()
        self._floor = 0.0  # the least change that it surely shows
        self._smooth = self._mark = self._unseen = self._drift = 0.0
        self._marked_way = self._bad_ms = self._looks = 0
        self._look: Look | None = None
        self._moved = False  # since the last look

    @property
    def settled(self) -> bool:
        return not (self.doubt or self._moved or self._look)

    def wake(self) -> None:
        """A first reading, so that manual mode starts from where the panel is."""
        for _ in range(_WAKE_TRIES):
            self.update(0, 0, 0.0)
            if not self.doubt:
                return
            time.sleep(_WAKE_S)

    def place(self, position: float, doubt: float) -> None:
        """It takes no one's word, but starts again from its next reading."""
        self.doubt, self._bad_ms = LOST, 0

    def restart(self) -> None:
        super().restart()
        self._marked_way = 0

    def _read(self) -> float | None:
        """The position now, or None. It sets `raw`."""
        raise NotImplementedError

    def _sense(self, elapsed_ms: int, way: int, travel: float) -> None:
        reading, step_ms = self._read(), min(elapsed_ms, MOST_STEP_MS)
        self.position += travel
        if way or travel:
            self._moved, self._look, self._looks, self._drift = True, None, 0, 0.0
        if reading is not None and self.doubt:
            self.position = self._smooth = reading
            self.doubt, self._marked_way, self._look, self._looks = 0.0, 0, Look(self.LOOK_MS), _MOST_LOOKS
        leap = self.LEAP + _FASTEST * self.speed * min(elapsed_ms, 2 * _DEAD_MS)
        if reading is None or abs(reading - self._smooth) > leap:
            self._smooth = self.position = within_stroke(self._smooth + travel)
            self._bad_ms = min(_DEAD_MS, self._bad_ms + step_ms)
            self.watching = self._bad_ms < _DEAD_MS
            if not self.watching:
                self.trouble, self.lively = "feedback", False
            return
        self._bad_ms = max(0, self._bad_ms - step_ms // 4 - 1)
        if self.trouble == "feedback" and not self._bad_ms:
            self.trouble = None
        self._smooth += (reading - self._smooth) * min(1, elapsed_ms / _SMOOTH_MS)
        if self._moved:
            self._judge_progress(way, travel)
        if way or travel or self.coasting:
            self.position += (reading - self.position) * min(1, elapsed_ms / self.BLEND_MS)
        elif self._look:
            if self._look.add(reading, step_ms):
                self._conclude(self._look)
        elif self._moved or abs(reading - self.position) > 2 * self._floor + 1.5 * self.sway:
            self._look = Look(self.LOOK_MS)
        self.watching = bool(self._bad_ms or self._look or self._moved)

    def _judge_progress(self, way: int, travel: float) -> None:
        """The mark only ever advances, so sway cannot pass for progress more than once."""
        if way and way != self._marked_way:
            self._marked_way, self._mark, self._unseen = way, self._smooth, 0.0
        self._unseen += abs(travel)
        gained, step = (self._smooth - self._mark) * self._marked_way, max(_STEP_MS * self.speed, self._floor)
        if gained >= step:
            self._mark, self._unseen, self.progressed = (
                self._smooth,
                max(0.0, self._unseen - gained / _SLOWEST),
                True,
            )
        self.stalled = self._unseen > max(_STALL_MS * self.speed, 2 * step)
        self.backward = gained < -self._unseen / 2

    def _conclude(self, look: Look) -> None:
        """One surprise is a slip, and worth another look. Two in the same direction are a runaway."""
        drift, self.position, self.sway = look.mean - self.position, look.mean, look.sway
        if not self._moved:
            self._marked_way = 0
        self._moved, self._look = False, None
        if abs(drift) < max(2 * self._floor, _SLOWEST * self.speed * self.LOOK_MS) + self.sway / 2:
            self._looks, self._drift = 0, 0.0
        elif drift * self._drift > 0:
            self.trouble, self._looks, self._drift = "runaway", 0, 0.0
        elif self._looks < _MOST_LOOKS:
            self._look, self._looks, self._drift = Look(self.LOOK_MS), self._looks + 1, drift
        else:
            self._looks, self._drift = 0, 0.0
