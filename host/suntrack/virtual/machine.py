"""A fake `machine` module, with the traps of the real rp2 and ESP32 ports."""

import errno
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from types import SimpleNamespace
from typing import Any

from suntrack.virtual.hardware import Hardware, I2CDevice

RESET_CAUSES = {"PWRON_RESET": 1, "HARD_RESET": 2, "WDT_RESET": 3, "SOFT_RESET": 5}
_WATCHDOG_BASES = {"RP2040": 0x40058000, "RP2350": 0x400D8000}
_CLEAR_CONTROL, _SCRATCH_4 = 0x3000, 0x1C
_USB_FRAME_NUMBERS = {"RP2040": 0x50110048, "RP2350": 0x50110048, "ESP32C3": 0x60043024}
_USB_FRAME_NUMBERS |= dict.fromkeys(("ESP32S2", "ESP32S3"), 0x60080808)
_USB_STATUS, _WITH_HOST, _WITHOUT_HOST = 0x50110050, 0x10005, 0x15  # an RP2's
_RP2_MAX_TIMEOUT_MS = 8388


def make_machine(board: Hardware) -> SimpleNamespace:
    """The module as one boot of the board sees it."""
    shared = {"board": board, "pwm_pins": set()}

    def bound(kind: type) -> type:
        return type(kind.__name__, (kind,), shared)

    parts = {kind.__name__: bound(kind) for kind in (Pin, PWM, ADC, I2C, SoftI2C, RTC, WDT, Timer)}
    return SimpleNamespace(
        **parts,
        **RESET_CAUSES,
        **board.more_machine,
        mem32=bound(_Registers)(),
        reset_cause=lambda: RESET_CAUSES[board.reset_cause],
        reset=board.reset_from_within,
    )


class _Part:
    board: Hardware
    pwm_pins: set[int]


class Pin(_Part):
    IN, OUT, OPEN_DRAIN, PULL_UP, PULL_DOWN, IRQ_FALLING, IRQ_RISING = 0, 1, 2, 1, 2, 4, 8

    def __init__(
        self, name: int | str, mode: int | None = None, pull: int = 0, *, value: int | None = None
    ) -> None:
        model = self.board.model
        number = model.led if name == "LED" else name if name in model.pins else None
        if name == "WL_GPIO2" and self.board.vbus_pin not in model.pins:
            number = self.board.vbus_pin
        if not isinstance(number, int):
            raise ValueError("invalid pin")
        self.number, self._levels, self._drives = number, self.board.levels, False
        if mode is not None:
            self.init(mode, pull, value=value)

    def init(self, mode: int, pull: int = 0, *, value: int | None = None) -> None:
        if mode != self.IN and self.number in self.board.model.input_only:
            raise ValueError("pin can only be input")
        self._drives = mode == self.OUT
        self.value(value or 0 if self._drives else value)

    def value(self, level: int | None = None) -> int:
        if level is not None:
            self._levels[self.number] = int(level)
            if self._drives:
                self.board.set_output(self.number, int(level))
        return self.board.vbus if self.number == self.board.vbus_pin else self._levels.get(self.number, 1)

    def irq(self, handler: Callable[["Pin"], None] | None, trigger: int = 12, **options: bool) -> None:
        if options and self.board.platform != "rp2":
            raise TypeError("extra keyword arguments given")  # only there can a handler be `hard`
        for level, edge in enumerate((self.IRQ_FALLING, self.IRQ_RISING)):
            self.board.edge_handlers.pop((self.number, level), None)
            if handler and trigger & edge:
                self.board.edge_handlers[self.number, level] = partial(handler, self)


class PWM(_Part):
    def __init__(self, pin: Pin, freq: int, duty_u16: int | None = None, duty_ns: int | None = None) -> None:
        if pin.number in self.board.model.input_only:
            raise ValueError("invalid pin")
        self._pin, self._period_us = pin.number, 1e6 / freq
        self.pwm_pins.add(pin.number)
        if self.board.platform == "esp32":
            if duty_ns is not None:
                raise ValueError("PWM is inactive")
            duty_u16 = 0x8000 if duty_u16 is None else duty_u16
        if duty_ns is None:
            self.duty_u16(duty_u16 or 0)
        else:
            self.duty_ns(duty_ns)

    def duty_u16(self, duty: int) -> None:
        width_us = duty * self._period_us / 0x10000
        self.board.set_pulse(self._pin, width_us, self._period_us)
        if self._pin ^ 16 in self.pwm_pins and self.board.platform == "rp2":  # the same channel
            self.board.set_pulse(self._pin ^ 16, width_us, self._period_us)

    def duty_ns(self, width_ns: int) -> None:
        if not isinstance(width_ns, int):
            raise TypeError("can't convert float to int")
        self.duty_u16(round(width_ns / 1000 / self._period_us * 0x10000))

    def deinit(self) -> None:
        self.duty_u16(0x10000 if self.board.platform == "rp2" else 0)  # stuck high


