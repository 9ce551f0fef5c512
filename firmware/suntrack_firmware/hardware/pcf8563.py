"""The PCF8563, which has no 12-hour mode."""

from micropython import const

from .clock_chip import ClockChip

_CONTROL_1 = const(0x00)
_STOP = const(0x20)


class PCF8563(ClockChip):
    ADDRESS = 0x51
    SECONDS = 0x02
    DAY, WEEKDAY = 3, 4
    SUNDAY = 0

    def write(self, unix_time: int) -> None:
        self._clear(_CONTROL_1, _STOP)
        super().write(unix_time)

    def _counts_twelve_hours(self) -> bool:
        return False
