"""One connection to a broker after another, with the tracker's state going out and commands coming in.

Each flight of packets ends in a ping, and the next waits for its answer. So a dead broker is found out, and
the board's send buffer never fills: on a Pico W a write would then wait, even on a socket that must not.
"""

import gc
from binascii import crc32

from ...hardware.sockets import Stream
from ...hardware.ticks import ticks_diff, ticks_ms
from ...settings.parts import load
from ...store import secrets
from ..job import Trouble
from ..records import encode
from . import discovery, packets
from .dns import Host
from .wifi import NetworkJob

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ..job import Steps
    from .wifi import Wifi

_KEEP_ALIVE_S = 60
_PING_MS, _PATIENCE_MS, _HANDSHAKE_MS, _PROVEN_MS = 25000, 15000, 60000, 60000
_BUSY_MS, _IDLE_MS = 20, 250
_FLIGHT_BYTES, _REPLY_BYTES = 600, 3000  # a flight takes packets until it is this long
_READ_BYTES, _READS = 256, 8
_REFUSALS = {4: "wrong_password", 5: "wrong_password"}  # mosquitto gives 5, "not authorised"


class Mqtt(NetworkJob):
    NAME = "mqtt"

    def __init__(self, wifi: "Wifi") -> None:
        super().__init__(wifi)
        self._settings = settings = wifi.tracker.settings
        self._base = "suntrack/%s/" % settings["mqtt.id"]
        self._host = Host(wifi, settings["mqtt.host"])
        self._remote = load("links.net.remote").Remote(wifi.station) if settings["mqtt.control"] else None
        self._state_is_due = False
        self._replies: list[bytes] = []

    def hear(self, kind: str, fields: "dict[str, Any]") -> None:
        self._state_is_due = self._state_is_due or kind == "pose"

    def work(self) -> "Steps":
        """It never says DISCONNECT, so that every ending has the broker publish the will."""
        settings, accepted = self._settings, False
        if self.condition == "no_wifi":
            self.condition = "starting"
        address = yield from self._host.find()
        self._stream, self._reader, self._replies = Stream(), packets.PacketReader(), []
        try:
            self._stream.connect(address, settings["mqtt.port"] or (8883 if settings["mqtt.tls"] else 1883))
            began = ticks_ms()
            while not self._stream.ready():
                if ticks_diff(ticks_ms(), began) > _PATIENCE_MS:
                    raise Trouble("unreachable")
                yield _IDLE_MS
            yield from self._log_in()
            accepted = True
            yield from self._serve()
        except OSError as error:
            raise Trouble("lost" if accepted else _cause_of(error))
        finally:
            self._stream.close()
            del self._stream  # with TLS's buffers

    def _log_in(self) -> "Steps":
        settings = self._settings
        client = "suntrack%08x" % crc32(self._base.encode())  # a broker need accept only letters and digits
        will, password = (self._base + "availability", "offline"), secrets.password("mqtt.password")
        hello = packets.connect(client, _KEEP_ALIVE_S, will, settings["mqtt.username"], password)
        if settings["mqtt.tls"]:
            yield from self._shake_hands(hello[:1])
            hello = hello[1:]
        yield from self._exchange(hello, packets.CONNACK)

    def _shake_hands(self, first: bytes) -> "Steps":
        """Each step is arithmetic that cannot be cut short, so each waits for the drives to rest."""
        wifi, stream, authority = self.wifi, self._stream, secrets.authority()
        yield from wifi.until_at_rest()
        now, began = self.tracker.clock.now, ticks_ms()
        if not authority or now is None:
            raise Trouble("no_time" if authority else "no_certificate")
        gc.collect()
        try:
            stream.secure(self._settings["mqtt.host"], authority, now)
            while not wifi.slowly(lambda: stream.write(first)):
                if ticks_diff(ticks_ms(), began) > _HANDSHAKE_MS:
                    raise Trouble("no_answer")
                yield _IDLE_MS
                yield from wifi.until_at_rest()
        except ValueError:
            raise Trouble("bad_certificate")

    def _serve(self) -> "Steps":
        began = spoke = self.run_ms
        self.all_well()
        opening = self._opening()
        while True:
            flight = b""
            while len(flight) < _FLIGHT_BYTES:
                packet = next(opening) or self._news()
                if not packet:
                    break
                flight += packet
            if flight or self.run_ms - spoke >= _PING_MS:
                yield from self._exchange(flight + packets.PING, packets.PINGRESP)
                spoke = self.run_ms
                if spoke - began >= _PROVEN_MS:  # two trackers with one id throw each other out sooner
                    self.back_off_ms = 0
            yield _BUSY_MS if flight or self._receive() else _IDLE_MS

    def _opening(self) -> "Iterator[bytes]":
        """What each connection begins with, and then nothing."""
        if self._remote:
            yield packets.subscribe(self._base + "command")
        for topic, payload in discovery.messages(self._settings, self._base):
            yield packets.publish(topic, payload, True)
        yield self._state()
        yield packets.publish(self._base + "availability", b"online", True)
        while True:
            yield b""

    def _news(self) -> bytes:
        if self._state_is_due:
            return self._state()
        return packets.publish(self._base + "reply", self._replies.pop(0), False) if self._replies else b""

    def _state(self) -> bytes:
        station, self._state_is_due = self.station, False
        record = encode("pose", station.seq, station.checkpoint.boot, station.status())
        return packets.publish(self._base + "state", record, True)

    def _exchange(self, data: bytes, answer: int) -> "Steps":
        """Sends, and ends when a packet of this kind has come."""
        began, kinds = ticks_ms(), [0]
        while True:
            if data:
                data = data[self._stream.write(data) :]
            yield _BUSY_MS if kinds or ticks_diff(ticks_ms(), began) < 1000 else _IDLE_MS
            kinds = self._receive()
            if answer in kinds and not data:
                return
            if ticks_diff(ticks_ms(), began) > _PATIENCE_MS:
                raise Trouble("no_answer")

    def _receive(self) -> list[int]:
        """The kinds of packet that came, with 0 for part of one. It runs one command at most."""
        kinds: list[int] = []
        for _ in range(_READS):
            try:
                packet = self._reader.take()
            except ValueError:
                raise Trouble("not_mqtt")
            if packet:
                kinds.append(packet[0] >> 4)
                if self._act_on(*packet) or kinds[-1] == packets.CONNACK:
                    break
            else:
                data = self._stream.read(_READ_BYTES)
                if not data:
                    break
                kinds.append(0)
                self._reader.feed(data)
        return kinds

    def _act_on(self, head: int, body: bytes) -> bool:
        """Returns whether it was a command."""
        if head >> 4 == packets.CONNACK and body[1:] != b"\0":
            raise Trouble(_REFUSALS.get(body[1], "refused") if len(body) == 2 else "not_mqtt")
        if head >> 4 == packets.SUBACK and body[2:] == b"\x80":
            self.warn("control_denied")
        line = packets.payload_in(head, body, self._base + "command")
        if not (line and self._remote):  # an empty one only clears a retained message
            return False
        reply = self._remote.reply_to(line, self.run_ms)
        if sum(map(len, self._replies)) < _REPLY_BYTES:
            self._replies.append(reply)
        return True


def _cause_of(error: OSError) -> str:
    """mbedTLS numbers its own errors from -0x1000 down, and passes a socket's on with a minus sign."""
    number = error.args[0] if error.args and isinstance(error.args[0], int) else 0
    return "no_memory" if number in (12, -0x7F00) else "tls_failed" if number < -0x1000 else "unreachable"
