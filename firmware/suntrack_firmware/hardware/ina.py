"""The INA219 and INA226 current sensors.

Only the two voltages are read. The chips' own current and power need a calibration that any reset wipes.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .bus import Bus

CONVERSION_MS = 170  # both voltages, averaged: 137 ms on an INA219 and 141 on an INA226, and 10% more

_CONFIGURATION, _SHUNT, _BUS, _MAKER = 0, 1, 2, 0xFE
_CONTINUOUS = 7


class Ina219:
    _SETUP = 0x3FF8  # 32 V, 320 mV, 128 samples of each
    _KEPT_BITS = 0x3FFF
    _SHUNT_V, _FULL_SCALE = 10e-6, 32000
    _BUS_V, _BUS_SHIFT, _MOST_V = 0.004, 3, 26

    def __init__(self, bus: "Bus", address: int, shunt_ohm: float) -> None:
        """Every method raises OSError if no such chip answers."""
        self.most_a = self._FULL_SCALE * self._SHUNT_V / shunt_ohm
        self._bus, self._address = bus, address
        self._buffer = bytearray(2)
        self._written = 0

    def power(self, on: bool) -> None:
        """Off, it draws microamps. On, it has a reading after `CONVERSION_MS`."""
        self._written = word = self._SETUP | (_CONTINUOUS if on else 0)
        self._bus.writeto_mem(self._address, _CONFIGURATION, bytes((word >> 8, word & 0xFF)))
        if self.was_reset():
            raise OSError("another chip")

    def was_reset(self) -> bool:
        return bool((self._word(_CONFIGURATION) ^ self._written) & self._KEPT_BITS)

    def read(self) -> tuple[float, float, bool]:
        """Volts, amperes, and whether either is past the chip's range."""
        counts = (self._word(_SHUNT) ^ 0x8000) - 0x8000
        volts = (self._word(_BUS) >> self._BUS_SHIFT) * self._BUS_V
        share = counts / self._FULL_SCALE
        return volts, share * self.most_a, abs(share) > 0.999 or volts >= self._MOST_V

    def _word(self, register: int) -> int:
        self._bus.readfrom_mem_into(self._address, register, self._buffer)
        return self._buffer[0] << 8 | self._buffer[1]


class Ina226(Ina219):
    _SETUP = 0x4720  # 64 samples of each, of 1.1 ms
    _KEPT_BITS = 0x0FFF
    _SHUNT_V, _FULL_SCALE = 2.5e-6, 32768
    _BUS_V, _BUS_SHIFT, _MOST_V = 0.00125, 0, 36

    def power(self, on: bool) -> None:
        if on and self._word(_MAKER) != 0x5449:
            raise OSError("another chip")
        super().power(on)
