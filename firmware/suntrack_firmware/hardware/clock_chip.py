"""What the I2C clock chips share: seven BCD registers, read and written in one transfer."""

from micropython import const

from ..aiming.civil import to_fields, to_unix, weekday

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .bus import Bus

_INVALID = const(0x80)
_TWELVE_HOUR = const(0x40)
_PM = const(0x20)


class ClockChip:
    """The layout of the DS1307. Other chips say how they differ."""

    ADDRESS = 0x68
    SECONDS = 0x00
    WEEKDAY, DAY = 3, 4  # counted from the seconds
    SUNDAY = 1

    def __init__(self, bus: "Bus", settings: "dict[str, Any]") -> None:
        self._bus = bus
        self._time = bytearray(7)
        self._byte = bytearray(1)

    def read(self) -> int | None:
        """Unix time, or None if the oscillator has stopped since the chip was set.

        Raises OSError if the chip does not answer, and ValueError for an impossible date.
        """
        time = self._time
        self._bus.readfrom_mem_into(self.ADDRESS, self.SECONDS, time)
        if self._has_stopped():
            return None
        if self._counts_twelve_hours():
            hour = _from_bcd(time[2] & 0x1F)
            if not 1 <= hour <= 12:
                raise ValueError("no such hour")
            hour = hour % 12 + (12 if time[2] & _PM else 0)
        else:
            hour = _from_bcd(time[2] & 0x3F)
        # The masks drop flags, the century bit among them, and bits that a PCF8563 leaves undefined.
        month, day = _from_bcd(time[5] & 0x1F), _from_bcd(time[self.DAY] & 0x3F)
        minute, second = _from_bcd(time[1] & 0x7F), _from_bcd(time[0] & 0x7F)
        return to_unix(2000 + _from_bcd(time[6]), month, day, hour, minute, second)

    def write(self, unix_time: int) -> None:
        """Set the time in 24-hour form, which also clears the flag in the seconds."""
        time = self._time
        year, time[5], time[self.DAY], time[2], time[1], time[0] = to_fields(unix_time)
        time[6], time[self.WEEKDAY] = year - 2000, (weekday(unix_time) + 1) % 7 + self.SUNDAY
        for index in range(7):
            time[index] += time[index] // 10 * 6
        self._bus.writeto_mem(self.ADDRESS, self.SECONDS, time)

    def _has_stopped(self) -> bool:
        return bool(self._time[0] & _INVALID)

    def _counts_twelve_hours(self) -> bool:
        return bool(self._time[2] & _TWELVE_HOUR)

    def _register(self, register: int) -> int:
        self._bus.readfrom_mem_into(self.ADDRESS, register, self._byte)
        return self._byte[0]

    def _clear(self, register: int, bits: int, then_set: int = 0) -> None:
        self._byte[0] = self._register(register) & ~bits | then_set
        self._bus.writeto_mem(self.ADDRESS, register, self._byte)


def _from_bcd(byte: int) -> int:
    if byte & 0x0F > 9:
        raise ValueError("not BCD")
    return byte - (byte >> 4) * 6
