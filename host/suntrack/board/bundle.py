"""The files that a board needs for a set of settings, precompiled."""

import ast
import importlib.util
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import suntrack_firmware
from suntrack.board.trimming import trimmed
from suntrack.errors import SuntrackError
from suntrack_firmware.settings import SettingsError, validate
from suntrack_firmware.settings.boards import identify
from suntrack_firmware.settings.modules import optional_modules
from suntrack_firmware.store.settings_files import SETTINGS_FILES, pack_settings

PACKAGES = ("sunmath", "suntrack_firmware")
MPY_VERSION = 6
# What the firmware imports on first use, whatever the settings.
_ALWAYS = (
    "app.startup",
    "app.life",
    "app.loop",
    "app.standby",
    "app.tracker",
    "links.station",
    "links.reporter",
    "safety.timekeeper",
    "hardware.serial_port",
    "hardware.clock",
    "hardware.usb",
    "hardware.repl",
    "links.probe_command",
    "links.history_pages",
    "links.setting_commands",
    "drives.motion",
    "aiming.plans.schedule",
)


def main_py() -> bytes:
    package = Path(suntrack_firmware.__file__).parent
    installed = package / "main.py"
    return (installed if installed.exists() else package.parent / "main.py").read_bytes()


def firmware_modules(settings: dict[str, Any]) -> list[str]:
    return with_imports([*(f"suntrack_firmware.{name}" for name in _ALWAYS), *optional_modules(settings)])


def firmware_files(settings: dict[str, Any]) -> dict[str, bytes]:
    """Paths on the board and their contents, `main.py` aside. A package needs no empty `__init__`."""
    names = filter(_has_code, firmware_modules(settings))
    return {board_path(name) + ".mpy": compile_module(name) for name in names}


def settings_files(settings: dict[str, Any], calibrated: list[str], machine: str) -> dict[str, bytes]:
    """The board's copies of its settings, if they fit the board that MicroPython calls `machine`."""
    try:
        validate(settings, identify(machine))
    except SettingsError as error:
        raise SuntrackError(
            f"these settings do not fit the board: {str(error).replace(': ', ' ', 1)}"
        ) from None
    return dict.fromkeys(SETTINGS_FILES, pack_settings(settings, calibrated, fits_board=True))


def with_imports(names: Iterable[str]) -> list[str]:
    """The modules, their packages, and all of ours that they import as they load."""
    found: set[str] = set()
    waiting = list(names)
    while waiting:
        name = waiting.pop()
        if name not in found and name.split(".")[0] in PACKAGES:
            found.add(name)
            waiting += [name.rpartition(".")[0], *_imports(name)]
    return sorted(found)


def board_path(name: str) -> str:
    """A module's path, without its suffix."""
    return name.replace(".", "/") + ("/__init__" if _is_package(name) else "")


@cache
def compile_module(name: str) -> bytes:
    """Bytecode for any board with MicroPython 1.23 or later. Tracebacks keep their line numbers."""
    import mpy_cross

    shown_as = name.rpartition(".")[2]  # a name that the board has in its RAM already
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "module.py"), Path(folder, "module.mpy")
        source.write_text(trimmed(_source(name).read_text(encoding="utf-8")), encoding="utf-8")
        arguments = "-o", str(output), "-s", shown_as, str(source)
        compiler = mpy_cross.run(*arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        complaint = compiler.communicate()[0]
        if compiler.returncode:
            raise SuntrackError(f"mpy-cross cannot compile {name}: {complaint}")
        return output.read_bytes()


def _source(name: str) -> Path:
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(name)
    return Path(spec.origin)


def _is_package(name: str) -> bool:
    return _source(name).name == "__init__.py"


def _statements(name: str) -> list[ast.stmt]:
    return ast.parse(_source(name).read_text(encoding="utf-8")).body


def _has_code(name: str) -> bool:
    return len(_statements(name)) > 1  # the first is its docstring


def _imports(name: str) -> Iterator[str]:
    """Only those at the top level: an import inside a function is of an optional part."""
    package = name if _is_package(name) else name.rpartition(".")[0]
    for node in _statements(name):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield module
            if module.split(".")[0] in PACKAGES and _is_package(module):
                members = (f"{module}.{alias.name}" for alias in node.names)
                yield from filter(importlib.util.find_spec, members)
