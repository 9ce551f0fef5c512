"""`suntrack init`: write a tracker.toml."""

from pathlib import Path
from typing import Annotated

from typer import Option

from suntrack.commands.options import Latitude, Longitude, SiteName, Zone, chosen_site, require_site
from suntrack.errors import SuntrackError
from suntrack.terminal import plain, say
from suntrack.times import zone_name
from suntrack.userfiles import USUAL_SETTINGS
from suntrack_firmware.settings import MAX_TEXT, SCHEMA


def _choice(flag: str, key: str) -> object:
    return Option(flag, metavar="NAME", help=f"One of {', '.join(SCHEMA[key][1])}.")


def init(
    site: SiteName = None,
    lat: Latitude = None,
    lon: Longitude = None,
    name: Annotated[str | None, Option("--name", metavar="TEXT", help="What to call the site.")] = None,
    tz: Zone = None,
    mode: Annotated[str, _choice("--mode", "tracking.mode")] = SCHEMA["tracking.mode"][0],
    mount: Annotated[str, _choice("--mount", "mount.type")] = SCHEMA["mount.type"][0],
    clock: Annotated[str, _choice("--clock", "clock.chip")] = SCHEMA["clock.chip"][0],
    output: Annotated[
        str, Option("-o", "--output", metavar="FILE", help="Where to write.")
    ] = USUAL_SETTINGS.name,
    force: Annotated[bool, Option("--force", help="Replace the file if it exists.")] = False,
) -> None:
    """Write commented settings for your site.

    They work unedited for the default tracker: a Pico, a DS3231 and two 180° servos.
    """
    from suntrack.settings_file import check_settings, site_of
    from suntrack.settings_template import render_settings
    from suntrack.userfiles.saving import write_atomically

    place = require_site(chosen_site(site, lat, lon))
    settings = check_settings(
        {
            "site.name": place.name[:MAX_TEXT] if name is None else name,
            "site.latitude": place.latitude,
            "site.longitude": place.longitude,
            "site.altitude_m": place.altitude_m,
            "site.timezone": tz or place.timezone or zone_name(place),
            "tracking.mode": mode,
            "mount.type": mount,
            "clock.chip": clock,
        }
    )
    if Path(output).is_dir():
        raise SuntrackError(f"{output} is a folder: name a file, like -o {Path(output, USUAL_SETTINGS)}")
    if Path(output).is_file() and not force:
        raise SuntrackError(f"{output} already exists: give --force to replace it, or -o for another name")
    write_atomically(output, render_settings(settings, _as_typed(Path(output).name)))

    clock_words = "no clock chip" if settings["clock.chip"] == "board" else settings["clock.chip"].upper()
    say(
        f"Wrote {output} for {site_of(settings).label}: {settings['tracking.mode']} mode, "
        f"{settings['mount.type']} mount, {clock_words}."
    )
    print(f"\nNext:\n  suntrack simulate {_as_typed(output)}   to see what it would gain")
    print(f"  suntrack flash {_as_typed(output)}      with the board plugged in")


def _as_typed(path: str) -> str:
    return plain(f'"{path}"' if " " in path else path)
