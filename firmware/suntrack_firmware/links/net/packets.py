"""As much of MQTT 3.1.1 as a client needs that publishes and subscribes at QoS 0."""

import struct

CONNACK, PUBLISH, SUBACK, PINGRESP = 2, 3, 9, 13
PING = b"\xc0\0"
MAX_INCOMING = 512


def connect(client: str, keep_alive_s: int, will: tuple[str, str], username: str, password: str) -> bytes:
    """A clean session, so that no old command is waiting. The will is retained."""
    login = [username, password] if username and password else [username] if username else []
    head = struct.pack(">BBH", 4, (0x26, 0xA6, 0xE6)[len(login)], keep_alive_s)
    return _packet(0x10, _text("MQTT") + head + b"".join(map(_text, [client, will[0], will[1]] + login)))


def subscribe(topic: str) -> bytes:
    return _packet(0x82, b"\0\1" + _text(topic) + b"\0")


def publish(topic: str, payload: bytes, retain: bool) -> bytes:
    return _packet(0x30 | retain, _text(topic) + payload)


def payload_in(head: int, body: bytes, topic: str) -> bytes | None:
    """That of a live message on this topic. A retained one is old news."""
    start = _text(topic)
    return body[len(start) :] if head == PUBLISH << 4 and body.startswith(start) else None


class PacketReader:
    """Cuts a stream into packets. One that is too long is passed over, and never held."""

    def __init__(self) -> None:
        self._held, self._skip = b"", 0

    def feed(self, data: bytes) -> None:
        skipped = min(self._skip, len(data))
        self._skip -= skipped
        self._held += data[skipped:]

    def take(self) -> tuple[int, bytes] | None:
        """The next packet's first byte and body. Raises ValueError if the stream is not MQTT."""
        held, length = self._held, 0
        for index in range(1, min(len(held), 5)):
            length |= (held[index] & 127) << 7 * (index - 1)
            if held[index] < 128:
                end = index + 1 + length
                if length > MAX_INCOMING:
                    self._held, self._skip = held[end:], max(0, end - len(held))
                    return 0, b""  # a kind that does not exist
                if len(held) < end:
                    return None
                self._held = held[end:]
                return held[0], held[index + 1 : end]
        if len(held) >= 5:
            raise ValueError("a length of five bytes")
        return None


def _packet(head: int, body: bytes) -> bytes:
    start, length = [head], len(body)
    while length > 127:
        start.append(length & 127 | 128)
        length >>= 7
    return bytes(start + [length]) + body


def _text(text: str) -> bytes:
    data = text.encode()
    return struct.pack(">H", len(data)) + data
