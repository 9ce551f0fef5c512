"""Keeps the time from the board's ticks, checks it against a clock, and decides whether to trust it."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    class Clock(Protocol):
        def read(self) -> int | None:
            """Unix time, or None if it has stopped. Raises OSError if silent, ValueError for nonsense."""

        def write(self, unix_time: int) -> None: ...


_READ_EVERY_S, _RETRY_EVERY_S = 10, 2
_MAX_JUMP_S = 120
_BAD_READS_BEFORE_REPAIR = 3
_MIN_HOLDOVER_S = 60  # rides out a glitch on the bus, and leaves time for a repair
_MAX_HOLDOVER_S = 30 * 86400  # by then the ticks may be minutes out
# How far a clock may gain or lose on the ticks, beyond the allowed rate: when trusted, and when in doubt.
_MAX_LEAD_S, _MAX_LEAD_ON_TRIAL_S = 15, 3
_MIN_TRIAL_S = 600


class Timekeeper:
    """`now` is Unix time, or None when no time is trusted. `fault` names what is wrong with the clock."""

    def __init__(self, clock: "Clock", holdover_s: int) -> None:
        self.now: int | None = None
        self.fault: str | None = None
        # Clock and ticks may part by one second in this many. The worst DS1307 modules do one in 2900.
        self.drift_one_in = 2000
        self._clock = clock
        self._holdover_s = max(holdover_s, _MIN_HOLDOVER_S)
        self._time: int | None = None  # counted on past the holdover, to judge a clock that comes back
        self._last_reading: int | None = None
        self._ms = self._unread_s = self._since_reading_s = self._unconfirmed_s = self._bad_reads = 0
        # The rate is judged from an anchor: a time, and the seconds ticked since.
        self._anchor = self._span_s = self._trial_s = 0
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
        self.now = self._time = self._last_reading = self._anchor = unix_time
        self.fault = None
        self._ms = self._unread_s = self._unconfirmed_s = self._bad_reads = self._span_s = self._trial_s = 0

    def _check(self) -> None:
        seconds, self._unread_s = self._unread_s, 0
        self._unconfirmed_s += seconds
        self._since_reading_s += seconds
        self._span_s += seconds
        if self._time is not None:
            self._time = self._time + seconds if self._unconfirmed_s <= _MAX_HOLDOVER_S else None
        try:
            reading = self._clock.read()
            self.fault = self._judge(reading)
            self._last_reading, self._since_reading_s = reading, 0
        except OSError:
            self.fault = "clock_missing"
        except ValueError:
            self.fault = "clock_invalid"
        if self.fault in (None, "clock_rate"):
            self._bad_reads = 0
        elif self.fault != "clock_missing":
            self._bad_reads += 1
            if self._time is not None and self._bad_reads >= _BAD_READS_BEFORE_REPAIR:
                self._repair()
        self.now = self._time if self._unconfirmed_s <= self._holdover_s else None

    def _judge(self, reading: int | None) -> str | None:
        """The fault that a reading shows. A good one becomes the time."""
        if reading is None or reading == self._last_reading:
            return "clock_stopped"
        time = self._time
        if time is None:
            if self._last_reading is None:
                return self.fault  # one reading proves nothing: see the clock run first
            if abs(reading - self._last_reading - self._since_reading_s) > _MAX_JUMP_S:
                return "clock_jump"
            if self._trial_s:
                return "clock_rate"  # and with nothing left to set it by, only a person can end that
            time = self._anchor = reading
            self._span_s = 0
        if abs(reading - time) > _MAX_JUMP_S + self._unconfirmed_s // self.drift_one_in:
            return "clock_jump"
        if not self._keeps_pace(reading, abs(reading - time) > _MAX_LEAD_S):
            return "clock_rate"
        self._time = reading if abs(reading - time) > 1 else time  # two counts of seconds can differ by one
        self._unconfirmed_s = 0
        return None

    def _keeps_pace(self, reading: int, sudden: bool) -> bool:
        """The anchor stays until the rate is proved good or bad, so small steps cannot add up unseen."""
        ticked, span_s = self._anchor + self._span_s, self._span_s
        excess_s = abs(reading - ticked) - span_s // self.drift_one_in
        if excess_s > (_MAX_LEAD_ON_TRIAL_S if self._trial_s or self.fault else _MAX_LEAD_S):
            took_s = min(span_s, self._unconfirmed_s) if sudden else span_s  # to go wrong
            self._trial_s = max(_MIN_TRIAL_S, 2 * took_s)
            self._repair()
        elif excess_s < 0 or 0 < self._trial_s <= span_s:
            self._anchor, self._span_s, self._trial_s = reading, 0, 0
        return not self._trial_s

    def _repair(self) -> None:
        """Set a clock that is wrong from the ticks, before a reset makes us believe it."""
        self._time = time = self._anchor + self._span_s  # not the last good reading: short stops add up
        self._bad_reads, self._anchor, self._span_s = 0, time, 0
        try:
            self._clock.write(time + 1)  # the time was rounded down when read, and again when counted
            self._last_reading = time + 1
        except OSError:
            pass  # the next check names it
