from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from suntrack.commands.options import AsJson, Port
from suntrack.errors import SuntrackError
from suntrack.terminal import print_json, say, warn
from suntrack.times import iso_utc
from suntrack.userfiles import USUAL_SETTINGS


def flash(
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

    settings = load_settings(settings_file)
    status = flash_board(
        settings,
        port,
        (lambda _: None) if as_json else say,
        set_clock=not keep_clock,
        keep_calibration=not reset_calibration,
        warn=warn,
        network_files=network_files(settings, settings_file),
    )
    if as_json:
        print_json(answer_in(status))
    else:
        _show(status)
    if problem := problem_in(status):
        raise SuntrackError(f"the firmware is installed, but {problem}")
    if not as_json:
        say(f"Next: suntrack monitor{f' --port {port}' if port else ''}")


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
