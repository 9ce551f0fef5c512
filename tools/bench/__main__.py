"""Runs the groups named on the command line, or all. Exits with 1 if a target is missed."""

import os
import sys
from collections.abc import Iterator
from importlib import import_module

from suntrack.terminal import print_table
from tools.bench import Row

# Processes come first: Linux starts a child's peak memory at its parent's, which pvlib would swell.
GROUPS = ("processes", "long_weather", "precision", "wear", "pico", "everything")


def rows(groups: list[str]) -> Iterator[Row]:
    for group in groups:
        if group in ("pico", "everything") and not os.environ.get("SUNTRACK_PICO_IMAGE"):
            print("Skipping the emulated Pico: set SUNTRACK_PICO_IMAGE to its .uf2.", file=sys.stderr)
            continue
        print(f"Measuring {group}...", file=sys.stderr)
        yield from import_module(f"tools.bench.{group}").rows()


if unknown := set(sys.argv[1:]) - set(GROUPS):
    sys.exit(f"no group {unknown.pop()}: choose from {', '.join(GROUPS)}")
table: list[Row] = []
try:
    table.extend(rows([group for group in GROUPS if group in sys.argv[1:] or len(sys.argv) == 1]))
finally:  # what has been measured took minutes, so show it even after Ctrl-C or a failure
    print_table(
        ("What", "suntrack", "Baseline", "Target", ""),
        [(*row[:4], "met" if row.met else "MISSED") for row in table],
        "<<<<<",
    )
sys.exit(not all(row.met for row in table))
