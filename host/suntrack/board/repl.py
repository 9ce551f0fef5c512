"""A board's raw REPL, through mpremote: run code on it, and read and write its files."""

import ast
import base64
import contextlib
import hashlib
import io
import struct
import time
from collections.abc import Iterator
from typing import Any, NamedTuple

from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport

from suntrack.board.ports import PORT_ERRORS, PortIdentity, close_port, find_port, open_port
from suntrack.board.waking import knock, may_be_deaf
from suntrack.errors import SuntrackError

_CHUNK_BYTES = 3072
_READ_TIMEOUT_S = 3
_TRIES_S = (3, 5, 10)  # a board that is still booting misses the first Ctrl-C
_RESET_S = 0.7  # for native USB to vanish
_INSTALL = (
    "run `suntrack flash --download --board TYPE`, which fetches it from micropython.org. For a Pico, first "
    "hold BOOTSEL as you plug it in. For an ESP32 that has held another program, add --erase, which wipes it"
)

_ON_THE_BOARD = """
import os, sys, hashlib, binascii
def _hash(path):
    digest = hashlib.sha256()
    try:
        with open(path, 'rb') as file:
            while True:
                block = file.read(512)
                if not block:
                    return binascii.hexlify(digest.digest()).decode()
                digest.update(block)
    except OSError:
        return None
def _put(start, text):
    with open('suntrack.tmp', 'ab' if start else 'wb') as file:
        file.write(binascii.a2b_base64(text))
def _keep(path, wanted):
    if _hash('suntrack.tmp') != wanted:
        raise ValueError(path + ' arrived damaged: try again, or another cable')
    os.rename('suntrack.tmp', path)
def _drop(path):
    (os.rmdir if os.stat(path)[0] & 0x4000 else os.remove)(path)
def _walk(folder):
    try:
        entries = [e for e in os.ilistdir(folder) if e[0] not in ('.', '..')]
    except OSError:
        return []
    found = [(folder, True)]
    for entry in entries:
        path = folder + '/' + entry[0]
        found += _walk(path) if entry[1] == 0x4000 else [(path, False)]
    return found
"""


class Identity(NamedTuple):
    implementation: str
    version: tuple[int, ...]
    platform: str
    machine: str
    mpy_version: int


