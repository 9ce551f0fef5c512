"""A virtual board: the real firmware, from `main.py`'s entry point on, against fakes.

The firmware runs on a thread of its own, but only while `run_for` waits for it, so a run is
repeatable. Time passes only when the firmware sleeps.
"""

import heapq
import itertools
import math
import threading
from collections.abc import Callable
from typing import Any, NoReturn

from suntrack.virtual.clock_chips import CHIPS, DS3231
from suntrack.virtual.flash_memory import FlashMemory
from suntrack.virtual.runtime import Runtime
from suntrack.virtual.serial_line import SerialLine
from suntrack_firmware.store.settings_files import SETTINGS_FILES, pack_settings

_BOOT_MS = 300
_USB_STALL_MS = 500
_CTRL_C, _CTRL_D = 3, 4
_RTC_AFTER_RESET = {"rp2": 1609459200, "esp32": 946684800}
_ESP32_BOOT_TEXT = (
    b"ets Jul 29 2019 12:21:46\r\n\r\nrst:0x1 (POWERON_RESET),boot:0x13\r\n\xfe\x80entry 0x400805cc\r\n"
)


class _Reset(BaseException):
    """Unwinds the firmware. A real reset runs no `finally`, so the fakes keep raising it meanwhile."""


class VirtualBoard:
    def __init__(
        self, settings: dict[str, Any] | None, start_time: float, platform: str = "rp2", first_tick: int = 0
    ) -> None:
        """The clock chip that the settings name is set to `start_time`, in Unix seconds."""
        self.platform, self.first_tick = platform, first_tick
        self.ms = 0
        self._start_time = start_time
        self.serial = SerialLine()
        self.flash = FlashMemory()
        self.chip = CHIPS.get(settings["clock.chip"] if settings else "", DS3231)(lambda: self.ms / 1000)
        self.chip.set_time(start_time)
        if settings:
            self.flash.files = dict.fromkeys(SETTINGS_FILES, pack_settings(settings, []))
        self.flash.before_write = self.check_power
        self.installed: set[str] | None = None  # the modules on the board; None is all of them
        self.on_pulse: Callable[[int, float], None] = lambda pin, width_us: None

        self.levels: dict[int, int] = {}
        self.edge_handlers: dict[tuple[int, int], Callable[[], None]] = {}
        self.reset_cause = "PWRON_RESET"
        self.rtc_offset_s = 0.0
        self.watchdog_scratch = 0
        self.watchdog_due_ms = math.inf
        self.runtime = Runtime(self)
        self.at_repl = False
        self._pulses: dict[int, float] = {}
        self._resetting = self._closed = self._stop_at_output = False
        self._off_ms = self._boots = 0

        self._agenda: list[tuple[int, int, Callable[[], None]]] = []
        self._order = itertools.count()
        self._firmware_turn, self._host_turn = threading.Semaphore(0), threading.Semaphore(0)
        self._failure: BaseException | None = None
        self._thread = threading.Thread(target=self._live, daemon=True)

    # What a host, or the world, does to the board.

    @property
    def now(self) -> float:
        """True Unix time."""
        return self._start_time + self.ms / 1000

    def run_for(self, seconds: float, until_output: bool = False) -> None:
        self._stop_at_output = until_output
        self.after(seconds, self._pause)
        if self._thread.ident is None:
            self._thread.start()
        elif self._thread.is_alive():
            self._firmware_turn.release()
        else:
            raise RuntimeError("the virtual board has stopped")
        self._host_turn.acquire()
        if self._failure:
            raise self._failure

    def after(self, seconds: float, action: Callable[[], None]) -> None:
        """Do something at a later moment of virtual time."""
        heapq.heappush(self._agenda, (self.ms + round(seconds * 1000), next(self._order), action))

    def send(self, data: bytes) -> None:
        self.serial.to_board += data

    def read(self) -> bytes:
        data = bytes(self.serial.to_host)
        self.serial.to_host.clear()
        return data

    def pulse_us(self, pin: int) -> float:
        return self._pulses.get(pin, 0.0)

    def set_level(self, pin: int, level: int) -> None:
        """Drive an input, and interrupt on its edge."""
        if self.levels.get(pin, 1) != level:
            self.levels[pin] = level
            self.edge_handlers.get((pin, level), lambda: None)()

    def reset(self, off_s: float = 0) -> None:
        """Cut the power, for this long."""
        self._begin_reset("PWRON_RESET")
        self._off_ms, self.watchdog_scratch = round(off_s * 1000), 0

    def close(self) -> None:
        self._closed = self._resetting = True
        if self._thread.is_alive():
            self._firmware_turn.release()
            self._thread.join()

    # What the fakes do for the firmware.

    def sleep(self, duration_ms: int) -> None:
        self._wait(self.ms + duration_ms, False)

    def wait_for_input(self, timeout_ms: int) -> bool:
        end = self.ms + timeout_ms
        if end < self._agenda[0][0] and end < self.watchdog_due_ms and not self.serial.to_board:
            self.ms = end  # nearly every call of a year's run
            return False
        return self._wait(end, True)

    def write_serial(self, data: bytes) -> None:
        self.check_power()
        if self._stop_at_output:
            self._stop_at_output = False
            self.after(0, self._pause)
        if not self.serial.put(data) and self.platform == "rp2":
            self.sleep(_USB_STALL_MS)

    def set_pulse(self, pin: int, width_us: float) -> None:
        self.check_power()
        self._pulses[pin] = width_us
        self.on_pulse(pin, width_us)

    def set_timer(self, period_ms: int, callback: Callable[[], None]) -> None:
        boot = self._boots
        self.after(period_ms / 1000, lambda: callback() if boot == self._boots else None)

    def reset_from_within(self) -> NoReturn:
        self._begin_reset("WDT_RESET" if self.platform == "rp2" else "HARD_RESET")
        self.watchdog_scratch = 0
        raise _Reset

    def _begin_reset(self, cause: str) -> None:
        self._resetting, self.reset_cause, self.watchdog_due_ms = True, cause, math.inf
        self._boots += 1
        self._pulses.clear()
        self.edge_handlers.clear()

    def check_power(self) -> None:
        if self._resetting:
            raise _Reset

    def _wait(self, end_ms: int, until_input: bool) -> bool:
        while True:
            self.check_power()
            typed = self.serial.to_board
            if _CTRL_C in typed and not self.at_repl:
                del typed[: typed.index(_CTRL_C) + 1]
                raise KeyboardInterrupt
            if until_input and typed:
                return True
            due_ms = self._agenda[0][0]
            if self.watchdog_due_ms <= min(end_ms, due_ms):
                self.ms = int(self.watchdog_due_ms)
                self._begin_reset("WDT_RESET")
            elif due_ms <= end_ms:
                self.ms = due_ms
                heapq.heappop(self._agenda)[2]()
            else:
                self.ms = end_ms
                return False

    def _pause(self) -> None:
        if any(entry[2] == self._pause for entry in self._agenda):  # output ended this run early
            self._agenda = [entry for entry in self._agenda if entry[2] != self._pause]
            heapq.heapify(self._agenda)
        self._host_turn.release()
        self._firmware_turn.acquire()

    def _live(self) -> None:
        try:
            while not self._closed:
                try:
                    self._boot()
                    self._repl()
                except _Reset:
                    pass
                except KeyboardInterrupt:
                    self.serial.to_board.clear()
        except BaseException as failure:
            self._failure = failure
            self._host_turn.release()

    def _boot(self) -> None:
        self._resetting, self.at_repl = False, True  # until it boots, Ctrl-C has nothing to interrupt
        off_ms, self._off_ms = self._off_ms, 0
        self.sleep(off_ms + _BOOT_MS)
        if self._boots:
            self.serial.to_board.clear()
        self.at_repl = False
        self.rtc_offset_s = _RTC_AFTER_RESET[self.platform] - self.now
        if self.platform == "esp32":
            self.write_serial(_ESP32_BOOT_TEXT)
        self.runtime = Runtime(self)
        self.runtime.load("suntrack_firmware.app.startup").run()

    def _repl(self) -> None:
        """Echoes, prompts, and restarts on Ctrl-D. It runs nothing."""
        self.at_repl = True
        self.write_serial(b">>> ")
        while True:
            if self.wait_for_input(60_000):
                byte = self.serial.take(1)
                if byte[0] == _CTRL_D:
                    self._boots += 1
                    return
                self.write_serial(b"\r\n>>> " if byte == b"\r" else byte if byte >= b" " else b"")
