"""The options that choose the weather, shared by the commands that need some."""

from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

from typer import Option

from suntrack.commands.groups import given
from suntrack.commands.options import DateOrder, DecimalMark, Encoding, require_site
from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.terminal import warn
from suntrack.times import parse_step, parse_zone
from suntrack.userfiles import spelling
from suntrack.userfiles.twelve import parse_twelve

if TYPE_CHECKING:
    from suntrack.weather import Weather

WeatherFile = Annotated[
    str | None,
    Option("--weather", metavar="FILE", help="A weather service's file, or any table with time and GHI."),
]
Download = Annotated[
    bool,
    Option("--download", help="Fetch a typical year for the site from PVGIS or NASA POWER, and keep it."),
]
ClearSky = Annotated[
    str | None,
    Option(
        "--clear-sky",
        metavar="NAME",
        help="The cloudless sky used without weather: ineichen (default), robledo-soler, adnot, "
        "kasten-czeplak, berger-duffie, meinel, bernard, bernard-very-clear or bernard-polluted.",
    ),
]
Sunshine = Annotated[
    str | None,
    Option("--sunshine", metavar="H,H,...", help="Twelve months' hours of sunshine a day, January first."),
]
Angstrom = Annotated[
    str | None,
    Option("--angstrom", metavar="A,B", help="Coefficients for --sunshine (0.25,0.5), or a station: yazd."),
]
Step = Annotated[
    str | None,
    Option("--step", metavar="TIME", help="Time step, like 1min. Default: the file's own, or 5min."),
]
Stamp = Annotated[
    Literal["start", "middle", "end"] | None,
    Option("--stamp", case_sensitive=False, help="Where in its interval a CSV row's time is."),
]
Column = Annotated[
    list[str] | None,
    Option(
        "--column",
        metavar="WHAT=HEADING",
        help="Name a column, like ghi=Pyr1. WHAT is ghi, dni, dhi, bhi, wind, temperature, time, "
        "date, year, month, day, hour or minute. Give it once for each.",
    ),
]
Unit = Annotated[
    list[str] | None,
    Option("--unit", metavar="WHAT=UNIT", help="A column's unit, like ghi=J/cm2, wind=mph or temperature=F."),
]


class WeatherOptions(NamedTuple):
    """Weather."""

    weather: WeatherFile = None
    download: Download = False
    clear_sky: ClearSky = None
    sunshine: Sunshine = None
    angstrom: Angstrom = None
    step: Step = None


class FileOptions(NamedTuple):
    """Reading a weather file."""

    column: Column = None
    unit: Unit = None
    stamp: Stamp = None
    date_order: DateOrder = None
    decimal: DecimalMark = None
    encoding: Encoding = None


def load_weather(
    site: Site | None, source: WeatherOptions, file: FileOptions, tz: str | None = None, terrain: bool = True
) -> "Weather":
    """The weather that the options name. Its warnings go to stderr.

    Without `terrain`, a download leaves out the shade of hills, for a horizon file to supply.
    """
    if len(sources := given(source._replace(angstrom=None, step=None))) > 1:
        raise SuntrackError(f"{' and '.join(sources)} each choose the weather: give only one")
    if source.angstrom is not None and source.sunshine is None:
        raise SuntrackError("--angstrom goes with --sunshine: give the twelve months' hours too")
    if source.weather is None and (flags := given(file)):
        raise SuntrackError(f"{flags[0]} describes a file: give --weather too")
    step_s = None if source.step is None else parse_step(source.step)
    zone = None if tz is None else parse_zone(tz)

    from suntrack import weather as library
    from suntrack.sunshine.coefficients import FAO, parse_coefficients
    from suntrack.weather.skies import MODEL_STEP_S

    if source.weather is not None:
        chosen = library.read_weather(
            source.weather,
            site,
            zone=zone,
            stamp=file.stamp,
            spelling=spelling.Spelling(file.encoding, file.decimal, file.date_order),
            columns=_pairs("--column", file.column, "ghi=Pyr1"),
            units=_pairs("--unit", file.unit, "ghi=J/cm2"),
        )
    elif source.download:
        from suntrack.services import download_weather

        chosen = download_weather(require_site(site), terrain=terrain)
    elif source.sunshine is not None:
        a, b, _ = FAO if source.angstrom is None else parse_coefficients(source.angstrom)
        hours = parse_twelve(source.sunshine, "--sunshine")
        chosen = library.from_sunshine(require_site(site), hours, a, b, step_s or MODEL_STEP_S)
    else:
        chosen = library.clear_sky(require_site(site), source.clear_sky or "ineichen", step_s or MODEL_STEP_S)
    for warning in chosen.warnings:
        warn(warning)
    return library.with_step(chosen, step_s or chosen.step_s)


def _pairs(flag: str, values: list[str] | None, example: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in values or []:
        key, _, value = (part.strip() for part in text.partition("="))
        if not value or key.lower() in pairs:
            raise SuntrackError(
                f"cannot use {flag} {text[:40]!r}: give it once for each column, like {flag} {example}"
            )
        pairs[key.lower()] = value
    return pairs
