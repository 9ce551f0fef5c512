"""The board's own clock, for a tracker with no clock chip."""

from machine import RTC

from ..aiming.civil import to_fields, weekday
from .ticks import ticks_diff, ticks_ms


class BoardClock:
    """Counts the ticks since this run set it, and must be read every few days, before they wrap.

    The RTC is set for others, but never read: a reset makes it 2021, editors write local time to it,
    and an RP2040's stops in sleep.
    """

    def __init__(self) -> None:
        self._time: int | None = None
        self._read_at = self._ms = 0

    def read(self) -> int | None:
        if self._time is not None:
            now = ticks_ms()
            seconds, self._ms = divmod(self._ms + ticks_diff(now, self._read_at), 1000)
            self._time, self._read_at = self._time + seconds, now
        return self._time

    def write(self, unix_time: int) -> None:
        year, month, day, hour, minute, second = to_fields(unix_time)
        RTC().datetime((year, month, day, weekday(unix_time), hour, minute, second, 0))
        self._time, self._read_at, self._ms = unix_time, ticks_ms(), 0