class BoardError(SuntrackError):
    """The code ran on the board, and raised."""


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class Repl:
    """Paths are relative to the board's root."""

    def __init__(self, transport: SerialTransport, port: str) -> None:
        self.port = port
        self._transport = transport
        self._interrupt(soft_reset=False)
        self.run("import sys; i = sys.implementation")
        self.identity = Identity(
            *self.evaluate(
                "(i.name, tuple(i.version[:3]), sys.platform, getattr(i, '_machine', sys.platform),"
                " getattr(i, '_mpy', 0) & 255)"
            )
        )
        if self.identity.implementation != "micropython" or self.identity.version < (1, 23):
            name, version = self.identity.implementation, ".".join(map(str, self.identity.version))
            raise SuntrackError(f"the board runs {name} {version}, not MicroPython 1.23 or later: {_INSTALL}")
        if self.identity.platform not in ("linux", "darwin"):  # the unix port would exit
            self._interrupt(soft_reset=True)
        self.run(_ON_THE_BOARD)

    def run(self, code: str, timeout_s: float = 60) -> str:
        """What the code prints. The timeout is for silence, not for the whole."""
        with self._talking():
            printed, error = self._transport.exec_raw(code, timeout=timeout_s)
        if error:
            last_line = error.decode(errors="replace").strip().splitlines()[-1]
            full = "OSError: 28" in last_line or "ENOSPC" in last_line
            raise BoardError(
                "the board's flash is full: delete some files" if full else f"on the board, {last_line}"
            )
        return str(printed.decode(errors="replace"))

    def heap_bytes(self) -> int:
        return int(self.run("import gc; print(gc.mem_free() + gc.mem_alloc())"))

    def evaluate(self, expression: str) -> Any:
        """The value of an expression that is made of literals."""
        printed = self.run(f"print(repr({expression}))")
        try:
            return ast.literal_eval(printed.strip().splitlines()[-1])
        except (ValueError, SyntaxError, IndexError):
            raise SuntrackError("the board's answer was garbled: try again, or another cable") from None

    def hashes(self, paths: list[str]) -> dict[str, str | None]:
        """SHA-256 of each file, or None where there is none."""
        return dict(zip(paths, self.evaluate(f"[_hash(p) for p in {paths!r}]"), strict=True))

    def tree(self, folder: str) -> dict[str, bool]:
        """The folder and all under it, each with whether it is a folder. Empty if there is none."""
        return dict(self.evaluate(f"_walk({folder!r})"))

    def read_file(self, path: str, most_bytes: int) -> bytes | None:
        """The start of a file, or None if there is none."""
        try:
            self.run(f"with open({path!r}, 'rb') as f: data = f.read({most_bytes})")
        except BoardError:
            return None
        return base64.b64decode(self.evaluate("binascii.b2a_base64(data)"))

    def write_file(self, path: str, data: bytes) -> None:
        self.write_files({path: data})

    def write_files(self, files: dict[str, bytes]) -> None:
        """Each takes its name only once its hash is right on the board, so a cut leaves the old one."""
        batch = ""
        for path, data in files.items():
            for start in range(0, max(1, len(data)), _CHUNK_BYTES):
                line = f"_put({start},{base64.b64encode(data[start : start + _CHUNK_BYTES])!r})\n"
                if len(batch) + len(line) > 2 * _CHUNK_BYTES:
                    self.run(batch)
                    batch = ""
                batch += line
            batch += f"_keep({path!r},{sha256(data)!r})\n"
        if batch:
            self.run(batch)

    def rename(self, old: str, new: str) -> None:
        self.run(f"os.rename({old!r}, {new!r})")

    def remove(self, *paths: str) -> None:
        """Files, or folders that are empty by their turn."""
        if paths:
            self.run("\n".join(f"_drop({path!r})" for path in paths))

    def make_dirs(self, path: str) -> None:
        parts = path.split("/")
        folders = ["/".join(parts[: count + 1]) for count in range(len(parts))]
        self.run(f"for p in {folders!r}:\n try: os.stat(p)\n except OSError: os.mkdir(p)")

    def remove_tree(self, path: str) -> None:
        self.run(f"for p, _ in reversed(_walk({path!r})): _drop(p)")

    def restart(self) -> None:
        """A hard reset: only that runs `main.py` after a raw REPL."""
        with self._talking():
            self._transport.exec_raw_no_follow("import time, machine; time.sleep_ms(100); machine.reset()")

    def _interrupt(self, soft_reset: bool) -> None:
        for timeout_s in _TRIES_S:
            with self._talking(), contextlib.suppress(TransportError):
                self._transport.enter_raw_repl(soft_reset=soft_reset, timeout_overall=timeout_s)
                return
        raise SuntrackError(f"no MicroPython answers on {self.port}. If the board has none, {_INSTALL}")

    @contextlib.contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            with contextlib.redirect_stdout(io.StringIO()):  # mpremote prints what it did not expect
                yield
        except (TransportError, struct.error, *PORT_ERRORS) as error:
            raise SuntrackError(
                f"lost the board on {self.port} ({str(error)[:80]}): check the cable, and run this again"
            ) from None


@contextlib.contextmanager
def open_repl(port: str | None) -> Iterator[Repl]:
    """Interrupts what the board is running, and restarts it afterwards. `repl.port` is then its new name."""
    name = find_port(port)
    opened = open_port(name)  # mpremote would not say why it cannot
    if may_be_deaf(name):
        knock(opened)
    close_port(opened)
    identity = PortIdentity.of(name)
    try:
        transport = SerialTransport(name, timeout=_READ_TIMEOUT_S)
    except (TransportError, *PORT_ERRORS):
        raise SuntrackError(f"cannot open {name}: unplug the board and plug it in again") from None
    try:
        repl = Repl(transport, name)
        try:
            yield repl
        except SuntrackError:
            with contextlib.suppress(SuntrackError):
                repl.restart()
                time.sleep(_RESET_S)
            raise
        repl.restart()
    finally:
        close_port(transport.serial)
    time.sleep(_RESET_S)
    repl.port = identity.wait()
