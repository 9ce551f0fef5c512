"""Keeps the time from the board's ticks, checks it against a clock, and decides whether to trust it."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .drivers.board_clock import BoardClock
    from .drivers.clock_chip import ClockChip

_READ_EVERY_S, _RETRY_EVERY_S = 10, 2
_MAX_JUMP_S = 120
_TICKS_GOOD_TO_ONE_IN = 5000
_BAD_READS_BEFORE_REPAIR = 3
_MIN_HOLDOVER_S = 60  # rides out a glitch on the bus, and leaves time for a repair


class Timekeeper:
    """`now` is Unix time, or None when no time is trusted. `fault` names what is wrong with the clock."""

    def __init__(self, clock: "ClockChip | BoardClock", holdover_s: int) -> None:
        self.now: int | None = None
        self.fault: str | None = None
        self._clock = clock
        self._holdover_s = max(holdover_s, _MIN_HOLDOVER_S)
        self._last_reading: int | None = None
        self._ms = self._unread_s = self._unconfirmed_s = self._bad_reads = 0
        self._check()

    def update(self, elapsed_ms: int) -> None:
        self._ms += elapsed_ms
        if self._ms < 1000:
            return
        seconds = self._ms // 1000
        self._ms -= seconds * 1000
        self._unread_s += seconds
        if self.now is not None:
            self.now += seconds
        if self._unread_s >= (_RETRY_EVERY_S if self.fault or self.now is None else _READ_EVERY_S):
            self._check()

    def set(self, unix_time: int) -> None:
        """Raises OSError if the clock does not answer."""
        self._clock.write(unix_time)
        self.now = self._last_reading = unix_time
        self.fault = None
        self._ms = self._unread_s = self._unconfirmed_s = self._bad_reads = 0

    def _check(self) -> None:
        self._unconfirmed_s += self._unread_s
        reading = None
        try:
            reading = self._clock.read()
            self.fault = self._judge(reading)
        except OSError:
            self.fault = "clock_missing"
        except ValueError:
            self.fault = "clock_invalid"
        self._last_reading, self._unread_s = reading, 0
        if self._unconfirmed_s > self._holdover_s:
            self.now = None
        self._bad_reads = 0 if self.fault in (None, "clock_missing") else self._bad_reads + 1
        if self.now is not None and self._bad_reads >= _BAD_READS_BEFORE_REPAIR:
            self._repair(self.now + 1)  # `now` was rounded down when read, and again when counted

    def _judge(self, reading: int | None) -> str | None:
        """The fault that a reading shows. A good one becomes the time."""
        if reading is None or reading == self._last_reading:
            return "clock_stopped"
        if self.now is not None:
            expected, slack = self.now, self._unconfirmed_s // _TICKS_GOOD_TO_ONE_IN
        elif self._last_reading is not None:
            expected, slack = self._last_reading + self._unread_s, 0
        else:
            return self.fault  # one reading proves nothing: see the clock run first
        if abs(reading - expected) > _MAX_JUMP_S + slack:
            return "clock_jump"
        if self.now is None or abs(reading - self.now) > 1:  # two counts of whole seconds can differ by one
            self.now = reading
        self._unconfirmed_s = 0
        return None

    def _repair(self, now: int) -> None:
        """Set a clock that answers nonsense from the ticks, before a reset makes us believe it."""
        self._bad_reads = 0
        try:
            self._clock.write(now)
            self._last_reading = now
        except OSError:
            pass  # the next check names it
