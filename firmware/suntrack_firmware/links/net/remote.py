"""The commands that MQTT may give: none that changes a setting or the clock, or that clears a fault."""

from ..commands import COMMANDS, choose_mode, run
from ..records import encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..station import Answer, Commands, Station

_MAX_LINE, _MAX_REPLY, _EVENTS = 160, 3000, 8
_BURST, _INTERVAL_MS = 20, 5000  # each change of mode is a write to the flash


def _help(station: "Station") -> "Answer":
    return {"commands": sorted(command[1] for command in _ALLOWED.values())}


_ALLOWED: "Commands" = {name: COMMANDS[name] for name in ("status", "mode", "stow", "jog", "move", "get")}
_ALLOWED["help"] = (_help,) + COMMANDS["help"][1:]
_ALLOWED["time"] = COMMANDS["time"][0], "time: show it", 0, 0
_ALLOWED["resume"] = (lambda station: choose_mode(station, None),) + COMMANDS["resume"][1:]
_ALLOWED["events"] = (lambda station: {"events": station.events.read()[-_EVENTS:]},) + COMMANDS["events"][1:]


class Remote:
    def __init__(self, station: "Station") -> None:
        self._station = station
        self._spent_until_ms = 0

    def reply_to(self, line: bytes, run_ms: int) -> bytes:
        """Runs a console line, and returns its `reply` record."""
        line, request = line.strip(), None
        head = line.split(b" ")[0]
        if head[:1] == b"#" and head[1:].isdigit() and len(head) < 11:
            line, request = line[len(head) :].strip(), int(head[1:].decode())
        try:
            reply = self._record(self._run(line, run_ms), request)
            if len(reply) > _MAX_REPLY:
                raise ValueError("the answer is longer than %d bytes: ask for less" % _MAX_REPLY)
            return reply
        except ValueError as error:
            return self._record({"error": str(error)}, request)

    def _run(self, line: bytes, run_ms: int) -> "Answer":
        spent_ms = max(0, self._spent_until_ms - run_ms) + _INTERVAL_MS
        if spent_ms <= _BURST * _INTERVAL_MS:
            self._spent_until_ms = run_ms + spent_ms
        elif line.lower() not in (b"stow", b"mode stow"):
            raise ValueError("too many commands: wait %d s" % (_INTERVAL_MS // 1000))
        if not 0 < len(line) <= _MAX_LINE or min(line) < 32 or max(line) > 126:
            raise ValueError("a command is one line of plain text, %d bytes at most" % _MAX_LINE)
        name = line.decode().split()[0].lower()
        if name not in _ALLOWED and (name in COMMANDS or name in self._station.commands):
            raise ValueError("%s works only at the console" % name)
        return run(self._station, line.decode(), _ALLOWED)

    def _record(self, answer: "Answer", request: int | None) -> bytes:
        answer["id"], answer["ok"] = request, "error" not in answer
        return encode("reply", self._station.seq, self._station.checkpoint.boot, answer)
