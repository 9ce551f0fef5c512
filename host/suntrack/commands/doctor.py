"""`suntrack doctor`: check everything, and say what to do about what fails."""

import os
import platform
import sys
import textwrap
from pathlib import Path
from shutil import get_terminal_size
from typing import Annotated

from typer import Argument, Option, style

from suntrack import __version__
from suntrack.commands.options import Port
from suntrack.errors import SuntrackError
from suntrack.terminal import plain, print_json, say

_COLOURS = {"ok": "green", "warning": "yellow", "fail": "red"}
_STATUS_WIDTH, _NAME_WIDTH, _MAX_WIDTH = 9, 17, 100


def doctor(
    settings_file: Annotated[
        Path | None, Argument(metavar="[tracker.toml]", help="The settings. Default: ./tracker.toml.")
    ] = None,
    port: Port = None,
    nudge: Annotated[
        bool | None,
        Option("--nudge/--no-nudge", help="Move each axis a little, and back. In a terminal, it asks."),
    ] = None,
    as_json: Annotated[
        bool, Option("--json", help="Print JSON for a bug report: no password, network or exact position.")
    ] = False,
) -> None:
    """Check the settings, the board and all that is wired to it.

    Each failure comes with advice that names the wire or the key. The tracker is left running, in
    the mode that it was in. It exits with 1 if a check fails.
    """
    from suntrack.calibration.dialogue import Dialogue
    from suntrack.doctor.examination import Examination
    from suntrack.doctor.own_settings import shareable

    watching = sys.stdin.isatty() and sys.stdout.isatty() and not as_json and port != "virtual"

    def consent() -> bool:
        if nudge is None and watching:
            return Dialogue().confirm("Move each axis a little, and back? Stand clear, and watch.", False)
        return bool(nudge)

    examination = Examination(settings_file, consent, Dialogue().confirm if watching else None)
    checks = []
    for check in examination.checks(port):
        checks.append(check)
        if not as_json:
            _show(check.status, check.name, check.detail, check.private or check.advice)
    if as_json:
        fields = ("name", "status", "detail", "advice")
        print_json(
            {
                "suntrack": __version__,
                "python": platform.python_version(),
                "system": f"{platform.system()} {platform.release()}",
                "checks": [{field: getattr(check, field) for field in fields} for check in checks],
                "settings": shareable(examination.settings),
            }
        )
    if failed := [check.name for check in checks if check.status == "fail"]:
        raise SuntrackError(f"{', '.join(failed)} failed: follow the first advice, and run this again")
    if not as_json:
        print()
        say("No check failed." if any(check.status != "ok" for check in checks) else "All is well.")


def _show(status: str, name: str, detail: str, advice: str) -> None:
    label, indent = status.ljust(_STATUS_WIDTH), " " * (_STATUS_WIDTH + _NAME_WIDTH + 1)
    lines = [plain(advice)] * bool(advice)
    if sys.stdout.isatty():
        label = label if "NO_COLOR" in os.environ else style(label, _COLOURS[status])
        width = max(20, min(get_terminal_size().columns, _MAX_WIDTH) - len(indent))
        lines = textwrap.wrap(plain(advice), width, break_on_hyphens=False)
    print(f"{label}{plain(name):{_NAME_WIDTH}} {plain(detail)}", *lines, sep="\n" + indent, flush=True)
