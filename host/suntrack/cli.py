"""The `suntrack` command: finds the subcommand, and turns a user's mistake into one line."""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from suntrack import __version__
from suntrack.commands.groups import GroupedHelp
from suntrack.errors import SuntrackError
from suntrack.terminal import plain

# Each is a function of that name in the module of that name under `commands`.
COMMANDS = (
    "init",
    "flash",
    "doctor",
    "monitor",
    "history",
    "send",
    "calibrate",
    "align",
    "check",
    "emulate",
    "simulate",
    "schedule",
    "sun",
    "sunshine",
    "rank",
    "verify",
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"suntrack {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Simulate a solar tracker, flash it to a MicroPython board, log it and check it.

    \b
    No hardware:  suntrack simulate --site baghdad
    With a Pico:  suntrack init --lat 33.31 --lon 44.36, then flash, then monitor
    """


def _build_app(names: Sequence[str]) -> typer.Typer:
    # Rich's help formatter would double the start-up time.
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_root)
    for name in names:
        # A console command may hold a negative number, which is not an option.
        settings = {"ignore_unknown_options": name == "send"}
        app.command(name, cls=GroupedHelp, context_settings=settings)(
            getattr(import_module(f"suntrack.commands.{name}"), name)
        )
    return app


def run(arguments: Sequence[str]) -> int:
    """Run one command line and return its exit status."""
    arguments = list(arguments) or ["--help"]
    named = [arguments[0]] if arguments[0] in COMMANDS else []
    try:
        status = _build_app(named or COMMANDS)(arguments, prog_name="suntrack", standalone_mode=False)
        sys.stdout.flush()
    except typer.TyperException as error:
        return _fail(f"{error.format_message()} See `{' '.join(['suntrack', *named])} --help`.", 2)
    except SuntrackError as error:
        return _fail(str(error))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the exit's flush fails too
        return 141
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except (typer.Abort, KeyboardInterrupt):
        return _fail("stopped", 130)
    return status if isinstance(status, int) else 0


def _fail(message: str, status: int = 1) -> int:
    print(f"error: {plain(message)}", file=sys.stderr)
    return status


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy Windows pipe has no ≤ or δ
    sys.exit(run(sys.argv[1:]))
