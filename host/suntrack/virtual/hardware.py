"""A virtual board's pins, buses, flash and time: all that the fakes of MicroPython stand on.

Time passes only when the firmware waits, and the agenda then runs what the world has planned.
"""

import heapq
import itertools
import math
from collections.abc import Callable
from typing import Any, NoReturn, Protocol

from suntrack.virtual.flash_memory import FlashMemory
from suntrack.virtual.models import Model
from suntrack.virtual.serial_line import SerialLine

_CTRL_C = 3
_RADIO_VBUS_PIN = 102
_USB_STALL_MS = 500
_HANGS_WITH_NO_CABLE = ((1, 24, 0), (1, 26, 0))


class Reset(BaseException):
    """Unwinds the firmware. A real reset runs no handler, so the fakes keep raising it meanwhile."""


class I2CDevice(Protocol):
    address: int
    connected: bool
    max_hz: int

    def read(self, register: int, count: int) -> bytes: ...
    def write(self, register: int, data: bytes) -> None: ...


class Hardware:
    def __init__(self, model: Model, start_time: float, first_tick: int) -> None:
        self.model, self.platform, self.first_tick = model, model.platform, first_tick
        self.version = (1, 26, 1)  # MicroPython's
        self.ms = 0
        self.us = 0  # past `ms`, while an edge is being handled
        self._start_time = start_time
        self.serial = SerialLine()
        self.flash = FlashMemory()
        self.flash.before_write = self.check_power
        self.free_memory = 150_000  # what `gc.mem_free` says
        self.installed: set[str] | None = None  # the modules on the board; None is all of them

        # What is wired to it. A part adds itself to these.
        self.i2c_devices: list[I2CDevice] = []
        self.i2c_pins: tuple[int, int] | None = None  # where SDA and SCL really go; None is anywhere
        self.volts: dict[int, Callable[[], float]] = {}
        self.more_machine: dict[str, Any] = {}  # names in `machine`
        self.more_modules: dict[str, Any] = {}
        self.output_watchers: list[Callable[[int], None]] = []  # told of the pin, once it has changed
        self.reset_watchers: list[Callable[[], None]] = []
        self.on_pulse: Callable[[int, float], None] = lambda pin, width_us: None

        self.on_charger = False  # whether USB has power even with no PC
        self.vbus_pin = None if self.platform != "rp2" else 24 if model.led == 25 else _RADIO_VBUS_PIN
        self.asleep = False
        self.ticks_ahead_ms = 0
        self.interrupts = 0  # edges handled so far

        self.levels: dict[int, int] = {}
        self.outputs: dict[int, float] = {}  # the share of the time that each is high; the rest float
        self.edge_handlers: dict[tuple[int, int], Callable[[], None]] = {}
        self.reset_cause = "PWRON_RESET"
        self.rtc_offset_s = 0.0
        self.watchdog_scratch = 0
        self.watchdog_due_ms = math.inf
        self.terminal: Any = None  # what `os.dupterm` was given
        self.at_repl = False
        self.starts = 0  # resets of any kind so far
        self._pulses: dict[int, float] = {}
        self._resetting = False
        self._off_ms = 0
        self._agenda: list[tuple[int, int, Callable[[], None]]] = []
        self._order = itertools.count()

    # What the world does to the board.

    @property
    def now(self) -> float:
        """True Unix time."""
        return self._start_time + self.ms / 1000

    def after(self, seconds: float, action: Callable[[], None]) -> None:
        """Do something at a later moment of virtual time."""
        heapq.heappush(self._agenda, (self.ms + round(seconds * 1000), next(self._order), action))

    @property
    def vbus(self) -> int:
        return int(self.serial.has_host or self.on_charger)

    def pulse_us(self, pin: int) -> float:
        return self._pulses.get(pin, 0.0)

    def set_level(self, pin: int, level: int, after_us: int = 0) -> None:
        """Drive an input, and interrupt on its edge, which may be a part of a millisecond from now."""
        if self.levels.get(pin, 1) != level:
            self.levels[pin], self.us = level, after_us
            handler = self.edge_handlers.get((pin, level))
            if handler and not (self.asleep and self.platform == "esp32"):
                self.interrupts += 1
                handler()
            self.us = 0

    def reset(self, off_s: float = 0) -> None:
        """Cut the power, for this long."""
        self._off_ms, self.watchdog_scratch = round(off_s * 1000), 0
        self._begin_reset("PWRON_RESET")

    # What the fakes do for the firmware.

    def sleep(self, duration_ms: int) -> None:
        self._wait(self.ms + duration_ms, False)

    def step_towards(self, end_ms: float) -> bool:
        """Let time pass up to the world's next doing, or to the end. Returns whether that has come."""
        due_ms = self._agenda[0][0]
        if due_ms > end_ms:
            self.ms = int(end_ms)
            return True
        self.ms = due_ms
        heapq.heappop(self._agenda)[2]()
        return False

    def wait_for_input(self, timeout_ms: int) -> bool:
        end = self.ms + timeout_ms
        quiet = end < self._agenda[0][0] and end < self.watchdog_due_ms
        if quiet and not (self.serial.to_board or self._resetting):
            self.ms = end  # nearly every call of a year's run
            return False
        return self._wait(end, True)

    def write_serial(self, data: bytes) -> None:
        self.check_power()
        if self.terminal:
            self.terminal.write(data)
        if self.serial.put(data) or not self.model.native_usb:
            return
        if not self.serial.cable_pulled:
            self.sleep(_USB_STALL_MS)
        elif _HANGS_WITH_NO_CABLE[0] <= self.version <= _HANGS_WITH_NO_CABLE[1]:
            while self.serial.cable_pulled:
                self.sleep(1000)
        else:
            self.sleep(2 * _USB_STALL_MS)

    def set_output(self, pin: int, share: float) -> None:
        self.check_power()
        self.outputs[pin] = share
        for watcher in self.output_watchers:
            watcher(pin)

    def set_pulse(self, pin: int, width_us: float, period_us: float) -> None:
        self.check_power()
        self._pulses[pin] = width_us
        self.on_pulse(pin, width_us)
        self.set_output(pin, width_us / period_us)

    def reset_from_within(self) -> NoReturn:
        self.check_power()
        self._begin_reset("WDT_RESET" if self.platform == "rp2" else "HARD_RESET")
        self.watchdog_scratch = 0
        raise Reset

    def check_power(self) -> None:
        if self._resetting:
            raise Reset

    def _begin_reset(self, cause: str) -> None:
        self._resetting, self.reset_cause, self.watchdog_due_ms = True, cause, math.inf
        self.serial.cable_pulled = False  # USB starts afresh, with no port open
        self.serial.last_frame = 0
        self._forget_program(list(self.outputs))

    def _forget_program(self, floating: list[int]) -> None:
        self.starts += 1
        self.terminal = None
        self._pulses.clear()
        self.edge_handlers.clear()
        for pin in floating:
            del self.outputs[pin]
        for pin, watcher in itertools.product(floating, self.output_watchers):
            watcher(pin)
        for told in self.reset_watchers:
            told()

    def _wait(self, end_ms: int, until_input: bool) -> bool:
        while True:
            self.check_power()
            typed = self.serial.to_board
            if _CTRL_C in typed and not self.at_repl:
                del typed[: typed.index(_CTRL_C) + 1]
                raise KeyboardInterrupt
            if until_input and typed:
                return True
            if self.watchdog_due_ms <= min(end_ms, self._agenda[0][0]):
                self.ms = max(self.ms, int(self.watchdog_due_ms))
                self._begin_reset("WDT_RESET")
            elif self.step_towards(end_ms):
                return False
