"""Keeps the board on its Wi-Fi, and says when the jobs that use it may hold the loop."""

from ...hardware import watchdog
from ...hardware.radio import Radio
from ...store.secrets import password
from ..job import Job, Trouble

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..job import Steps
    from ..station import Station, Tracker

_JOIN_MS, _POLL_MS = 30000, 500
_LIGHT_WIND_M_S = 4


class Wifi(Job):
    NAME = "wifi"

    def __init__(self, station: "Station", tracker: "Tracker") -> None:
        super().__init__(station)
        self.tracker = tracker

    def work(self) -> "Steps":
        yield from self.until_at_rest()
        self.radio = radio = Radio()
        radio.join(self.tracker.settings["wifi.ssid"], password("wifi.password"))
        began = self.run_ms
        while not radio.joined():
            yield _POLL_MS
            cause = radio.refusal()
            if cause and self.run_ms - began > 4 * _POLL_MS:  # at first it may be the last try's
                self.warn(cause)
            if self.run_ms - began > _JOIN_MS and not radio.joined():
                raise Trouble(cause or "cannot_join")
        self.all_well()
        self.back_off_ms = 0
        while radio.joined():
            yield 2 * _POLL_MS
        raise Trouble("lost")

    def until_at_rest(self) -> "Steps":
        while self.tracker.motion.running or self.tracker.state == "starting":
            yield _POLL_MS

    def wind_can_wait(self) -> bool:
        """Whether a gale would find nothing to do. Cups that slow down unwatched would pass for broken."""
        tracker, motion = self.tracker, self.tracker.motion
        if motion.moving or tracker.windy or (tracker.status()["wind_m_s"] or 0) >= _LIGHT_WIND_M_S:
            return False
        stowed = all(abs(axis.clamp(axis.stow) - at) < 2 for axis, at in zip(motion.axes, motion.position))
        return stowed or tracker.settings["wind.sensor"] == "none"

    def slowly(self, call: "Callable[[], Any]") -> "Any":
        """For a call that ends by itself, but may outlast the watchdog. The drives must be at rest."""
        if not self.tracker.settings["board.watchdog"]:
            return call()
        watchdog.stop()
        try:
            return call()
        finally:
            watchdog.start()


class NetworkJob(Job):
    """One that runs only while the board is on its Wi-Fi."""

    def __init__(self, wifi: Wifi) -> None:
        super().__init__(wifi.station)
        self.wifi, self.tracker = wifi, wifi.tracker

    def update(self, elapsed_ms: int) -> int:
        if self.wifi.condition == "ok":
            return super().update(elapsed_ms)
        self.run_ms += elapsed_ms
        self.condition = "no_wifi"
        self.stop()
        return 2 * _POLL_MS
