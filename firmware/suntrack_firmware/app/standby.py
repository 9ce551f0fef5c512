"""What runs when the tracker cannot: a stow, the records and the console, each without need of the others."""

import time

from ..hardware.ticks import ticks_diff, ticks_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..links.station import Station
    from .assembly import Kit

    Job = Iterator[None]

_FRAME_MS, _IDLE_MS = 20, 500


class Standby:
    """With a kit it stows, which is safe mode. A job that raises is dropped, and the rest go on."""

    def __init__(self, station: "Station | None", kit: "Kit | None") -> None:
        self._station = station
        self._elapsed_ms, self._wait_ms = 0, _IDLE_MS
        self._jobs = [self._stow(kit)] if kit else []
        if station:
            self._jobs += [self._report(station), self._listen(station)]

    def run(self, seconds: int | None, feed_watchdog: "Callable[[], None]") -> None:
        """Returns after so long, or when asked to reboot."""
        then = began = ticks_ms()
        while not self._station or self._station.running:
            feed_watchdog()
            now = ticks_ms()
            if seconds is not None and ticks_diff(now, began) >= seconds * 1000:
                return
            self._elapsed_ms, then, self._wait_ms = ticks_diff(now, then), now, _IDLE_MS
            for job in list(self._jobs):
                try:
                    next(job)
                except Exception:
                    self._jobs.remove(job)
            if self._wait_ms:
                time.sleep(self._wait_ms / 1000)

    def _stow(self, kit: "Kit") -> "Job":
        motion = kit.motion()
        motion.go(motion.axes[0].stow, motion.axes[1].stow, "safe")
        while True:
            try:
                motion.update(self._elapsed_ms)
            except Exception:
                motion.release()
                raise
            if motion.running:
                self._wait_ms = _FRAME_MS
            yield

    def _report(self, station: "Station") -> "Job":
        from ..hardware.led import Led
        from ..links.reporter import Reporter

        reporter = Reporter(station, Led(station.settings))
        while True:
            self._wait_ms = min(self._wait_ms, reporter.update(self._elapsed_ms))
            yield

    def _listen(self, station: "Station") -> "Job":
        from ..links.console import Console

        console = Console(station)
        while True:
            byte, self._wait_ms = station.port.read(self._wait_ms), 0
            try:
                console.serve(byte)
            except Exception as error:  # one command that fails must not take the console with it
                station.write_line(("error: %r" % error).encode())
            yield
