"""The board's own clock, for a tracker with no clock chip."""

from machine import RTC

from ..aiming.civil import to_fields, to_unix, weekday


class BoardClock:
    """Trusted only once this run has set it: a reset makes it 2021, and editors write local time to it."""

    def __init__(self) -> None:
        self._rtc = RTC()
        self._is_set = False

    def read(self) -> int | None:
        if not self._is_set:
            return None
        year, month, day, _, hour, minute, second, _ = self._rtc.datetime()
        return to_unix(year, month, day, hour, minute, second)

    def write(self, unix_time: int) -> None:
        year, month, day, hour, minute, second = to_fields(unix_time)
        self._rtc.datetime((year, month, day, weekday(unix_time), hour, minute, second, 0))
        self._is_set = True
