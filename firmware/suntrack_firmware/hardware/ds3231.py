"""The DS3231, which keeps its oscillator flag in a status register."""

from micropython import const

from .clock_chip import ClockChip

_CONTROL = const(0x0E)
_STOP_ON_BATTERY = const(0x80)
_STATUS = const(0x0F)
_OSCILLATOR_STOPPED = const(0x80)


class DS3231(ClockChip):
    def write(self, unix_time: int) -> None:
        super().write(unix_time)
        self._clear(_CONTROL, _STOP_ON_BATTERY)
        self._clear(_STATUS, _OSCILLATOR_STOPPED)

    def _has_stopped(self) -> bool:
        return bool(self._register(_STATUS) & _OSCILLATOR_STOPPED)
