"""An MQTT broker in a virtual board's own time, which can fail as networks do."""

import errno
import json
import struct

LWIP_POOL_BYTES, LWIP_WAIT_MS, CRYPTO_STEP_MS = 8000, 10_000, 1200


def with_length(head, body):
    length, digits = len(body), b""
    while True:
        length, digit = divmod(length, 128)
        digits += bytes([digit + 128 * bool(length)])
        if not length:
            return bytes([head]) + digits + body


def message(topic, payload, retain=False):
    return with_length(0x30 + retain, struct.pack(">H", len(topic)) + topic.encode() + payload)


class ModelBroker:
    """`mood` is "well", "down" (refuses), "absent" (never connects) or "deaf" (never reads or speaks)."""

    def __init__(self, board):
        self.board, self.mood, self.verdict = board, "well", 0
        self.most_taken = 10_000  # in one write
        self.crypto_step_ms = CRYPTO_STEP_MS
        self.retained, self.replies, self.dialled = {}, [], []
        self.client = None
        self.on_wait = lambda: None  # as a call that blocks begins
        board.parts["network"].lan.dial = self._dial

    def command(self, line, retain=False):
        if self.client and self.client.topic:
            line = line if isinstance(line, bytes) else line.encode()
            self.client.unread += message(self.client.topic, line, retain)

    def held(self, name):
        return next((value for topic, value in self.retained.items() if topic.endswith("/" + name)), None)

    @property
    def state(self):
        return json.loads(self.held("state"))

    def wait(self, duration_ms):
        self.on_wait()
        self.board.sleep(duration_ms)

    def _dial(self, address):
        self.dialled.append(self.board.now)
        self.client = _Client(self)
        return self.client


class _Client:
    def __init__(self, broker):
        self._broker, self._sent, self._steps = broker, b"", 0
        self.unread, self.topic, self.will = b"", None, None

    def writable(self):
        return self._broker.mood != "absent"

    def secure(self, host, authority):
        assert authority, "the broker is not verified"
        self._steps = 2

    def write(self, data):
        broker = self._check()
        if self._steps:
            if broker.mood == "well":
                self._steps -= 1
                broker.wait(broker.crypto_step_ms)
            return None
        if len(self._sent) + len(data) > LWIP_POOL_BYTES:
            broker.wait(LWIP_WAIT_MS)
            raise OSError(errno.ENOMEM)
        self._sent += data[: broker.most_taken]
        return min(len(data), broker.most_taken)

    def read(self, most):
        if self._check().mood != "well":
            return None
        while packet := self._next_packet():
            self._answer(*packet)
        data, self.unread = self.unread[:most], self.unread[most:]
        return data or None

    def close(self):
        if self.will:
            self._broker.retained[self.will[0].decode()] = self.will[1]
        self._broker.client = None

    def _check(self):
        if self._broker.mood == "down":
            raise OSError(errno.ECONNRESET)
        return self._broker

    def _next_packet(self):
        sent, length = self._sent, 0
        for at in range(1, len(sent)):
            length += sent[at] % 128 * 128 ** (at - 1)
            if sent[at] < 128:
                if len(sent) <= at + length:
                    return None
                self._sent = sent[at + 1 + length :]
                return sent[0], sent[at + 1 : at + 1 + length]
        return None

    def _answer(self, head, body):
        broker = self._broker
        if head == 0x10:
            self.unread += bytes([0x20, 2, 0, broker.verdict])
            topic, rest = _text(_text(body[10:])[1])
            self.will = None if broker.verdict else (topic, _text(rest)[0])
        elif head == 0x82:
            self.topic = _text(body[2:])[0].decode()
            self.unread += b"\x90\3" + body[:2] + b"\0"
        elif head == 0xC0:
            self.unread += b"\xd0\0"
        elif head == 0x31:
            topic, payload = _text(body)
            broker.retained[topic.decode()] = payload
        else:
            broker.replies.append(json.loads(_text(body)[1]))


def _text(data):
    end = 2 + int.from_bytes(data[:2])
    return data[2:end], data[end:]
