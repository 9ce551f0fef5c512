"""The PCF8523, which leaves the factory ignoring its battery."""

from micropython import const

from .clock_chip import ClockChip

_CONTROL_1 = const(0x00)
_STOP = const(0x20)
_TWELVE_HOUR = const(0x08)
_CONTROL_3 = const(0x02)
_NO_BATTERY_SWITCH_OVER = const(0xE0)


class PCF8523(ClockChip):
    SECONDS = 0x03
    DAY, WEEKDAY = 3, 4
    SUNDAY = 0

    def write(self, unix_time: int) -> None:
        self._clear(_CONTROL_1, _STOP | _TWELVE_HOUR)
        self._clear(_CONTROL_3, _NO_BATTERY_SWITCH_OVER)
        super().write(unix_time)

    def _counts_twelve_hours(self) -> bool:
        return bool(self._register(_CONTROL_1) & _TWELVE_HOUR)
