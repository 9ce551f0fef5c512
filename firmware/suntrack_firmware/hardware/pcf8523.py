"""The PCF8523, which leaves the factory ignoring its battery, and set for a 7 pF crystal."""

from micropython import const

from .clock_chip import ClockChip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .bus import Bus

_CONTROL_1 = const(0x00)
_LOAD_12_5_PF = const(0x80)
_STOP = const(0x20)
_TWELVE_HOUR = const(0x08)
_CONTROL_3 = const(0x02)
_NO_BATTERY_SWITCH_OVER = const(0xE0)


class PCF8523(ClockChip):
    SECONDS = 0x03
    DAY, WEEKDAY = 3, 4
    SUNDAY = 0

    def __init__(self, bus: "Bus", settings: "dict[str, Any]") -> None:
        super().__init__(bus, settings)
        self._load = _LOAD_12_5_PF if settings["clock.load_pf"] > 7 else 0

    def read(self) -> int | None:
        if self._register(_CONTROL_1) & _LOAD_12_5_PF != self._load:  # another program may have set the time
            self._clear(_CONTROL_1, _LOAD_12_5_PF, self._load)
        return super().read()

    def write(self, unix_time: int) -> None:
        self._clear(_CONTROL_1, _LOAD_12_5_PF | _STOP | _TWELVE_HOUR, self._load)
        self._clear(_CONTROL_3, _NO_BATTERY_SWITCH_OVER)
        super().write(unix_time)

    def _counts_twelve_hours(self) -> bool:
        return bool(self._register(_CONTROL_1) & _TWELVE_HOUR)
