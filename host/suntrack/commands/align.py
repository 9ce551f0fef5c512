"""`suntrack align`: how the base really stands, from sightings of the sun."""

from pathlib import Path
from typing import Annotated

from typer import Option

from suntrack.commands.options import Port
from suntrack.errors import SuntrackError
from suntrack.terminal import say, warn


def align(
    port: Port = None,
    sightings: Annotated[
        Path, Option("--sightings", metavar="FILE", help="Where sightings are kept between runs.")
    ] = Path("sightings.json"),
    clear: Annotated[bool, Option("--clear", help="Start afresh, because the base has been moved.")] = False,
    forget: Annotated[
        int | None, Option("--forget", metavar="N", min=1, help="Drop sighting N and solve again.")
    ] = None,
    board_clock: Annotated[
        bool, Option("--board-clock", help="Go by the board's clock where the PC's disagrees.")
    ] = False,
) -> None:
    """Find how the base stands by sighting the sun, and store it on the board.

    Jog the panel until a pin on it casts no shadow. One sighting gives the base's heading. Run it
    again two hours or more later, and it gives the lean too. No compass or level is needed.

    With one axis, jog until the shadow lies parallel to it. That takes three or four sightings,
    spread over a day.
    """
    if clear and forget:
        raise SuntrackError("give either --clear or --forget, not both")

    from suntrack.board.connection import open_link
    from suntrack.board.ports import PortIdentity, find_port
    from suntrack.calibration.borrowed import Borrowed
    from suntrack.calibration.dialogue import Dialogue
    from suntrack.calibration.sightings import SightingFile, take_sighting
    from suntrack.calibration.verdict import store_alignment

    port = find_port(port)
    board = port if port == "virtual" else PortIdentity.of(port).serial_number
    with open_link(port) as link, Borrowed(link) as tracker:
        kept = SightingFile(sightings, board, tracker.settings)
        if kept.stale and not clear:
            warn(f"the calibration has changed, so {kept.stale} earlier sightings no longer count")
        if forget is None:
            kept.sightings = [
                *([] if clear else kept.sightings),
                take_sighting(tracker, Dialogue(), board_clock),
            ]
        elif forget <= len(kept.sightings):
            del kept.sightings[forget - 1]
        else:
            raise SuntrackError(f"there is no sighting {forget}: {sightings} has {len(kept.sightings)}")
        kept.save()
        if kept.sightings:
            store_alignment(tracker, kept)
        else:
            say("No sightings are left. The board keeps its alignment until you take a new one.")
