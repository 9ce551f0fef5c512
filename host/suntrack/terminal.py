"""What commands print: plain tables, JSON and warnings. Outside text never reaches a terminal raw."""

import json
import sys
import textwrap
from collections.abc import Iterable, Sequence
from shutil import get_terminal_size

_MAX_WIDTH = 100


def plain(text: object) -> str:
    """The text with control characters, escapes among them, made harmless."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in str(text))


def say(text: str = "") -> None:
    """Print a paragraph, wrapped when a person is reading."""
    text = plain(text)
    if sys.stdout.isatty():
        width, indent = min(get_terminal_size().columns, _MAX_WIDTH), "  " * text.startswith("- ")
        text = textwrap.fill(text, width, subsequent_indent=indent, break_on_hyphens=False)
    print(text, flush=True)


def warn(text: str) -> None:
    print(f"warning: {plain(text)}", file=sys.stderr, flush=True)


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]], align: str = "<") -> None:
    """`align` has a `<` or `>` for each column; those it leaves out go to the right."""
    cells = [[plain(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    sides = align.ljust(len(widths), ">")
    for row in cells:
        print("  ".join(f"{c:{s}{w}}" for c, s, w in zip(row, sides, widths, strict=True)).rstrip())
