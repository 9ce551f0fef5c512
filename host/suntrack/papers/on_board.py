"""Runs this computer's sunmath on a board, from a temporary folder, and compares the answers."""

import math
import pkgutil
from importlib import import_module
from typing import Literal, NamedTuple

import sunmath
from suntrack.board.bundle import compile_module
from suntrack.board.connection import open_link
from suntrack.board.flashing import first_status
from suntrack.board.leftovers import is_our_main
from suntrack.board.repl import open_repl
from suntrack.errors import SuntrackError
from suntrack.papers.probes import PROBES, Probe

_FOLDER = "_suntrack_verify"
_TIMEOUT_S = 120  # a chip needs under a second for a probe, and an emulator 40 times as long

# Ours must be found before the board's own sunmath. The restart at the end undoes this.
_USE_OURS = f"""
import gc, sys
for name in list(sys.modules):
    if name.split('.')[0] == 'sunmath':
        del sys.modules[name]
sys.path.insert(0, '{_FOLDER}')
gc.collect()
"""


class Comparison(NamedTuple):
    item: str
    values: int
    difference: float  # the largest
    tolerance: float
    unit: str
    status: Literal["match", "fail"]


def compare_on_board(port: str | None) -> list[Comparison]:
    """Works with or without suntrack on the board, and leaves its files as they were. None finds it."""
    names = [module.name for module in pkgutil.iter_modules(sunmath.__path__)]
    files = {f"{name}.mpy": compile_module(f"sunmath.{name}") for name in names}
    files["__init__.mpy"] = compile_module("sunmath")
    with open_repl(port) as repl:
        try:
            repl.remove_tree(_FOLDER)  # a pulled cable may have left one
            repl.make_dirs(f"{_FOLDER}/sunmath")
            for name, content in files.items():
                repl.write_file(f"{_FOLDER}/sunmath/{name}", content)
            repl.run(_USE_OURS)
            answers = [repl.run(_program(probe), timeout_s=_TIMEOUT_S) for probe in PROBES]
        finally:
            repl.remove_tree(_FOLDER)
        has_tracker = is_our_main(repl.hashes(["main.py"])["main.py"])
    if has_tracker:
        with open_link(repl.port) as link:
            first_status(link)
    return [_compare(probe, answer) for probe, answer in zip(PROBES, answers, strict=True)]


def _program(probe: Probe) -> str:
    # The board would print only 7 digits, which hides a 32-bit float's last few steps.
    return (
        f"import sunmath.{probe.module} as _m\n"
        f"print(' '.join('%.9g' % x for x in eval({probe.values!r}, dict(_m.__dict__))))\n"
        "del _m"
    )


def _compare(probe: Probe, answer: str) -> Comparison:
    ours = list(eval(probe.values, dict(vars(import_module(f"sunmath.{probe.module}")))))
    try:
        pairs = list(zip(map(float, answer.split()), ours, strict=True))
    except ValueError:
        raise SuntrackError(f"the board answered {answer[:60]!r} for {probe.item}: check the cable") from None
    differences = [abs(theirs - mine) for theirs, mine in pairs]
    if not all(map(math.isfinite, differences)):
        raise SuntrackError(f"the board's {probe.item} is not a number: its MicroPython cannot run sunmath")
    worst = max(differences)
    status: Literal["match", "fail"] = "match" if worst <= probe.tolerance else "fail"
    return Comparison(probe.item, len(pairs), worst, probe.tolerance, probe.unit, status)
