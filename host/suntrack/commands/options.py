"""Options that several commands share, and the site and tracker that they name."""

from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Option

from suntrack.errors import SuntrackError
from suntrack.sites import Site, look_up, parse_latitude, parse_longitude
from suntrack.terminal import warn
from suntrack.userfiles import USUAL_SETTINGS, spelling

SiteName = Annotated[
    str | None, Option("--site", metavar="NAME", help='Any town: berlin, or "portland, oregon".')
]
Latitude = Annotated[str | None, Option("--lat", metavar="DEG", help="Latitude: 33.31, 33.31N or 33°20'N.")]
Longitude = Annotated[str | None, Option("--lon", metavar="DEG", help="Longitude, east positive.")]
Zone = Annotated[str | None, Option("--tz", metavar="ZONE", help="Time zone: Asia/Baghdad or +03:00.")]
AsJson = Annotated[bool, Option("--json", help="Print JSON instead of a table.")]
Port = Annotated[
    str | None, Option("--port", metavar="PORT", help="Serial port. Without it, the board is found by USB.")
]
Model = Annotated[
    Literal["precise", "papers"],
    Option("--model", case_sensitive=False, help="Compare the board's sun with pvlib's, or the papers'."),
]
DateOrder = Annotated[
    spelling.DateOrder | None,
    Option("--date-order", case_sensitive=False, help="How the file's dates like 01/02/24 are meant."),
]
DecimalMark = Annotated[
    spelling.DecimalMark | None, Option("--decimal", case_sensitive=False, help="The file's decimal mark.")
]
Encoding = Annotated[
    str | None, Option("--encoding", metavar="NAME", help="The file's code page, like cp1256.")
]


def chosen_site(name: str | None, latitude: str | None, longitude: str | None) -> Site | None:
    """The site that --site, or --lat with --lon, names. None when none of them is given."""
    if name is not None:
        if latitude is not None or longitude is not None:
            raise SuntrackError("give either --site or --lat with --lon, not both")
        site, note = look_up(name)
        if note:
            warn(note)
        return site
    if latitude is None and longitude is None:
        return None
    if latitude is None or longitude is None:
        raise SuntrackError("--lat and --lon go together: give both")
    return Site("", parse_latitude(latitude), parse_longitude(longitude))


def require_site(*candidates: Site | None) -> Site:
    """The first site that is given."""
    for site in candidates:
        if site is not None:
            return site
    raise SuntrackError("no site given: use --site NAME, or --lat with --lon")


def chosen_tracker(
    path: Path | None, site: Site | None, weather: str | None = None
) -> tuple[Path | None, dict[str, Any] | None, Site | None]:
    """The settings' file, the settings and the site. A site given as an option outranks the settings' own."""
    if path is None and site is None and weather is None and USUAL_SETTINGS.is_file():
        path = USUAL_SETTINGS
    if path is None:
        return None, None, site
    from suntrack.settings_file import load_settings, site_of

    settings = load_settings(path)
    return path, settings, site or site_of(settings)