class ADC(_Part):
    """An ESP32's reaches 2.45 V only at 11 dB, and only it has `read_uv`."""

    ATTN_11DB = 3

    def __init__(self, pin: Pin, **options: int) -> None:
        if pin.number not in self.board.model.analog:
            raise ValueError("invalid pin")
        self._pin, self._range_v = pin.number, (0.0, 3.3)
        if self.board.platform == "esp32":
            self.atten(options.pop("atten", 0))
            self.read_uv = lambda: round(self._volts() * 1e6)
        if options:
            raise TypeError("extra keyword arguments given")

    def atten(self, attenuation: int) -> None:
        self._range_v = (0.15, 2.45) if attenuation == self.ATTN_11DB else (0.1, 0.95)

    def read_u16(self) -> int:
        return round(self._volts() / self._range_v[1] * 4095) * 65535 // 4095

    def _volts(self) -> float:
        return min(max(self.board.volts.get(self._pin, float)(), self._range_v[0]), self._range_v[1])


class I2C(_Part):
    def __init__(self, bus: int, *, scl: Pin, sda: Pin, freq: int = 400_000) -> None:
        self._hz, self._pins = freq, (sda.number, scl.number)
        for name, pin, place in (("SDA", sda, 0), ("SCL", scl, 1)):
            if self.board.platform == "rp2" and pin.number % 4 != 2 * bus + place:
                raise ValueError(f"bad {name} pin")

    def scan(self) -> list[int]:
        return [address for address in range(0x08, 0x78) if self._answering(address)]

    def readfrom_mem_into(self, address: int, register: int, buffer: bytearray) -> None:
        first, *others = self._devices(address)
        buffer[:] = first.read(register, len(buffer))
        for other in others:  # either can pull the line low
            buffer[:] = bytes(map(int.__and__, buffer, other.read(register, len(buffer))))

    def writeto_mem(self, address: int, register: int, data: bytes) -> None:
        self.board.check_power()
        for device in self._devices(address):
            device.write(register, bytes(data))

    def _answering(self, address: int) -> list[I2CDevice]:
        if self.board.i2c_pins not in (None, self._pins):
            return []
        return [
            d for d in self.board.i2c_devices if d.address == address and d.connected and self._hz <= d.max_hz
        ]

    def _devices(self, address: int) -> list[I2CDevice]:
        if found := self._answering(address):
            return found
        raise OSError(errno.EIO if self.board.platform == "rp2" else errno.ENODEV)


class SoftI2C(I2C):
    def __init__(self, scl: Pin, sda: Pin, *, freq: int = 400_000) -> None:
        self._hz, self._pins = freq, (sda.number, scl.number)


class RTC(_Part):
    def datetime(self, fields: tuple[int, ...] | None = None) -> tuple[int, ...] | None:
        board = self.board
        if fields is None:
            now = datetime.fromtimestamp(board.now + board.rtc_offset_s, UTC)
            return now.year, now.month, now.day, now.weekday(), now.hour, now.minute, now.second, 0
        year, month, day, _, hour, minute, second, _ = fields
        board.rtc_offset_s = datetime(year, month, day, hour, minute, second, 0, UTC).timestamp() - board.now
        return None


class WDT(_Part):
    def __init__(self, timeout: int) -> None:
        self.board.check_power()
        if self.board.platform == "rp2":
            if timeout > _RP2_MAX_TIMEOUT_MS:
                raise ValueError(f"timeout exceeds {_RP2_MAX_TIMEOUT_MS}")
            self.board.watchdog_scratch = 0x6AB73121
        self._timeout_ms = timeout
        self.feed()

    def feed(self) -> None:
        self.board.watchdog_due_ms = self.board.ms + self._timeout_ms


class Timer(_Part):
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, number: int) -> None:
        if (number == -1) != (self.board.platform == "rp2"):
            raise ValueError("Timer doesn't exist")
        self._setting = 0

    def init(self, *, mode: int, period: int, callback: Callable[[Any], None]) -> None:
        self.deinit()
        board, armed = self.board, (self._setting, self.board.starts)

        def fire() -> None:
            if armed == (self._setting, board.starts):
                if mode == self.PERIODIC:
                    board.after(period / 1000, fire)
                callback(self)

        board.after(period / 1000, fire)

    def deinit(self) -> None:
        self._setting += 1


class _Registers(_Part):
    """The few words that the firmware may touch."""

    def __init__(self) -> None:
        self._frame_number = _USB_FRAME_NUMBERS.get(self.board.model.machine.rpartition(" ")[2])

    def __getitem__(self, address: int) -> int:
        board = self.board
        if address == self._frame_number:
            return (board.ms if board.serial.has_host else board.serial.last_frame) % 2048
        if address == _USB_STATUS and board.platform == "rp2":
            return _WITH_HOST if board.serial.has_host else _WITHOUT_HOST
        self._offset(address, _SCRATCH_4)
        return self.board.watchdog_scratch

    def __setitem__(self, address: int, value: int) -> None:
        if self._offset(address, _SCRATCH_4, _CLEAR_CONTROL) == _SCRATCH_4:
            self.board.watchdog_scratch = value
        elif value & 1 << 30:
            self.board.watchdog_due_ms = float("inf")

    def _offset(self, address: int, *known: int) -> int:
        """Within the watchdog's registers."""
        self.board.check_power()
        offset = address - _WATCHDOG_BASES.get(self.board.model.machine[-6:], 0)
        if offset not in known:
            raise SystemError(f"bus fault at {address:#x}")
        return offset
