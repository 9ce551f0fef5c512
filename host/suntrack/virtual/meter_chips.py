"""The INA219 and INA226, register by register."""

from collections.abc import Callable


class INA219:
    """`source` gives the volts and amperes that it is wired to. `seconds` is the board's time."""

    max_hz = 400_000
    _AFTER_RESET, _WRITABLE = 0x399F, 0x3FFF
    _ADC_S = (84e-6, 148e-6, 276e-6, 532e-6)

    def __init__(
        self,
        address: int,
        shunt_ohm: float,
        source: Callable[[], tuple[float, float]],
        seconds: Callable[[], float],
    ) -> None:
        self.address, self.shunt_ohm, self.source = address, shunt_ohm, source
        self.connected = True
        self.converting_s = 0.0  # up to the last change of its configuration
        self._seconds = seconds
        self._configuration = 0
        self._since_s = seconds()
        self.reset()

    def reset(self) -> None:
        """As after a dip in its supply."""
        self._configure(self._AFTER_RESET)
        self._calibration = self._shunt = self._bus = 0

    def read(self, register: int, count: int) -> bytes:
        if register in (1, 2, 3, 4):
            self._convert()
        return ((self._register(register) & 0xFFFF).to_bytes(2) * count)[:count]

    def write(self, register: int, data: bytes) -> None:
        word = int.from_bytes(data[:2])
        if register == 0 and word & 0x8000:
            self.reset()
        elif register == 0:
            self._convert()
            self._configure(word & self._WRITABLE | self._AFTER_RESET & ~self._WRITABLE)
        elif register == 5:
            self._calibration = word

    def _configure(self, word: int) -> None:
        now = self._seconds()
        self.converting_s += (now - self._since_s) * (self._configuration & 7 > 4)
        self._configuration, self._since_s, self._triggered = word, now, True

    def _convert(self) -> None:
        """The registers keep the last result until a whole conversion has been made."""
        mode = self._configuration & 7
        if (mode & 4 or self._triggered) and self._seconds() - self._since_s >= self._conversion_s():
            volts, amperes = self.source()
            shunt, bus = self._counts(volts, amperes * self.shunt_ohm)
            self._shunt, self._bus = shunt if mode & 1 else self._shunt, bus if mode & 2 else self._bus
            self._triggered = False

    def _conversion_s(self) -> float:
        codes = self._configuration >> 7 & 15, self._configuration >> 3 & 15
        return sum(self._ADC_S[3] * (1 << code - 8) if code & 8 else self._ADC_S[code & 3] for code in codes)

    def _counts(self, bus_v: float, shunt_v: float) -> tuple[int, int]:
        most = 4000 << (self._configuration >> 11 & 3)
        most_bus = 8000 if self._configuration & 0x2000 else 4000
        return _clipped(shunt_v / 10e-6, -most, most), _clipped(bus_v / 0.004, 0, most_bus)

    def _register(self, number: int) -> int:
        current = self._shunt * self._calibration // 4096
        power = abs(current) * self._bus // 5000
        bus = self._bus << 3 | 2 | (abs(current) > 0x7FFF or power > 0xFFFF)
        return (self._configuration, self._shunt, bus, power, current, self._calibration, 0)[min(number, 6)]


class INA226(INA219):
    _AFTER_RESET, _WRITABLE = 0x4127, 0x0FFF
    _SAMPLES = (1, 4, 16, 64, 128, 256, 512, 1024)
    _SAMPLE_US = (140, 204, 332, 588, 1100, 2116, 4156, 8244)

    def _conversion_s(self) -> float:
        samples, bus, shunt = (self._configuration >> shift & 7 for shift in (9, 6, 3))
        return self._SAMPLES[samples] * (self._SAMPLE_US[bus] + self._SAMPLE_US[shunt]) / 1e6

    def _counts(self, bus_v: float, shunt_v: float) -> tuple[int, int]:
        return _clipped(shunt_v / 2.5e-6, -0x8000, 0x7FFF), _clipped(bus_v / 0.00125, 0, 0x7FFF)

    def _register(self, number: int) -> int:
        current = self._shunt * self._calibration // 2048
        power = abs(current) * self._bus // 20000
        words = self._configuration, self._shunt, self._bus, power, current, self._calibration
        return words[number] if number < len(words) else {0xFE: 0x5449, 0xFF: 0x2260}.get(number, 0)


METER_CHIPS = {"ina219": INA219, "ina226": INA226}


def _clipped(counts: float, low: int, high: int) -> int:
    return min(max(round(counts), low), high)
