"""Register-level models of the clock chips, for the virtual board and the emulated Pico.

They share no code with the drivers: the calendar is the standard library's.
"""

from collections.abc import Callable
from datetime import UTC, datetime

_YEAR_2000 = 946684800


def _bcd(number: int) -> int:
    return number + number // 10 * 6


def _decimal(byte: int) -> int:
    return int(f"{byte:02x}")


class Chip:
    """A chip fresh from the factory: it says 2000-01-01, and flags that as invalid."""

    address = 0x68
    size = 0x40
    seconds = 0x00
    weekday, day = 3, 4  # counted from the seconds
    sunday = 1
    max_hz = 400_000
    invalid_flag = (0x00, 0x80)
    twelve_hour_flag: tuple[int, int] | None = (0x02, 0x40)
    stop_flag: tuple[int, int] | None = None
    defaults: tuple[tuple[int, int], ...] = ()

    def __init__(self, clock: Callable[[], float]) -> None:
        """`clock` gives true seconds, from any origin."""
        self.connected = True
        self.registers = bytearray(self.size)
        self._clock = clock
        self._rate = 1.0
        self._counted: float | None = None  # None while the registers hold no real date
        self._since = 0.0
        self.lose_power()

    @property
    def time(self) -> float | None:
        """The Unix time it has counted to."""
        if self._counted is None or self._flag(self.stop_flag):
            return self._counted
        return self._counted + (self._clock() - self._since) * self._rate

    def set_time(self, unix_time: float, twelve_hour: bool = False) -> None:
        """As if another program had set it."""
        self._set_flag(self.invalid_flag, False)
        self._set_flag(self.twelve_hour_flag, twelve_hour)
        self._counted, self._since = unix_time, self._clock()

    def lose_power(self) -> None:
        """As with a flat battery."""
        self.registers[:] = bytes(self.size)
        for register, value in self.defaults:
            self.registers[register] = value
        self.set_time(_YEAR_2000)
        self._set_flag(self.invalid_flag, True)

    def freeze(self, frozen: bool) -> None:
        """Stop or restart the crystal without raising any flag."""
        self.set_rate(0 if frozen else 1)

    def set_rate(self, rate: float) -> None:
        """Count this many seconds for each true one."""
        self._counted, self._since, self._rate = self.time, self._clock(), rate

    def read(self, register: int, count: int) -> bytes:
        if register < self.seconds + 7:
            self._latch()
        start = register % self.size
        return bytes((self.registers * (count // self.size + 2))[start : start + count])

    def write(self, register: int, data: bytes) -> None:
        self._latch()
        self._counted, self._since = self.time, self._clock()
        for offset, byte in enumerate(data):
            self.registers[(register + offset) % self.size] = byte
        if register < self.seconds + 7 and register + len(data) > self.seconds:
            self._counted = self._parse()

    def _flag(self, flag: tuple[int, int] | None) -> bool:
        return flag is not None and bool(self.registers[flag[0]] & flag[1])

    def _set_flag(self, flag: tuple[int, int] | None, value: bool) -> None:
        if flag is not None:
            self.registers[flag[0]] = self.registers[flag[0]] & ~flag[1] | flag[1] * value

    def _latch(self) -> None:
        time = self.time
        if time is None:
            return
        now = datetime.fromtimestamp(int(time), UTC)
        invalid, twelve = self._flag(self.invalid_flag), self._flag(self.twelve_hour_flag)
        hour = _bcd(now.hour % 12 or 12) | 0x20 * (now.hour >= 12) if twelve else _bcd(now.hour)
        fields = [_bcd(now.second), _bcd(now.minute), hour, 0, 0, _bcd(now.month), _bcd(now.year % 100)]
        fields[self.day], fields[self.weekday] = _bcd(now.day), now.isoweekday() % 7 + self.sunday
        self.registers[self.seconds : self.seconds + 7] = fields
        self._set_flag(self.invalid_flag, invalid)
        self._set_flag(self.twelve_hour_flag, twelve)

    def _parse(self) -> float | None:
        second, minute, hour, *_, month, year = fields = self.registers[self.seconds : self.seconds + 7]
        try:
            twelve = self._flag(self.twelve_hour_flag)
            hour = _decimal(hour & 0x1F) % 12 + 12 * bool(hour & 0x20) if twelve else _decimal(hour)
            date = 2000 + _decimal(year), _decimal(month & 0x1F), _decimal(fields[self.day])
            return datetime(*date, hour, _decimal(minute), _decimal(second & 0x7F), tzinfo=UTC).timestamp()
        except ValueError:
            return None


class DS1307(Chip):
    max_hz = 100_000
    stop_flag = (0x00, 0x80)


class DS3231(Chip):
    size = 0x13
    invalid_flag = (0x0F, 0x80)
    defaults = ((0x0E, 0x1C), (0x0F, 0x08))


class PCF8523(Chip):
    size = 0x14
    seconds = 0x03
    day, weekday, sunday = 3, 4, 0
    invalid_flag = (0x03, 0x80)
    twelve_hour_flag = (0x00, 0x08)
    stop_flag = (0x00, 0x20)
    defaults = ((0x02, 0xE0),)


class PCF8563(Chip):
    address = 0x51
    size = 0x10
    seconds = 0x02
    day, weekday, sunday = 3, 4, 0
    invalid_flag = (0x02, 0x80)
    twelve_hour_flag = None
    stop_flag = (0x00, 0x20)

    def read(self, register: int, count: int) -> bytes:
        """The bits that its registers leave undefined may read as anything: here, as ones."""
        undefined = {0x03: 0x80, 0x04: 0xC0, 0x05: 0xC0, 0x06: 0xF8, 0x07: 0x60}
        data = super().read(register, count)
        return bytes(byte | undefined.get(register + offset, 0) for offset, byte in enumerate(data))


CHIPS: dict[str, type[Chip]] = {"ds3231": DS3231, "ds1307": DS1307, "pcf8523": PCF8523, "pcf8563": PCF8563}
