from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from typer import Argument, Option

from suntrack.commands.groups import grouped
from suntrack.commands.options import AsJson, Port
from suntrack.errors import SuntrackError
from suntrack.terminal import print_json, say, warn
from suntrack.times import iso_utc
from suntrack.userfiles import USUAL_SETTINGS


class Bare(NamedTuple):
    """For a board with no MicroPython, or too old a one."""

    download: Annotated[
        bool, Option("--download", help="First put MicroPython on it, from micropython.org.")
    ] = False
    micropython: Annotated[
        Path | None, Option("--micropython", metavar="FILE", help="The same, from a .uf2 or .bin of yours.")
    ] = None
    board: Annotated[
        str | None, Option("--board", metavar="TYPE", help="Which board, if the settings have no board.type.")
    ] = None
    erase: Annotated[
        bool, Option("--erase", help="Wipe an ESP32 first, with its files, calibration and history.")
    ] = False


@grouped
def flash(
    bare: Bare,
    settings_file: Annotated[Path, Argument(metavar="[tracker.toml]", help="The settings.")] = USUAL_SETTINGS,
    port: Port = None,
    keep_clock: Annotated[bool, Option("--keep-clock", help="Leave the board's clock as it is.")] = False,
    reset_calibration: Annotated[
        bool, Option("--reset-calibration", help="Forget what calibrate and align stored on the board.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Install the firmware and settings on a board, and start it.

    Sends only what changed, sets the clock to UTC, and keeps the board's calibration and event
    record. A mode chosen at the console ends, unless this is an upgrade of the firmware. If it is
    cut short, run it again.
    """
    from suntrack.board.flashing import flash_board, problem_in
    from suntrack.board.link import answer_in
    from suntrack.secrets_file import network_files
    from suntrack.settings_file import load_settings

    settings, tell = load_settings(settings_file), (lambda _: None) if as_json else say
    secrets, found = network_files(settings, settings_file), port
    if bare != Bare():
        found = _put_micropython(bare, settings, port, tell)
    status = flash_board(
        settings,
        found,
        tell,
        set_clock=not keep_clock,
        keep_calibration=not reset_calibration,
        warn=warn,
        network_files=secrets,
    )
    if as_json:
        print_json(answer_in(status))
    else:
        _show(status)
    if problem := problem_in(status):
        raise SuntrackError(f"the firmware is installed, but {problem}. `suntrack doctor` looks closer")
    if not as_json:
        say(f"Next: suntrack monitor{f' --port {found}' if port else ''}")


def _put_micropython(
    bare: Bare, settings: dict[str, Any], port: str | None, tell: Callable[[str], None]
) -> str:
    from suntrack.bare.writing import put_micropython
    from suntrack.settings_file import check_settings

    if bare.download == bool(bare.micropython):
        raise SuntrackError("to put MicroPython on the board, give either --download or --micropython FILE")
    if port == "virtual":
        raise SuntrackError("the virtual board needs no MicroPython: run `suntrack monitor --port virtual`")
    board = check_settings(settings | {"board.type": bare.board or settings["board.type"]})["board.type"]
    if settings["board.type"] not in (None, board):
        raise SuntrackError(f"--board is {board}, but board.type is {settings['board.type']}: change one")
    return put_micropython(bare.micropython, board, port, tell, erase=bare.erase)


def _show(status: dict[str, Any]) -> None:
    say(f"suntrack {status['version']} is running.")
    rows = {"State": status["state"] + (f", in {status['mode']} mode" if status["mode"] else "")}
    if status["time"] is not None:
        rows["Time"] = iso_utc(status["time"])
        rows["Sun"] = f"elevation {status['sun_elevation']:.1f}°, azimuth {status['sun_azimuth']:.1f}°"
    if "tilt" in status:
        rows["Panel"] = (
            f"tilt {status['surface_tilt']:.1f}°, facing {status['surface_azimuth']:.1f}° (commanded)"
        )
    for name, value in rows.items():
        say(f"  {name:<6} {value}")
