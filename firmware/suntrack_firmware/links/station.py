"""All that the doors to the outside can see and change, with or without a tracker behind it."""

from binascii import crc32

from ..safety.restarts import weak_supply
from ..store.events import EventRecord
from ..store.sealed import compact
from .records import encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, Protocol

    from ..aiming.controller import Controller
    from ..drives.motion import Motion
    from ..hardware.serial_port import SerialPort
    from ..safety.timekeeper import Timekeeper
    from ..store.checkpoint import Checkpoint
    from ..store.settings_files import StoredSettings
    from .service import Service

    Settings = dict[str, Any]
    Answer = dict[str, Any]
    Commands = dict[str, tuple[Any, str, int, int]]  # name -> function, help, fewest and most words

    class Tracker(Protocol):
        state: str
        windy: bool
        settled: bool
        settings: Settings
        clock: Timekeeper
        controller: Controller
        motion: Motion

        def status(self) -> Answer: ...
        def choose_mode(self, mode: str | None) -> None: ...
        def clear_faults(self) -> None: ...
        def reconfigure(self, settings: Settings) -> None: ...


class Station:
    """`settings` are those that `save` would store. `sources` each have a `fault`, the gravest first."""

    def __init__(
        self,
        port: "SerialPort",
        checkpoint: "Checkpoint",
        stored: "StoredSettings",
        reset_cause: str | None,
    ) -> None:
        self.settings, self.calibrated, self.fault = stored.values, stored.calibrated, stored.fault
        self.port, self.checkpoint = port, checkpoint
        self.events = EventRecord(weak_supply(checkpoint.strikes))
        self.tracker: Tracker | None = None
        self.services: list[Service] = []
        self.sources: list[Any] = [self, checkpoint]
        self.commands: Commands = {}  # those that services add
        self.wait: Callable[[int], bytes] = port.read  # for so many milliseconds, or a typed byte
        self.state, self.why = "stopped", ""  # while there is no tracker
        self.running = True
        self.mid_line = False
        self.dark = False  # whether the LED is to stay off
        self.seq = 0
        self._reset_cause = reset_cause
        self._config: int | None = None

    def use_settings(self, settings: "Settings") -> None:
        self.settings, self._config = settings, None

    def faults(self) -> list[str]:
        return [source.fault for source in self.sources if source.fault]

    def status(self) -> "Answer":
        if self._config is None:
            self._config = crc32(compact(self.settings).encode()) & 0xFFFFFF
        fields: Answer = {"time": None, "mode": None, "state": self.state, "moving": False}
        if self.tracker:
            fields = self.tracker.status()
        elif self.why:
            fields["why"] = self.why
        for service in self.services:
            service.describe(fields)
        faults = self.faults()
        fields["fault"], fields["config"] = faults[0] if faults else None, self._config
        return fields

    def note_boot(self) -> None:
        if self._reset_cause:
            cause, self._reset_cause = self._reset_cause, None
            self.note("boot", cause)

    def note(self, event: str, detail: str = "", vital: bool = False) -> None:
        """Add to the event record, and tell whoever is listening. A vital one is stored in any case."""
        now = self.tracker.clock.now if self.tracker else None
        self.note_boot()
        self.send("event", self.events.add(now, event, detail, vital))

    def send(self, kind: str, fields: "Answer") -> None:
        self.seq += 1
        self.write_line(encode(kind, self.seq, self.checkpoint.boot, fields))
        for service in self.services:
            service.hear(kind, fields)

    def write_line(self, line: bytes) -> None:
        """Starts a fresh line if someone is in the middle of typing."""
        if self.mid_line:
            line, self.mid_line = b"\r\n" + line, False
        self.port.write(line + b"\r\n")
