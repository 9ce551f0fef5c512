"""A virtual board: the real firmware, from `main.py`'s entry point on, against fakes.

The firmware runs on a thread of its own, but only while `run_for` waits for it, so a run is repeatable.
"""

import heapq
import threading
from contextlib import suppress
from typing import Any

from suntrack.virtual import prompt, wired
from suntrack.virtual.clock_chips import CHIPS, DS3231
from suntrack.virtual.hardware import Hardware, Reset
from suntrack.virtual.models import MODELS
from suntrack.virtual.runtime import Runtime
from suntrack_firmware.settings import SettingsError, validate
from suntrack_firmware.settings.boards import board_named
from suntrack_firmware.store.settings_files import SETTINGS_FILES, pack_settings

_BOOT_MS = 300
_RTC_AFTER_RESET = {"rp2": 1609459200, "esp32": 946684800}
_ESP32_BOOT_TEXT = (
    b"ets Jul 29 2019 12:21:46\r\n\r\nrst:0x1 (POWERON_RESET),boot:0x13\r\n\xfe\x80entry 0x400805cc\r\n"
)


class VirtualBoard(Hardware):
    def __init__(
        self, settings: dict[str, Any] | None, start_time: float, kind: str | None = None, first_tick: int = 0
    ) -> None:
        """It has what the settings name, in `parts`, and its clock chip is set to `start_time`.

        `kind` is one of `MODELS`, or "rp2" for a Pico. Without it, the settings choose.
        """
        model = MODELS["pico" if kind == "rp2" else kind or _kind_for(settings)]
        super().__init__(model, start_time, first_tick)
        self.chip = CHIPS.get(settings["clock.chip"] if settings else "", DS3231)(lambda: self.ms / 1000)
        self.chip.set_time(start_time)
        self.i2c_devices.append(self.chip)
        self.parts: dict[str, Any] = {}
        if settings:
            self.flash.files = dict.fromkeys(SETTINGS_FILES, pack_settings(settings, []))
            self.parts = wired.attach_all(self, settings)
        self.runtime = Runtime(self)
        self._closed = self._stop_at_output = False
        self._firmware_turn, self._host_turn = threading.Semaphore(0), threading.Semaphore(0)
        self._failure: BaseException | None = None
        self._thread = threading.Thread(target=self._live, daemon=True)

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

    def send(self, data: bytes) -> None:
        self.serial.to_board += data

    def read(self) -> bytes:
        data = bytes(self.serial.to_host)
        self.serial.to_host.clear()
        return data

    def close(self) -> None:
        self._closed = self._resetting = True
        if self._thread.is_alive():
            self._firmware_turn.release()
            self._thread.join()
        for part in self.parts.values():
            getattr(part, "close", lambda: None)()

    def write_serial(self, data: bytes) -> None:
        if self._stop_at_output:
            self._stop_at_output = False
            self.after(0, self._pause)
        super().write_serial(data)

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
                    raw = prompt.serve(self, raw=False)
                    while True:
                        self._soft_reset()
                        if not raw:
                            break
                        raw = prompt.serve(self, raw=True)
                except Reset:
                    pass
                except KeyboardInterrupt:
                    self.serial.to_board.clear()
        except BaseException as failure:
            self._failure = failure
            self._host_turn.release()

    def _boot(self) -> None:
        hard = self._resetting or not self.starts
        self._resetting, self.at_repl = False, True  # until it boots, Ctrl-C has nothing to interrupt
        off_ms, self._off_ms = self._off_ms, 0
        self.sleep(off_ms + _BOOT_MS)
        if self.starts:
            self.serial.to_board.clear()
        self.at_repl = False
        if hard:
            self.rtc_offset_s = _RTC_AFTER_RESET[self.platform] - self.now
            if self.platform == "esp32":
                self.write_serial(_ESP32_BOOT_TEXT)
        self.runtime = Runtime(self)
        self.runtime.load("suntrack_firmware.app.startup").run()

    def _soft_reset(self) -> None:
        """PWM and timers stop. Plain outputs and the watchdog go on, and an RP2 repeats its last cause."""
        self._forget_program(list(self._pulses))
        if self.platform == "esp32":
            self.reset_cause = "SOFT_RESET"
        self.write_serial(b"MPY: soft reboot\r\n")


def _kind_for(settings: dict[str, Any] | None) -> str:
    """The board that the settings name, or else the first that they fit."""
    if not settings:
        return "pico"
    if settings["board.type"]:
        return str(settings["board.type"])
    for name in MODELS:
        with suppress(SettingsError):
            validate(settings, board_named(name))
            return name
    return "pico"
