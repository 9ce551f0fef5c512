"""The main loop, and what it tells the outside: telemetry, events and the LED."""

from binascii import crc32

from ..hardware import led
from ..hardware.ticks import ticks_diff, ticks_ms
from ..links.records import encode
from ..links.telemetry import PERIOD_S
from ..store.checkpoint import Checkpoint
from ..store.events import EventRecord
from ..store.sealed import compact
from .tracker import IDLE_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..hardware.serial_port import SerialPort
    from ..links.console import Console
    from .tracker import Tracker


class App:
    """Without usable settings there is no `tracker`, so nothing moves, but the console still answers."""

    def __init__(self, port: "SerialPort", reset_cause: str) -> None:
        from ..store.settings_files import load_settings

        self.settings, self.calibrated, self.setup_fault = load_settings()
        self.booted_settings = self.settings
        self.tracker: Tracker | None = None
        self.checkpoint = Checkpoint()
        self.checkpoint.save()
        self.events = EventRecord()
        self.running = True
        self._port = port
        self._console: Console | None = None
        self._led = led.Led(self.settings["board.led_pin"] if self.settings else None)
        self._reset_cause: str | None = reset_cause
        self._config: int | None = None
        self._seq = 0
        self._report_in_ms = PERIOD_S * 1000
        self._seen: tuple[str, str | None, bool, bool] = ("starting", None, False, False)
        self._pattern: tuple[int, ...] = led.WORKING

    def run(self, feed_watchdog: "Callable[[], None]") -> None:
        """Returns when asked to reboot."""
        then = ticks_ms()
        while self.running:
            feed_watchdog()
            now = ticks_ms()
            elapsed_ms, then = ticks_diff(now, then), now
            wait_ms = self.tracker.update(elapsed_ms) if self.tracker else IDLE_MS
            self._report(elapsed_ms)
            wait_ms = min(wait_ms, self._led.show(self._pattern, elapsed_ms))
            byte = self._port.read(wait_ms)
            if byte:
                self._serve(byte)

    def use_settings(self, settings: "dict[str, Any]") -> None:
        self.settings, self._config = settings, None

    def status(self) -> "dict[str, Any]":
        if self._config is None:
            self._config = crc32(compact(self.settings).encode()) & 0xFFFFFF
        fields: dict[str, Any] = {"time": None, "mode": None, "state": "stopped", "moving": False}
        if self.tracker:
            fields = self.tracker.status()
        fields["fault"], fields["config"] = self._fault(), self._config
        return fields

    def note(self, event: str, detail: str = "") -> None:
        """Add to the event record, and tell whoever is listening."""
        now = self.tracker.clock.now if self.tracker else None
        self._note_boot()
        self.send("event", self.events.add(now, event, detail))

    def send(self, kind: str, fields: "dict[str, Any]") -> None:
        self._seq += 1
        self.write_line(encode(kind, self._seq, self.checkpoint.boot, fields))

    def write_line(self, line: bytes) -> None:
        """Starts a fresh line if someone is in the middle of typing."""
        if self._console and self._console.mid_line:
            line, self._console.mid_line = b"\r\n" + line, False
        self._port.write(line + b"\r\n")

    def _serve(self, byte: bytes) -> None:
        if self._console is None:
            from ..links.console import Console

            self._console = Console(self._port, self)
        self._console.serve(byte)

    def _note_boot(self) -> None:
        if self._reset_cause:
            cause, self._reset_cause = self._reset_cause, None
            self.note("boot", cause)

    def _fault(self) -> str | None:
        clock_fault = self.tracker.clock.fault if self.tracker else None
        return clock_fault or self.setup_fault or ("storage" if self.checkpoint.failed else None)

    def _report(self, elapsed_ms: int) -> None:
        tracker = self.tracker
        if tracker:
            seen = tracker.state, self._fault(), tracker.windy, tracker.settled
        else:
            seen = "stopped", self._fault(), False, True
        self._report_in_ms -= elapsed_ms
        due = self._report_in_ms <= 0
        if due:
            self._report_in_ms = self._report_in_ms % (PERIOD_S * 1000) or PERIOD_S * 1000
            self.events.age(PERIOD_S * 1000)
        if seen != self._seen and seen[0] != "starting":  # by then the boot event can carry a time
            due = self._note_changes(*seen) or due
            self._seen = seen
        if due:
            self.send("pose", self.status())

    def _note_changes(self, state: str, fault: str | None, windy: bool, settled: bool) -> bool:
        """Records what is new. Returns whether it is worth a pose record."""
        old_state, old_fault, was_windy, was_settled = self._seen
        self._note_boot()
        if fault != old_fault and fault != "hardware":  # start-up records that one, with its cause
            self.note("fault" if fault else "cleared", fault or old_fault or "")
        if windy != was_windy:
            self.note("wind", "stow" if windy else "calm")
        if windy:
            self._pattern = led.WIND
        elif fault:
            self._pattern = led.CLOCK_FAULT if fault.startswith("clock") else led.OTHER_FAULT
        else:
            self._pattern = led.BY_COMMAND if state in ("manual", "stowed") else led.WORKING
        return state != old_state or fault != old_fault or (settled and not was_settled)
