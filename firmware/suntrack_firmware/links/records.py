"""Records as they go on the wire."""

from ..store.sealed import compact, seal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

VERSION = 1


def encode(kind: str, seq: int, boot: int, fields: "dict[str, Any]") -> bytes:
    """One record, without its line end. It always starts with `{"v":`, so a reader can find it."""
    head = '{"v":%d,"seq":%d,"boot":%d,"type":"%s",' % (VERSION, seq, boot, kind)
    return seal(head + compact(fields)[1:])
