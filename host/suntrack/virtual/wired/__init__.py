"""Optional parts, as the virtual board's world has them.

Each module here that has `attach(board, settings)` wires its part to the board and returns it, or returns
None if the settings do not name it.
"""

import pkgutil
from importlib import import_module
from typing import Any

from suntrack.virtual.hardware import Hardware


def attach_all(board: Hardware, settings: dict[str, Any]) -> dict[str, Any]:
    """The parts, by their modules' names."""
    modules = {
        found.name: import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)
    }
    parts = {name: m.attach(board, settings) for name, m in modules.items() if hasattr(m, "attach")}
    return {name: part for name, part in parts.items() if part is not None}
