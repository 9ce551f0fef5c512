"""`suntrack history`: fetch what the board recorded while no PC listened."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from suntrack.commands.options import AsJson, Port
from suntrack.terminal import print_json, say, warn

if TYPE_CHECKING:
    from suntrack.monitor.history import Fetched


def history(
    log: Annotated[Path, Option("--log", metavar="FILE", help="The CSV to append to. It may be monitor's.")],
    port: Port = None,
    as_json: AsJson = False,
) -> None:
    """Fetch what the board recorded while no PC listened.

    The board keeps a month of quarter-hours and two years of days. Only what the log lacks is added,
    and the tracker runs on meanwhile.

    \b
    suntrack history --log roof.csv
    """
    from suntrack.board.connection import open_link
    from suntrack.monitor.history import fetch_history

    live = sys.stderr.isatty()

    def progress(entries: int) -> None:
        if live and entries % 50 == 0:
            print(f"Read {entries:,} entries", end="\r", file=sys.stderr, flush=True)

    try:
        with open_link(port) as link:
            fetched = fetch_history(link, log, progress)
    finally:
        if live:
            print(" " * 30, end="\r", file=sys.stderr, flush=True)
    if fetched.damaged:
        warn(f"left out {_count(fetched.damaged, 'damaged line')}, as a power cut in mid-write leaves")
    if as_json:
        print_json(fetched._asdict())
    else:
        _print(fetched, log)


def _print(fetched: "Fetched", log: Path) -> None:
    counts = [_count(n, what) for n, what in ((fetched.quarters, "quarter-hour"), (fetched.days, "day")) if n]
    if not counts:
        say(f"Nothing new for {log}. The board adds an entry every quarter of an hour.")
        return
    span = f", from {fetched.first} to {fetched.last}" if fetched.first else ""
    say(f"Added {' and '.join(counts)} to {log}{span}.")
    if fetched.other_settings:
        say(f"The board had other settings for {fetched.other_settings:,}, so their poses cannot be checked.")
    say(f"`suntrack check {log}` sums it up.")


def _count(number: int, what: str) -> str:
    return f"{number:,} {what}{'s' * (number != 1)}"
