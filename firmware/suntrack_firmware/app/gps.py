"""Listens to a GPS module now and then, and offers its time to the timekeeper."""

from math import cos, radians, sqrt

from ..hardware.gps_port import BUFFER_BYTES, open_gps_port
from ..hardware.pins import claim
from ..hardware.ticks import ticks_diff, ticks_ms
from ..links.job import Job
from ..links.nmea import NmeaReader
from ..safety import time_sources

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..links.job import Steps
    from ..links.station import Station
    from .assembly import Kit
    from .tracker import Tracker

_EVERY_S = 300
_POLL_MS, _STALE_MS = 200, 600
_SILENT_MS, _NO_FIX_MS = 10000, 1800000  # a cold module can take a quarter of an hour
_FAR_KM, _KM_PER_DEGREE = 50, 111.2


class Gps(Job):
    NAME = "gps"

    def __init__(self, station: "Station", tracker: "Tracker") -> None:
        super().__init__(station)
        settings = tracker.settings
        self._tracker = tracker
        self._clock: Any = tracker.clock
        self._port = claim(settings, "gps.rx_pin", lambda _: open_gps_port(settings))
        self._poll_ms = min(_POLL_MS, BUFFER_BYTES * 8000 // settings["gps.baud"])  # at 10 bits a byte
        self._fix_ms = 0

    def work(self) -> "Steps":
        while True:
            yield from self._listen()
            began = self.run_ms
            while self._clock.now is not None and self.run_ms - began < 1000 * self._clock.interval_s(
                _EVERY_S
            ):
                yield 10000

    def _listen(self) -> "Steps":
        """Ends when the time is confirmed, or when a spell of listening has shown that it will not be."""
        reader, began, looked = NmeaReader(), self.run_ms, None
        if self._tracker.settings["board.sleep"]:  # waking upsets an RP2's baud rate
            self._port = open_gps_port(self._tracker.settings)
        while self.run_ms - began < _SILENT_MS:
            fresh, looked = looked is not None and ticks_diff(ticks_ms(), looked) <= _STALE_MS, ticks_ms()
            waiting = self._port.any()
            data = (waiting and self._port.read(waiting)) or b""
            fix = reader.feed(data if fresh else b"$")  # what has lain in the buffer is late
            if fix and self._take(*fix):
                return
            yield self._poll_ms
        if not reader.sentences:
            self.warn("silent")
        elif self.run_ms - self._fix_ms >= _NO_FIX_MS:
            self.warn("no_fix")
        elif self.condition != "wrong_date":
            self.condition = "searching"

    def _take(self, unix_time: int, latitude: float, longitude: float) -> bool:
        self._fix_ms, verdict = self.run_ms, self._clock.offer(self.NAME, unix_time)
        if verdict == time_sources.IMPOSSIBLE:
            self.warn("wrong_date")
        if verdict < time_sources.KEPT:
            return False
        if verdict == time_sources.STEPPED:
            self.station.note("clock_set", self.NAME)
        settings = self._tracker.settings
        north = latitude - settings["site.latitude"]
        east = ((longitude - settings["site.longitude"] + 180) % 360 - 180) * cos(radians(latitude))
        if sqrt(north * north + east * east) * _KM_PER_DEGREE > _FAR_KM:
            self.warn("far_from_site", "it is at %.2f, %.2f" % (latitude, longitude))
        else:
            self.all_well()
        return True


def make_service(kit: "Kit", station: "Station", tracker: "Tracker") -> Gps:
    return Gps(station, tracker)
