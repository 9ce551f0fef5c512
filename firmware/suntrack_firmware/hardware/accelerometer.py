"""What the accelerometers share. Each chip's module says how it differs."""

import struct

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .bus import Bus

_LEAST_G2, _MOST_G2 = 0.25, 2.25  # gravity, with any offset and shaking, is from 0.5 to 1.5 g


class Accelerometer:
    ID_REGISTER = DATA_REGISTER = 0
    IDS: tuple[int, ...] = ()
    SET_UP: tuple[tuple[int, int], ...] = ()  # (register, value), for a range of 2 g
    LAYOUT = "<hhh"
    COUNTS_PER_G = 1

    def __init__(self, bus: "Bus", addresses: list[int]) -> None:
        self._bus, self._addresses = bus, addresses
        self._address: int | None = None
        self._id, self._data = bytearray(1), bytearray(6)

    def read(self) -> tuple[float, float, float] | None:
        """Which way is up, in g, or None. A chip that lost its supply wakes asleep, so is set up again."""
        try:
            if self._address is None:
                self._address = self._find()
                return None  # it has no sample yet
            self._bus.readfrom_mem_into(self._address, self.DATA_REGISTER, self._data)
            x, y, z = (counts / self.COUNTS_PER_G for counts in struct.unpack(self.LAYOUT, self._data))
            if _LEAST_G2 < x * x + y * y + z * z < _MOST_G2:
                return x, y, z
            self._set_up(self._address)
        except OSError:
            self._address = None
        return None

    def _find(self) -> int | None:
        for address in self._addresses:
            try:
                self._bus.readfrom_mem_into(address, self.ID_REGISTER, self._id)
            except OSError:
                continue
            if self._id[0] in self.IDS:
                self._set_up(address)
                return address
        return None

    def _set_up(self, address: int) -> None:
        for register, value in self.SET_UP:
            self._bus.writeto_mem(address, register, bytes((value,)))
