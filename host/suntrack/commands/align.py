"""`suntrack align`: how the base really stands, from sightings of the sun."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from suntrack.commands.options import Port
from suntrack.errors import SuntrackError
from suntrack.terminal import print_table, say, warn
from suntrack.times import iso_utc

if TYPE_CHECKING:
    from suntrack.calibration.borrowed import Borrowed
    from suntrack.calibration.sightings import SightingFile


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
    """
    if clear and forget:
        raise SuntrackError("give either --clear or --forget, not both")

    from suntrack.board.connection import open_link
    from suntrack.board.ports import PortIdentity, find_port
    from suntrack.calibration.borrowed import Borrowed
    from suntrack.calibration.dialogue import Dialogue
    from suntrack.calibration.sightings import SightingFile, take_sighting

    port = find_port(port)
    board = port if port == "virtual" else PortIdentity.of(port).serial_number
    with open_link(port) as link, Borrowed(link) as tracker:
        if (mount := tracker.settings["mount.type"]) != "pan_tilt":
            raise SuntrackError(
                f"a {mount} mount has one servo, so it cannot face the sun squarely for a sighting: "
                "measure mount.heading and mount.lean, and put them in tracker.toml"
            )
        kept = SightingFile(sightings, board, tracker.settings)
        if kept.stale and not clear:
            warn(f"the servos' calibration has changed, so {kept.stale} earlier sightings no longer count")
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
            _solve_and_store(tracker, kept)
        else:
            say("No sightings are left. The board keeps its alignment until you take a new one.")


def _solve_and_store(tracker: "Borrowed", kept: "SightingFile") -> None:
    from suntrack.calibration.alignment import MIN_SPREAD, solve
    from suntrack.directions import compass_point

    # A lean from tracker.toml was measured by the user; one from an earlier alignment may be out of date.
    level = {"mount.lean": 0.0} if "mount.lean" in tracker.calibrated else {}
    found = solve(kept.sightings, tracker.settings | level)
    rows = [
        (
            number,
            iso_utc(sighting.time),
            *(f"{angle:.1f}°" for angle in (*sun, *sighting[1:])),
            f"{miss:.2f}°",
        )
        for number, (sighting, sun, miss) in enumerate(
            zip(kept.sightings, found.suns, found.misses, strict=True), 1
        )
    ]
    say()
    print_table(("sighting", "time", "elevation", "azimuth", "pan", "tilt", "miss"), rows, "<<")
    say()
    if found.doubt:
        raise SuntrackError(f"nothing was stored on the board: {found.doubt}")
    lean = f"leans {found.lean:.1f}° toward {found.lean_azimuth:.0f}° ({compass_point(found.lean_azimuth)})"
    stands = (
        lean
        if found.found_lean
        else f"is taken to lean {found.lean:g}°"
        if found.lean
        else "is taken as level"
    )
    say(f"The base heads {found.heading:.1f}° and {stands}. Residual: {found.residual:.2f}°.")
    if found.found_lean or level:
        for key, value in found.settings.items():
            tracker.set(key, value)
    else:
        tracker.set("mount.heading", found.settings["mount.heading"])
    tracker.save()
    say(f"Stored on the board. The sightings are in {kept.path}.")
    if len(rows) > 1 and not found.found_lean:
        warn(
            "the sightings are too close together to give the lean: "
            f"they span {found.spread:.0f}° of sky, and it takes {MIN_SPREAD}°"
        )
    if len(rows) < 3 or not found.found_lean:
        say(f"Run it again in two hours or more {'to check it' if found.found_lean else 'to find the lean'}.")
