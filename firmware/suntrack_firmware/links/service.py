"""An optional part with work of its own in the loop, such as a meter."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

NEVER_MS = 1 << 28


class Service:
    fault: str | None = None

    def update(self, elapsed_ms: int) -> int:
        """One pass, after the drives'. It never waits. Returns the milliseconds until it needs another."""
        return NEVER_MS

    def describe(self, fields: "dict[str, Any]") -> None:
        """Add to a `pose` record."""

    def hear(self, kind: str, fields: "dict[str, Any]") -> None:
        """A record is being sent."""

    def stop(self) -> None:
        """The firmware is about to restart, or to leave for the REPL. The drives are already off."""
