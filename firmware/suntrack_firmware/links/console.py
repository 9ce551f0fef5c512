"""Collects typed bytes into command lines, and sends the answers back."""

from micropython import const

from .commands import run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .station import Station

_MAX_LINE = const(160)
_BYTES_PER_STEP = const(64)  # so that a flood of input cannot starve the tracker
_ERASE_LINE = b"\x15"


class Console:
    def __init__(self, station: "Station") -> None:
        self._port, self._station = station.port, station
        self._line = b""
        self._previous = b""

    def serve(self, byte: bytes) -> None:
        """Take this byte and those behind it, and run at most one command."""
        count = 1
        while byte and not self._take(byte) and count < _BYTES_PER_STEP:
            byte = self._port.read(0)
            count += 1

    def _take(self, byte: bytes) -> bool:
        """Returns whether the byte ended a command."""
        previous, self._previous = self._previous, byte
        if byte in b"\r\n":
            line, self._line = self._line, b""
            if previous != b"\r" or byte != b"\n":
                self._run(line)
                return True
        elif byte == _ERASE_LINE:
            self._line = b""
        elif len(self._line) > _MAX_LINE:
            pass  # past editing: what was dropped cannot be erased
        elif byte in b"\x08\x7f":
            if self._line:
                self._echo(b"\x08 \x08")
                self._line = self._line[:-1]
        else:
            self._line += byte
            if b" " <= byte <= b"~":
                self._echo(byte)
        return False

    def _echo(self, data: bytes) -> None:
        if self._line[:1] != b"#":
            self._port.write(data)
            self._station.mid_line = True

    def _run(self, line: bytes) -> None:
        request = None
        head = line.split(b" ")[0]
        if head[:1] == b"#" and head[1:].isdigit() and len(head) < 11:
            request = int(head[1:].decode())
        try:
            if len(line) > _MAX_LINE:
                raise ValueError("the line is longer than %d bytes" % _MAX_LINE)
            answer = run(self._station, _text(line if request is None else line[len(head) :]))
        except ValueError as error:
            answer = {"error": str(error)}
        if request is None:
            from .words import as_text

            self._station.write_line("\r\n".join(as_text(answer)).encode())
        else:
            answer["id"], answer["ok"] = request, "error" not in answer
            self._station.send("reply", answer)


def _text(line: bytes) -> str:
    line = line.replace(b"\t", b" ")
    try:
        if not line or min(line) >= 0x20:
            return line.decode()
    except UnicodeError:
        pass
    raise ValueError("the line has bytes that are not text")
