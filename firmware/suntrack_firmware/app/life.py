"""One start's course: track if it can, stand by if it cannot, and leave the outputs off."""

import gc
import io
import sys

from ..hardware import led, watchdog
from ..safety.restarts import safe_mode_s, weak_supply
from ..settings import SettingsError
from ..store.checkpoint import Checkpoint
from ..store.settings_files import StoredSettings
from .assembly import Kit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..links.station import Station

_CRASH_PAUSE_S = 2  # lets the record of the crash out
_UNCOUNTED_CRASHES = 3  # a flash that cannot count them is assumed to have seen this many


class Life:
    def __init__(self) -> None:
        self._cause = watchdog.reset_cause()
        self._stored = StoredSettings()
        self._checkpoint = checkpoint = Checkpoint()
        settings = self._stored.values
        self._kit = Kit(settings, checkpoint, self._stored.checked) if settings else None
        self._station: Station | None = None
        self._feed: Callable[[], None] = lambda: None
        if not settings or settings["board.watchdog"]:
            self._feed = watchdog.start().feed
        if self._cause != "power" and not weak_supply(checkpoint.strikes):
            checkpoint.strikes = 0

    def run(self) -> None:
        """Returns when it is time to restart."""
        why = None
        try:
            self._open_station()
            if self._cause == "watchdog" and self._count_crash():
                why = "it hung, and the watchdog reset it"
            else:
                self._track()
        except Exception as error:
            why = self._record_crash(error)
        if why:
            self._after_crash(why)

    def stop(self) -> None:
        """Safe to repeat, and at any point."""
        if self._kit:
            self._kit.release()
        station = self._station
        while station and station.services:
            try:
                station.services.pop().stop()
            except Exception:
                pass  # nothing may stand between a failure and the restart
        if self._checkpoint.pulses_us != self._checkpoint.stored_us:
            self._checkpoint.save()

    def _open_station(self) -> None:
        from ..hardware.serial_port import SerialPort
        from ..links.station import Station

        self._station = Station(SerialPort(), self._checkpoint, self._stored, self._cause)

    def _track(self) -> None:
        station, kit = self._station, self._kit
        assert station
        if not station.events.sparing:
            self._checkpoint.save()
        try:
            tracker = kit.tracker(station) if kit else None
        except SettingsError as error:
            self.stop()
            tracker, station.fault, station.why = None, "hardware", str(error)
        if tracker is None:
            self._stand_by(None, None)
            return
        from ..links.reporter import Reporter
        from . import loop

        self._feed()
        loop.run(station, tracker, Reporter(station, led.Led(station.settings)), self._feed)

    def _count_crash(self) -> int:
        """Returns the seconds of safe mode that it has earned."""
        checkpoint = self._checkpoint
        checkpoint.crashes += 1
        checkpoint.save()
        if checkpoint.failed:
            checkpoint.crashes += _UNCOUNTED_CRASHES
        return safe_mode_s(checkpoint.crashes)

    def _record_crash(self, error: Exception) -> str:
        """Returns the traceback's last line."""
        self.stop()
        gc.collect()
        self._feed()
        self._count_crash()
        text = io.StringIO()
        sys.print_exception(error, text)  # type: ignore[attr-defined]
        trace = text.getvalue().strip()
        try:
            if self._station:
                self._station.note("crash", trace, True)
                self._station.write_line(trace.replace("\n", "\r\n").encode())
            else:
                print(trace)
        except Exception:
            pass  # nothing may stand between a crash and the stow
        return trace.split("\n")[-1]

    def _after_crash(self, why: str) -> None:
        seconds, station = safe_mode_s(self._checkpoint.crashes), self._station
        if station:
            station.tracker, station.commands, station.sources = None, {}, [station, self._checkpoint]
            station.state, station.fault, station.why = "safe", "crash_loop", why
        if seconds:
            self._stand_by(self._kit, seconds)
        else:
            self._station = None
            self._stand_by(None, _CRASH_PAUSE_S)

    def _stand_by(self, kit: Kit | None, seconds: int | None) -> None:
        from .standby import Standby

        Standby(self._station, kit).run(seconds, self._feed)
