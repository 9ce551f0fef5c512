"""As much of MicroPython's REPL as shows from outside. It runs nothing."""

import re

from suntrack.virtual.hardware import Hardware

_RAW, _FRIENDLY, _CANCEL, _END = b"\x01", b"\x02", b"\x03", b"\x04"
_BANNER = b'MicroPython\r\nType "help()" for more information.\r\n'
_ERROR = b"Traceback (most recent call last):\r\nSyntaxError: invalid syntax\r\n"
_PYTHON = re.compile(rb"(#.*|import \w+|\w+ = \d+|print\(\d*\))?")


def serve(board: Hardware, raw: bool) -> bool:
    """Returns at a soft reset, with whether the REPL is raw, in which case `main.py` is not run."""
    board.at_repl = True
    line, byte = b"", _RAW if raw else _FRIENDLY
    while True:
        if byte in (_RAW, _FRIENDLY):
            raw, line = byte == _RAW, b""
            for text in (b"raw REPL; CTRL-B to exit\r\n", b">") if raw else (_BANNER, b">>> "):
                board.write_serial(text)
        elif byte == _END and not line:
            return raw
        elif byte == (_END if raw else b"\r") or (byte == _CANCEL and not raw):
            error = b"" if byte == _CANCEL or _PYTHON.fullmatch(line) else _ERROR
            for text in (b"OK", _END, error, _END, b">") if raw else (b"\r\n", error, b">>> "):
                board.write_serial(text)
            line = b""
        elif b" " <= byte <= b"~":
            line += byte
            if not raw:
                board.write_serial(byte)
        while not board.wait_for_input(60_000):
            pass
        byte = board.serial.take(1)
