"""The main loop. Nothing in it waits, but for the last line."""

from ..hardware.ticks import ticks_diff, ticks_ms
from ..links.console import Console
from ..safety.restarts import PROVEN_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..links.reporter import Reporter
    from ..links.station import Station
    from .tracker import Tracker


def run(
    station: "Station", tracker: "Tracker", reporter: "Reporter", feed_watchdog: "Callable[[], None]"
) -> None:
    """Returns when asked to reboot."""
    console, checkpoint = Console(station), station.checkpoint
    then = began = ticks_ms()
    while station.running:
        feed_watchdog()
        now = ticks_ms()
        elapsed_ms, then = ticks_diff(now, then), now

        tracker.sense(elapsed_ms)
        tracker.judge(elapsed_ms)
        tracker.aim()
        wait_ms = tracker.drive(elapsed_ms)
        for service in station.services:
            wait_ms = min(wait_ms, service.update(elapsed_ms))
        wait_ms = min(wait_ms, reporter.update(elapsed_ms))

        if checkpoint.crashes and ticks_diff(now, began) >= PROVEN_MS:
            checkpoint.crashes = 0
            checkpoint.save()
        feed_watchdog()  # so that a slow pass and a long sleep do not add up
        byte = station.wait(wait_ms)
        if byte:
            console.serve(byte)
