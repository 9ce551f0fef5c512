"""Puts a clock chip's register model on an emulated I2C controller."""

from rp2040py.peripherals.i2c import R_TX_EMPTY, RPI2C, I2CMode

from suntrack.virtual.clock_chips import Chip


class ChipOnBus:
    """Like the real chips, it latches the time as a read begins, and takes a write when it ends."""

    def __init__(self, chip: Chip, bus: RPI2C) -> None:
        self._chip, self._bus = chip, bus
        self.reads = self.writes = 0
        self._register = 0
        self._written = bytearray()
        self._latched = b""
        bus.on_connect, bus.on_stop = self._connect, self._stop
        bus.on_write_byte, bus.on_read_byte = self._write, self._read

    def _connect(self, address: int, mode: I2CMode) -> None:
        self._finish_write()
        answers = address == self._chip.address and self._chip.connected
        if answers and mode == I2CMode.READ:
            self._latched = self._chip.read(self._register, self._chip.size)
            self.reads += 1
        self._bus.complete_connect(answers)
        if not answers:  # the real controller then flushes its FIFO and says so, which the SDK waits for
            self._bus.int_raw |= R_TX_EMPTY

    def _write(self, byte: int) -> None:
        self._written.append(byte)
        self._bus.complete_write(True)

    def _read(self, ack: bool) -> None:
        byte, self._latched = self._latched[0], self._latched[1:] + self._latched[:1]
        self._register = (self._register + 1) % self._chip.size
        self._bus.complete_read(byte)

    def _stop(self) -> None:
        self._finish_write()
        self._bus.complete_stop()

    def _finish_write(self) -> None:
        if self._written:
            register, data = self._written[0], bytes(self._written[1:])
            if data:
                self._chip.write(register, data)
                self.writes += 1
            self._register = (register + len(data)) % self._chip.size
            self._written.clear()
