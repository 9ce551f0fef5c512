"""Takes over the loop's wait, and sleeps through it whenever nothing needs the board awake."""

from ..drives.drive import URGENT
from ..hardware.light_sleep import IS_ESP32, PcSense, nap
from ..hardware.ticks import ticks_diff, ticks_ms
from ..links.service import NEVER_MS, Service
from ..safety import naps
from ..settings.sleep import esp32_obstacle

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..links.station import Station
    from ..safety.rate_audit import RateAudit
    from .tracker import Tracker

_AWAKE_LOOK_MS = 1000  # so that a command finds the time up to date
_RELEASE_LOOK_MS = 100  # so that the drives are let go on time


class Sleeper(Service):
    def __init__(self, station: "Station", tracker: "Tracker") -> None:
        self._station, self._tracker, self._pc = station, tracker, PcSense()
        self._obstacle = self._untold = esp32_obstacle(tracker.settings) if IS_ESP32 else None
        self._shortest_ms = naps.shortest_ms(tracker.settings)
        self._attendant, self._attended_ms = "start", naps.ATTENDED_MS
        self._asleep_ms = self._audited_ms = self._listen_in_ms = 0
        self._woken_by = b""  # kept back for a pass, or a command would find the time seconds behind
        station.wait = self._wait
        if not (tracker.wind or self._obstacle):
            tracker.idle_ms = naps.LONGEST_MS
        self._audit: RateAudit | None = None
        self._strict_one_in = tracker.clock.drift_one_in
        if IS_ESP32 and not self._obstacle:
            from ..safety import rate_audit

            self._audit = rate_audit.RateAudit()

    def update(self, elapsed_ms: int) -> int:
        """Returns the time to the controller's next wake-up."""
        self._attended_ms = max(0, self._attended_ms - elapsed_ms)
        self._look_for_pc()
        if self._audit:
            self._audit_clock(self._audit, elapsed_ms)
        tracker = self._tracker
        if self._untold and tracker.state != "starting":
            self._station.note("awake", self._untold)
            self._untold = None
        if not (tracker.motion.released or tracker.state in URGENT):
            return _RELEASE_LOOK_MS
        now = tracker.clock.now
        if now is None or not tracker.settled:
            return NEVER_MS
        wake = tracker.controller.step(now, tracker.windy)[3]
        return NEVER_MS if wake is None else 1000 * (wake - now)

    def describe(self, fields: "dict[str, Any]") -> None:
        fields["awake"], fields["asleep_s"] = self._why_awake(), self._asleep_ms // 1000

    def stop(self) -> None:
        self._station.dark = False

    def _audit_clock(self, audit: "RateAudit", elapsed_ms: int) -> None:
        clock = self._tracker.clock
        audit.update(clock.now, bool(clock.fault), elapsed_ms, self._asleep_ms - self._audited_ms)
        self._audited_ms = self._asleep_ms
        clock.drift_one_in = self._strict_one_in if audit.proved else naps.ESP32_DRIFT_ONE_IN

    def _why_awake(self) -> str | None:
        tracker = self._tracker
        motion = tracker.motion
        if self._obstacle or self._attended_ms:
            return self._obstacle or self._attendant
        if self._audit and (tracker.clock.fault or self._audit.under_way):
            return "clock"  # the ticks are now keeping or checking the time, so they need the crystal
        if not motion.released or (motion.moving and not motion.supply.fault):
            return "stow" if tracker.state in URGENT else "moving"
        return None

    def _wait(self, wait_ms: int) -> bytes:
        station, why = self._station, self._why_awake()
        if why:
            self._listen_in_ms = 0
        dark = why is None or why == "moving"
        if dark != station.dark:
            station.dark, wait_ms = dark, 0  # a pass for the LED
        byte, self._woken_by = self._woken_by, b""
        if why or wait_ms < self._shortest_ms:
            byte = byte or station.port.read(min(wait_ms, _AWAKE_LOOK_MS))
        else:
            self._woken_by = self._sleep(wait_ms)
        if byte or self._woken_by:
            self._attend("console")
        return byte

    def _sleep(self, wait_ms: int) -> bytes:
        """Naps until the time is up, however often it is woken, unless someone comes."""
        read, began, left_ms = self._station.port.read, ticks_ms(), wait_ms
        while left_ms > 0:
            if self._listen_in_ms <= 0:
                self._listen_in_ms = naps.ESP32_DEAF_MS if IS_ESP32 else NEVER_MS
                byte = read(naps.LISTEN_MS)
            else:
                slept_ms = nap(min(left_ms, self._listen_in_ms))
                self._asleep_ms += slept_ms
                self._listen_in_ms -= slept_ms
                byte = read(0)
            if byte or self._look_for_pc():
                return byte
            left_ms = wait_ms - ticks_diff(ticks_ms(), began)
        return b""

    def _look_for_pc(self) -> bool:
        there = self._pc.is_there()
        if there:
            self._attend("pc")
        return there

    def _attend(self, who: str) -> None:
        self._attendant, self._attended_ms = who, naps.ATTENDED_MS


def make_service(kit: object, station: "Station", tracker: "Tracker") -> Sleeper:
    return Sleeper(station, tracker)
