"""Asks one server for the time, as RFC 4330 has it."""

import os
import struct

from ...hardware.sockets import Datagrams
from ...hardware.ticks import ticks_diff, ticks_ms
from ...safety import time_sources
from ..job import Trouble
from .dns import Host
from .wifi import NetworkJob

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Any

    from ..job import Steps
    from .wifi import Wifi

_YEAR_1900, _ERA_S = -2208988800, 1 << 32
_POLL_MS, _PATIENCE_MS = 50, 2000
_CONFIRM_S, _EVERY_S, _NEW_ADDRESS_S, _LONGEST_BAN_S = 16, 1800, 3600, 86400


def request(nonce: bytes) -> bytes:
    """Version 4, from a client. The server repeats the transmit stamp, so eight random bytes go there."""
    return b"\x23" + bytes(39) + nonce


def time_ms_in(reply: bytes, nonce: bytes) -> int | None:
    """Unix milliseconds, or None for a stray. Raises Trouble for an answer that has no time to give."""
    if len(reply) < 48 or reply[0] & 7 != 4 or reply[24:32] != nonce:
        return None
    if reply[1] == 0 and reply[12:16] in (b"DENY", b"RSTR", b"RATE"):
        raise Trouble("refused")
    seconds, fraction = struct.unpack_from(">II", reply, 40)
    if reply[0] >> 6 == 3 or not 1 <= reply[1] <= 15 or not seconds:
        raise Trouble("unsynchronised")
    return int((seconds + _YEAR_1900) % _ERA_S * 1000 + (fraction * 1000 >> 32))  # from 1970 to 2106


class Sntp(NetworkJob):
    NAME = "ntp"
    FIRST_REST_MS, LONGEST_REST_MS = _CONFIRM_S * 1000, _EVERY_S * 1000

    def __init__(self, wifi: "Wifi") -> None:
        super().__init__(wifi)
        self._clock: Any = wifi.tracker.clock
        self._host = Host(wifi, wifi.tracker.settings["ntp.host"])
        self._address, self._found_ms = "", 0
        # These outlast a loss of Wi-Fi, which is no reason to ask sooner.
        self._answered_ms = self._rest_s = self._ban_s = 0
        self._last = self.condition

    def work(self) -> "Steps":
        if self.condition == "no_wifi":
            self.condition = self._last
        while True:
            while self.run_ms - self._answered_ms < 1000 * (
                self._ban_s or self._clock.interval_s(self._rest_s)
            ):
                yield 4000
            if not self._address or self.run_ms - self._found_ms >= 1000 * _NEW_ADDRESS_S:
                self._address, self._found_ms = (yield from self._host.find()), self.run_ms
            try:
                verdict = self._clock.offer(self.NAME, (yield from self._ask()))
            except Trouble as trouble:
                self._last = trouble.args[0]
                if self._last == "refused":
                    self._answered_ms = self.run_ms
                    self._ban_s = min(2 * self._ban_s or _EVERY_S, _LONGEST_BAN_S)
                raise
            self._answered_ms, self._ban_s = self.run_ms, 0
            self._take(verdict)

    def _take(self, verdict: int) -> None:
        first_doubt = verdict == time_sources.UNCONFIRMED and self._rest_s != _CONFIRM_S
        self._rest_s = _CONFIRM_S if first_doubt else 0
        if verdict >= time_sources.KEPT:
            self._rest_s = _EVERY_S + os.urandom(1)[0] * 4  # so that trackers do not ask in step
            self._last, self.back_off_ms = "ok", 0
            if verdict == time_sources.STEPPED:
                self.station.note("clock_set", self.NAME)
            self.all_well()
        elif not first_doubt:
            raise Trouble("wrong_date")

    def _ask(self) -> "Generator[int, None, int]":
        server, nonce = Datagrams(self._address, self.tracker.settings["ntp.port"]), os.urandom(8)
        try:
            sent = ticks_ms()
            server.send(request(nonce))
            while True:
                yield _POLL_MS
                trip_ms = ticks_diff(ticks_ms(), sent)
                if trip_ms > _PATIENCE_MS:
                    raise Trouble("no_answer")
                time_ms = time_ms_in(server.receive(), nonce)
                if time_ms is not None:
                    return (time_ms + trip_ms // 2) // 1000
        finally:
            server.close()
