"""`suntrack init`: write a tracker.toml, and say how to wire it."""

import sys
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from typer import Argument, Option

from suntrack.commands.groups import given, grouped
from suntrack.commands.options import Latitude, Longitude, SiteName, Zone, chosen_site, require_site
from suntrack.errors import SuntrackError
from suntrack.settings_schema import SCHEMA
from suntrack.sites import Site
from suntrack.terminal import plain, print_table, say
from suntrack.times import zone_name
from suntrack.userfiles import USUAL_SETTINGS
from suntrack_firmware.settings import MAX_TEXT


def _choice(flag: str, key: str, more: str = "") -> object:
    return Option(flag, metavar="NAME", help=f"One of {', '.join(SCHEMA[key][1])}. {more}")


class Place(NamedTuple):
    """The site."""

    site: SiteName = None
    lat: Latitude = None
    lon: Longitude = None
    name: Annotated[str | None, Option("--name", metavar="TEXT", help="What to call the site.")] = None
    tz: Zone = None


class Build(NamedTuple):
    """The tracker."""

    board: Annotated[str | None, _choice("--board", "board.type", "Default: a Pico's pins.")] = None
    drive: Annotated[str, _choice("--drive", "tilt.drive", "An actuator is a motor.")] = "servo"
    mount: Annotated[
        str | None, _choice("--mount", "mount.type", "Default: pan_tilt, or single_axis with a motor.")
    ] = None
    mode: Annotated[str, _choice("--mode", "tracking.mode")] = SCHEMA["tracking.mode"][0]
    clock: Annotated[str, _choice("--clock", "clock.chip")] = SCHEMA["clock.chip"][0]


@grouped
def init(
    place: Place,
    build: Build,
    existing: Annotated[str | None, Argument(metavar="[tracker.toml]", help="Only for --wiring.")] = None,
    output: Annotated[
        str, Option("-o", "--output", metavar="FILE", help="Where to write.")
    ] = USUAL_SETTINGS.name,
    force: Annotated[bool, Option("--force", help="Replace the file if it exists.")] = False,
    wiring: Annotated[
        bool, Option("--wiring", help="Print the wiring, pin by pin. Alone: that of an existing file.")
    ] = False,
) -> None:
    """Write commented settings for your site.

    They work unedited for the default tracker: a Pico, a DS3231 and two 180° servos. In a terminal,
    with no options, it asks for the place, the board and what moves the panel.
    """
    from suntrack.settings_file import load_settings
    from suntrack.settings_template import render_settings
    from suntrack.userfiles.saving import write_atomically

    described = bool(given(place, build))
    if wiring and not described:
        _show_wiring(load_settings(existing or output))
        return
    if existing is not None:
        raise SuntrackError(f"{existing!r} needs an option before it: --site for a town, or -o for a file")
    if asking := not described and sys.stdin.isatty() and sys.stdout.isatty():
        _check_free(output, force)
    settings = _asked() if asking else _described(place, build)
    _check_free(output, force)
    write_atomically(output, render_settings(settings, _as_typed(Path(output).name)))
    say(f"Wrote {output} for {_summary(settings)}.")
    if wiring or asking:
        print()
        _show_wiring(settings)
    _show_next(settings, _as_typed(output), wiring or asking)


def _asked() -> dict[str, Any]:
    from suntrack.commands.init_questions import ask_all
    from suntrack.starter import starting_settings

    answers = ask_all()
    chosen = {"board.type": answers.board, "mount.type": answers.mount}
    return starting_settings(_site_keys(answers.site) | chosen, answers.drive, answers.stroke_s)


def _described(place: Place, build: Build) -> dict[str, Any]:
    from suntrack.starter import starting_settings

    site = require_site(chosen_site(place.site, place.lat, place.lon))
    drive = build.drive.strip().lower()
    chosen = {
        "board.type": build.board,
        "tracking.mode": build.mode,
        "mount.type": build.mount or ("single_axis" if drive == "motor" else None),
        "clock.chip": build.clock,
    }
    return starting_settings(_site_keys(site, place.name, place.tz) | chosen, drive)


def _site_keys(site: Site, name: str | None = None, zone: str | None = None) -> dict[str, Any]:
    return {
        "site.name": site.name[:MAX_TEXT] if name is None else name,
        "site.latitude": site.latitude,
        "site.longitude": site.longitude,
        "site.altitude_m": site.altitude_m,
        "site.timezone": zone or site.timezone or zone_name(site),
    }


def _check_free(output: str, force: bool) -> None:
    if Path(output).is_dir():
        raise SuntrackError(f"{output} is a folder: name a file, like -o {Path(output, USUAL_SETTINGS)}")
    if Path(output).is_file() and not force:
        raise SuntrackError(f"{output} already exists: give --force to replace it, or -o for another name")


def _summary(settings: dict[str, Any]) -> str:
    from suntrack.settings_file import site_of
    from suntrack.wiring import BOARD_NAMES

    words = [f"{settings['tracking.mode']} mode", f"{settings['mount.type']} mount"]
    words.append("no clock chip" if settings["clock.chip"] == "board" else settings["clock.chip"].upper())
    words += [BOARD_NAMES[settings["board.type"]]] if settings["board.type"] else []
    return f"{site_of(settings).label}: {', '.join(words)}"


def _show_wiring(settings: dict[str, Any]) -> None:
    from suntrack.wiring import BOARD_NAMES, Wiring

    wiring = Wiring(settings)
    rows = [(wire.part, wire.place, wire.key) for wire in wiring.wires()]
    print_table(("From", f"To the {BOARD_NAMES.get(wiring.board or '', 'board')}'s", "Setting"), rows, "<<<")
    print()
    for note in wiring.notes():
        say(note)


def _show_next(settings: dict[str, Any], file: str, wiring_shown: bool) -> None:
    if settings.get("tilt.drive") == "motor":
        print()
        say(
            f"First make {file} true of your motors: bridge, stroke_s, and travel or the linkage. "
            "Outdoors a panel also needs a [wind] sensor: nothing else stows it in a gale."
        )
    steps = {f"simulate {file}": "to see what it would gain"}
    if not wiring_shown:
        steps[f"init --wiring {file}"] = "for the wiring, pin by pin"
    steps |= {f"flash {file}": "with the board plugged in", f"doctor {file}": "to check the whole of it"}
    print("\nNext:")
    for command, why in steps.items():
        print(f"  suntrack {command:{max(map(len, steps))}}   {why}")


def _as_typed(path: str) -> str:
    return plain(f'"{path}"' if " " in path else path)
