"""The emulated chip, what is wired to it, and its USB serial line."""

import dataclasses
from functools import partial
from pathlib import Path

from rp2040py.boards import BOARDS
from rp2040py.device.base_device import BaseDevice, ResetCause
from rp2040py.execute_batch import execute_batch
from rp2040py.memory_map import FLASH_START_ADDRESS
from rp2040py.peripherals.uart import RPUART, UARTIMIS

from suntrack.emulator.i2c_chip import ChipOnBus
from suntrack.virtual.clock_chips import Chip

_PWM_FUNCTION = 4
_PWM_ENABLED, _PWM_PHASE_CORRECT = 1, 2
# The emulated USB host wakes the chip at each poll, so it polls quickly only while someone is typing.
_BUSY_POLL_US, _IDLE_POLL_US = 200, 10_000
_BUSY_FOR_S = 0.05


class Pico:
    """The plain Pico: rp2040py's Pico W would bridge to the real network."""

    def __init__(self, image: Path, chip_type: type[Chip], unix_time: float) -> None:
        self._device = BaseDevice(board=dataclasses.replace(BOARDS["pico"], image=image))
        self.mcu = self._device.mcu
        self._to_board, self._to_host = bytearray(), bytearray()
        self._busy_until_s = 0.0
        self._connected = False
        self._device.cdc.on_serial_data = self._to_host.extend
        self._device.cdc.on_device_connected = self._on_connected
        self.mcu.watchdog.on_watchdog_trigger = self._on_watchdog
        self._watchdog_fired = False
        self.chip = chip_type(lambda: self.seconds)
        self.chip.set_time(unix_time)
        self.buses = [ChipOnBus(self.chip, bus) for bus in self.mcu.i2c]
        for uart in self.mcu.uart:
            uart.check_interrupts = partial(_receive_interrupts_only, uart)  # type: ignore[method-assign]
        self.mcu.core.pc = FLASH_START_ADDRESS

    @property
    def seconds(self) -> float:
        """Emulated time since power-up."""
        return float(self.mcu.clock.nanos) / 1e9

    def send(self, data: bytes) -> None:
        self._to_board += data

    def read(self) -> bytes:
        data = bytes(self._to_host)
        self._to_host.clear()
        return data

    def run_briefly(self) -> None:
        """A few milliseconds of the PC's time."""
        cdc = self._device.cdc
        while self._connected and self._to_board and not cdc.tx_fifo.full:
            cdc.send_serial_byte(self._to_board.pop(0))
        if not cdc.tx_fifo.empty:
            self._busy_until_s = self.seconds + _BUSY_FOR_S
        busy = self.seconds < self._busy_until_s or not self._connected
        self.mcu.usb_ctrl.read_delay_microseconds = _BUSY_POLL_US if busy else _IDLE_POLL_US
        self._device.simulator.stopped = False
        execute_batch(self._device.simulator, 1)
        if self._watchdog_fired:
            self._watchdog_fired = self._connected = False
            self._device.hard_reset(cause=ResetCause.WATCHDOG)
            # A real reset switches the watchdog off; rp2040py leaves it counting.
            self.mcu.watchdog.write_uint32(0, 0)

    def pulse_us(self, pin: int) -> float:
        """The width of the pulses on a pin, from the PWM hardware's registers. Zero for none."""
        if pin >= len(self.mcu.gpio) or self.mcu.gpio[pin].function_select != _PWM_FUNCTION:
            return 0.0
        channel = self.mcu.pwm.channels[pin // 2 % 8]
        if not channel.csr & _PWM_ENABLED:
            return 0.0
        counts = (channel.cc >> 16 * (pin % 2) & 0xFFFF) * (2 if channel.csr & _PWM_PHASE_CORRECT else 1)
        return float(counts * channel.div / 16 / self.mcu.clk_sys * 1e6)

    def _on_connected(self) -> None:
        self._connected = True

    def _on_watchdog(self) -> None:
        self._watchdog_fired = self._device.simulator.stopped = True


def _receive_interrupts_only(uart: RPUART) -> None:
    """rp2040py's transmit interrupt cannot be cleared, so MicroPython would never leave its handler."""
    uart.rp2040.set_interrupt(uart.irq, bool(uart.read_uint32(UARTIMIS)))
