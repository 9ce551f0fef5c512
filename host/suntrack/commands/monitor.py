"""`suntrack monitor`: watch a running tracker, check every record, and log it."""

import sys
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from suntrack.commands.options import Latitude, Longitude, Model, Port, SiteName, Zone, chosen_site
from suntrack.errors import SuntrackError
from suntrack.terminal import say
from suntrack.times import parse_board_time

if TYPE_CHECKING:
    from suntrack.board.connection import Connection


def monitor(
    settings_file: Annotated[
        Path | None,
        Argument(metavar="[tracker.toml]", help="Settings for --port virtual. A real board tells its own."),
    ] = None,
    port: Port = None,
    log: Annotated[
        Path | None, Option("--log", metavar="FILE", help="Append every pose to this CSV.")
    ] = None,
    daily: Annotated[
        bool, Option("--daily", help="Start a log each day, with the date in its name.")
    ] = False,
    count: Annotated[int | None, Option("--count", metavar="N", min=1, help="Stop after N poses.")] = None,
    model: Model = "precise",
    speed: Annotated[
        float | None,
        Option("--speed", metavar="X", help="Run the virtual board X times faster; inf is flat out."),
    ] = None,
    time: Annotated[
        str | None, Option("--time", metavar="TIME", help="When the virtual board starts. Default: now.")
    ] = None,
    tz: Zone = None,
    site: SiteName = None,
    lat: Latitude = None,
    lon: Longitude = None,
) -> None:
    """Watch a running tracker, check every record, and log it.

    Each pose is checked against pvlib's sun, the controller and this PC's clock. It carries on through
    resets and unplugging until Ctrl-C. When piped, it prints a line for each record.

    \b
    suntrack monitor --log roof.csv
    suntrack monitor --port virtual --speed 600 --site baghdad
    """
    place = chosen_site(site, lat, lon)
    if daily and log is None:
        raise SuntrackError("--daily needs a log: give --log FILE too")
    if port != "virtual" and (place or speed is not None or time or tz):
        raise SuntrackError("--speed, --time, --tz and a site are for --port virtual: a board has its own")
    if speed is not None and not speed > 0:
        raise SuntrackError("--speed must be above 0: 60 runs a minute each second")
    start = None if time is None else parse_board_time(time, tz)

    from suntrack.board.connection import SerialConnection
    from suntrack.board.ports import find_port
    from suntrack.board.virtual import VirtualConnection, virtual_settings
    from suntrack.settings_file import load_settings

    connection: Connection
    settings: dict[str, Any] | None
    if port == "virtual":
        settings = virtual_settings(settings_file, place)
        connection = VirtualConnection(settings, start, speed or 1, settings_path=settings_file)
    else:
        settings = load_settings(settings_file) if settings_file else None
        connection = SerialConnection(find_port(port))
    with closing(connection):
        _watch(connection, settings, log, daily, count, model)


def _watch(
    connection: "Connection",
    settings: dict[str, Any] | None,
    log: Path | None,
    daily: bool,
    count: int | None,
    model: Literal["precise", "papers"],
) -> None:
    from suntrack.logs.checker import Checker
    from suntrack.logs.reference import suns
    from suntrack.logs.writer import LogWriter
    from suntrack.monitor.dashboard import Dashboard
    from suntrack.monitor.lines import Lines, tally
    from suntrack.monitor.session import Session, View

    with ExitStack() as stack:
        writer = stack.enter_context(LogWriter(log, settings, daily)) if log else None
        session = Session(connection, Checker(model), writer, settings)
        live = sys.stdout.isatty()
        view: View = stack.enter_context(Dashboard(session)) if live else Lines(session)
        with suppress(KeyboardInterrupt):
            view.poses([])
            suns([0], 0, 0)  # pvlib takes seconds to load, which must not delay a record
            session.run(view, count)
    if not live:
        say(tally(session))
    if writer and session.poses:
        say(f"Logged to {writer.path}. `suntrack check {writer.path}` sums it up.")
