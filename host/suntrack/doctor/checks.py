"""What a check finds, and the tracker that it looks at.

A check's words may be pasted in public. So they hold no password, network, host or place, and none of the
angles from which a place could be worked out.
"""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from suntrack.board.link import PATIENCE_S, Link, Refused, settings_in
from suntrack.board.stream import Record
from suntrack.wiring import Wiring
from suntrack_firmware.settings.boards import identify

Settings = dict[str, Any]


class Check(NamedTuple):
    name: str
    status: Literal["ok", "warning", "fail"]
    detail: str
    advice: str = ""
    private: str = ""  # fuller advice, for the user's own terminal alone


class Patient:
    """A board whose firmware answers. `settings` are its own, and empty if it has none."""

    def __init__(self, link: Link, port: str) -> None:
        self.link, self.port = link, port
        self.status: Record = {}
        self.look()
        self.calibrated: list[str] = []
        self.settings: Settings = {}
        if reply := self.ask("get"):
            self.settings, self.calibrated = settings_in(reply), reply.get("calibrated") or []
        self.facts = self.ask("probe")
        board = identify(self.facts.get("machine", ""))
        self.wiring = Wiring(self.settings, board.name if board else None) if self.settings else None

    @property
    def tracking(self) -> bool:
        return self.status["state"] not in ("stopped", "safe")

    def faults(self, *prefixes: str) -> list[str]:
        return [fault for fault in self.status.get("faults", []) if fault.startswith(prefixes or "")]

    def pin(self, key: str) -> str:
        """Such as "GP4 (pin 6), clock.sda_pin"."""
        return (
            f"{self.wiring.place(key)}, {key}" if self.wiring and self.settings.get(key) is not None else key
        )

    def look(self) -> Record:
        self.status = self.link.request("status", PATIENCE_S)
        return self.status

    def ask(self, command: str) -> Record:
        """Empty if it is refused, as older firmware refuses `probe`."""
        try:
            return self.link.request(command, PATIENCE_S)
        except Refused:
            return {}

    def wait_until(self, settled: Callable[[Record], bool], seconds: float) -> None:
        deadline = self.link.clock() + seconds
        while not settled(self.status) and self.link.clock() < deadline:
            self.link.listen(1)
            self.look()
