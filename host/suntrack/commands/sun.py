"""`suntrack sun`: every solar parameter for a moment, a day or a year."""

import re
from datetime import time as clock_time
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from suntrack.commands.options import (
    AsJson,
    Latitude,
    Longitude,
    SiteName,
    Zone,
    chosen_site,
    chosen_tracker,
    require_site,
)
from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.terminal import print_json, say
from suntrack.times import FIRST_YEAR, LAST_YEAR, parse_date, parse_step, parse_time, parse_zone
from suntrack_firmware.aiming.mounts import equator_azimuth

_LONGEST = 1_000_000


def sun(
    settings: Annotated[
        Path | None,
        Argument(metavar="tracker.toml", help="Its site. With no site given, the one in this folder."),
    ] = None,
    site: SiteName = None,
    lat: Latitude = None,
    lon: Longitude = None,
    time: Annotated[
        str | None, Option(metavar="T", help="A moment: 2026-06-21T12:00+03:00. Default: now.")
    ] = None,
    day: Annotated[
        str | None, Option(metavar="DATE", help="A local day, row by row: 2026-06-21, or today.")
    ] = None,
    step: Annotated[
        str | None, Option(metavar="SPAN", help="Between a day's rows: 15min. Default: 1h.")
    ] = None,
    year: Annotated[int | None, Option(metavar="YYYY", help="A year, with the papers' yearly tilts.")] = None,
    at: Annotated[
        str | None, Option(metavar="HH:MM", help="A year's time of day. Default: solar noon.")
    ] = None,
    tz: Zone = None,
    model: Annotated[
        Literal["precise", "papers"], Option(help="The tracker's sun, or the papers' equations.")
    ] = "precise",
    sky: Annotated[
        Literal["clear", "very-clear", "polluted"], Option(help="For Bernard's irradiance and Ali's tilts.")
    ] = "clear",
    tilt: Annotated[
        float | None, Option(metavar="DEG", help="A surface's tilt: adds incidence, Rb and row spacing.")
    ] = None,
    azimuth: Annotated[
        float | None, Option(metavar="DEG", help="Where it faces, from north. Default: the equator.")
    ] = None,
    length: Annotated[
        float | None, Option(metavar="L", help="Its length up the slope, in any unit. Default: 1.")
    ] = None,
    height: Annotated[float, Option(metavar="H", help="The height of a post, for its shadow.")] = 1.0,
    as_csv: Annotated[bool, Option("--csv", help="Print CSV instead of a table.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show every solar parameter for a moment, a day or a year.

    \b
    suntrack sun --site baghdad --time 2026-06-21T12:00+03:00
    suntrack sun --lat 52.5 --lon 13.4 --tz Europe/Berlin --day 2026-12-21 --tilt 35
    suntrack sun tracker.toml --year 2026 --csv
    """
    from suntrack.almanac import Almanac, Surface, local_zone, view, yearly_tilts

    _at_most_one(time=time, day=day, year=year)
    _at_most_one(csv=as_csv or None, json=as_json or None)
    _only_with("day", day, step=step)
    _only_with("year", year, at=at)
    _only_with("tilt", tilt, azimuth=azimuth, length=length)
    _within("year", year, FIRST_YEAR, LAST_YEAR)
    _within("tilt", tilt, 0, 90)
    _within("azimuth", azimuth, 0, 360)
    _within("length", length, 0.001, _LONGEST)
    _within("height", height, 0.001, _LONGEST)
    place = _site(settings, chosen_site(site, lat, lon))
    given_zone = None if tz is None else parse_zone(tz)
    moment = parse_time("now" if time is None else time, given_zone)
    zone = given_zone or local_zone(place, moment)
    equator = equator_azimuth(place.latitude)
    panel = None if tilt is None else Surface(tilt, equator if azimuth is None else azimuth, length or 1.0)
    almanac = Almanac(place, zone, model, sky, panel, height)

    result: dict[str, Any]
    if day is not None:
        local_day = parse_date(day, zone)
        records = almanac.day(local_day, _parse_step("1h" if step is None else step))
        result, when = {"rows": records}, f"{local_day}, times in {zone}"
    elif year is not None:
        records = almanac.year(year, None if at is None else _parse_clock(at))
        result = {"rows": records, "tilts": yearly_tilts(place.latitude, sky)}
        clock = "solar noon" if at is None else records[0]["time"][11:16]
        when = f"{year} at {clock}, times in {zone}"
    else:
        result = almanac.moment(moment.timestamp())
        records, when = [result], result["time"].replace("T", " ")

    if as_json:
        where = {"name": place.name, "latitude": place.latitude, "longitude": place.longitude}
        print_json({"site": where, "model": model, "sky": sky, **result})
    elif as_csv:
        view.print_csv(records)
    else:
        say(f"{place.label}, {when}, {model} model")
        if day is not None:
            view.print_day(records)
        elif year is not None:
            view.print_year(records, result["tilts"])
        else:
            view.print_moment(result)


def _site(settings: Path | None, named: Site | None) -> Site:
    if settings and named:
        raise SuntrackError(f"both {settings} and the options name a site: give one of them")
    _, _, site = chosen_tracker(settings, named)
    return require_site(site)


def _at_most_one(**options: object) -> None:
    given = [f"--{name}" for name, value in options.items() if value is not None]
    if len(given) > 1:
        raise SuntrackError(f"{' and '.join(given)} do not go together: give one of them")


def _only_with(needed: str, value: object, **options: object) -> None:
    for name, given in options.items():
        if given is not None and value is None:
            raise SuntrackError(f"--{name} goes with --{needed}: give that too")


def _within(name: str, value: float | None, low: float, high: float) -> None:
    if value is not None and not low <= value <= high:
        raise SuntrackError(f"--{name} {value} is out of range: use {low} to {high}")


def _parse_step(text: str) -> int:
    step_s = parse_step(text)
    if not 60 <= step_s <= 86400 or step_s % 60:
        raise SuntrackError(f"cannot use the step {text!r}: give whole minutes from 1min to 24h")
    return step_s


def _parse_clock(text: str) -> clock_time:
    match = re.fullmatch(r"([01]?\d|2[0-3])(?::([0-5]\d))?", text.strip())
    if not match:
        raise SuntrackError(f"cannot read the time of day {text!r}: write it like 10:00 or 16:30")
    return clock_time(int(match[1]), int(match[2] or 0))
