"""One boot's MicroPython: fresh copies of the firmware's modules, wired to a virtual board."""

import builtins
import importlib.util
import random
import traceback
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import CodeType, ModuleType, SimpleNamespace
from typing import Any

from suntrack.virtual.hardware import Hardware
from suntrack.virtual.machine import make_machine

TICKS_PERIOD = 1 << 30
_EPOCHS = {"rp2": 0, "esp32": 946684800}
_POLLIN, _POLLOUT = 1, 4
# The rest of CPython's library is not on a board, so importing it fails here too.
_AS_ON_CPYTHON = ("math", "json", "binascii", "io", "struct", "errno", "array")


@cache
def _compiled(name: str) -> tuple[CodeType, str]:
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None or spec.parent is None:
        raise ImportError(f"no module named '{name}'")
    return compile(Path(spec.origin).read_text(encoding="utf-8"), spec.origin, "exec"), spec.parent


def _ticks_diff(later: int, earlier: int) -> int:
    return (later - earlier + TICKS_PERIOD // 2) % TICKS_PERIOD - TICKS_PERIOD // 2


class Runtime:
    def __init__(self, board: Hardware) -> None:
        self._board = board
        stdin = SimpleNamespace(buffer=SimpleNamespace(read=board.serial.take))
        stdout = SimpleNamespace(buffer=SimpleNamespace(write=board.write_serial))
        zero_ms = board.ms + board.ticks_ahead_ms - board.first_tick
        self.modules: dict[str, Any] = {
            "machine": make_machine(board),
            "micropython": SimpleNamespace(const=lambda value: value),
            "time": SimpleNamespace(
                ticks_ms=lambda: (board.ms + board.ticks_ahead_ms - zero_ms) % TICKS_PERIOD,
                ticks_us=lambda: (board.ms + board.ticks_ahead_ms - zero_ms) * 1000 % TICKS_PERIOD + board.us,
                ticks_diff=_ticks_diff,
                sleep=lambda seconds: board.sleep(round(seconds * 1000)),
                time=lambda: int(board.now + board.rtc_offset_s) - _EPOCHS[board.platform],
            ),
            "select": SimpleNamespace(poll=lambda: _Poll(board), POLLIN=_POLLIN, POLLOUT=_POLLOUT),
            "sys": SimpleNamespace(
                platform=board.platform,
                stdin=stdin,
                stdout=stdout,
                implementation=SimpleNamespace(name="micropython", version=board.version),
                print_exception=self._print_exception,
            ),
            "os": SimpleNamespace(
                rename=board.flash.rename,
                remove=board.flash.remove,
                listdir=board.flash.listdir,
                stat=board.flash.stat,
                statvfs=board.flash.statvfs,
                urandom=random.Random(board.starts).randbytes,
                dupterm=lambda stream: setattr(board, "terminal", stream),
                uname=lambda: SimpleNamespace(machine=board.model.machine),
            ),
            "gc": SimpleNamespace(collect=lambda: None, mem_free=lambda: board.free_memory),
        } | board.more_modules
        self.ever_loaded: set[str] = set()
        self._builtins = vars(builtins) | {
            "__import__": self._import,
            "open": board.flash.open,
            "print": self._print,
        }

    def load(self, name: str) -> Any:
        if name not in self.modules:
            if self._board.installed is not None and name not in self._board.installed:
                raise ImportError(f"no module named '{name}'")
            if "." in name:
                self.load(name.rpartition(".")[0])
        if name not in self.modules:  # its package may have imported it
            code, package = _compiled(name)
            module = self.modules[name] = ModuleType(name)
            self.ever_loaded.add(name)
            vars(module).update(__package__=package, __builtins__=self._builtins)
            try:
                exec(code, vars(module))
            except BaseException:
                del self.modules[name]
                raise
            parent, _, child = name.rpartition(".")
            if parent:
                setattr(self.modules[parent], child, module)
        return self.modules[name]

    def _print(self, text: str) -> None:
        self._board.write_serial(f"{text}\n".replace("\n", "\r\n").encode())

    def _print_exception(self, error: Exception, file: Any = None) -> None:
        (file.write if file else self._print)("".join(traceback.format_exception(error)))

    def _import(self, name: str, scope: Any = None, _: Any = None, names: Any = (), level: int = 0) -> Any:
        if level:
            name = importlib.util.resolve_name("." * level + name, scope["__package__"])
        if name in _AS_ON_CPYTHON:
            return builtins.__import__(name)
        if name not in self.modules and name.split(".")[0] not in ("sunmath", "suntrack_firmware"):
            raise ImportError(f"no module named '{name}'")
        module = self.load(name)
        for member in names or ():
            if member != "*" and not hasattr(module, member):
                self.load(f"{name}.{member}")
        return module


class _Poll:
    def __init__(self, board: Hardware) -> None:
        self._board = board

    def register(self, stream: object, events: int) -> None:
        self.poll: Callable[[int], object]
        if hasattr(stream, "writable"):  # a socket
            self.poll = lambda timeout_ms: [(stream, _POLLOUT)] if stream.writable() else []
        else:
            self.poll = self._board.wait_for_input if events == _POLLIN else self._wait_for_room

    def _wait_for_room(self, timeout_ms: int) -> bool:
        if self._board.platform != "rp2" or self._board.serial.cable_pulled or self._board.serial.room:
            return True
        self._board.sleep(timeout_ms)
        return False
