"""JSON objects with a checksum: the board's files, and its records on the wire."""

import json
from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_TRAILER = len(',"crc":"00000000"}')


def seal(text: str) -> bytes:
    """Add a last member, `crc`, to a JSON object: the CRC-32 of all the bytes before its comma."""
    body = text[:-1].encode()
    return body + _trailer(body)


def unseal(line: bytes) -> "dict[str, Any]":
    """The object without its `crc`. Raises ValueError if the line is damaged."""
    body = line[:-_TRAILER]
    if body[:1] != b"{" or line[-_TRAILER:] != _trailer(body):
        raise ValueError("bad checksum")
    fields: dict[str, Any] = json.loads(body.decode() + "}")
    return fields


def compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _trailer(body: bytes) -> bytes:
    return (',"crc":"%08x"}' % crc32(body)).encode()
