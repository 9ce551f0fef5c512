"""`suntrack rank`: the four clear-sky models against measured sunlight."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument

from suntrack.commands.groups import grouped
from suntrack.commands.options import AsJson, Latitude, Longitude, SiteName, Zone, chosen_site
from suntrack.commands.weather_options import FileOptions, WeatherOptions, load_weather
from suntrack.terminal import print_json, print_table, say

if TYPE_CHECKING:
    from suntrack.ranking import Ranking


@grouped
def rank(
    file: Annotated[str, Argument(metavar="MEASURED.csv", help="Time and GHI, or any weather file.")],
    reading: FileOptions,
    site: SiteName = None,
    lat: Latitude = None,
    lon: Longitude = None,
    tz: Zone = None,
    as_json: AsJson = False,
) -> None:
    """Rank four clear-sky models against your measured GHI.

    The models are Robledo-Soler, Adnot, Kasten-Czeplak and Berger-Duffie, as in Roomi et al.

    \b
    suntrack rank station.csv --site baghdad --tz Asia/Baghdad
    """
    weather = load_weather(chosen_site(site, lat, lon), WeatherOptions(file), reading, tz)
    from suntrack.ranking import LOWEST_SUN, rank_models

    daylight, clear = rank_models(weather)
    if as_json:
        print_json(_as_json(daylight) | {"clear": clear and _as_json(clear)})
        return
    say(f"{weather.site.label}, with the sun above {LOWEST_SUN}°. A positive bias means too bright.")
    _print_ranking("All daylight", daylight)
    if clear is None:
        say()
        say("No sample is clear, so this ranking mostly shows which model is dimmest.")
    elif clear.samples < daylight.samples:
        _print_ranking("Clear samples only", clear)


def _as_json(ranking: "Ranking") -> dict[str, Any]:
    return ranking._asdict() | {"models": [score._asdict() for score in ranking.models]}


def _print_ranking(title: str, ranking: "Ranking") -> None:
    say()
    say(f"{title}: {ranking.samples:,} samples, mean {ranking.mean_ghi_w_m2:.0f} W/m²")
    print_table(
        ("Rank", "Model", "Bias W/m²", "RMSE W/m²", "Bias %", "RMSE %"),
        [
            (place, name.title(), f"{bias:+z.1f}", f"{rmse:.1f}", f"{bias_share:+z.1f}", f"{rmse_share:.1f}")
            for place, (name, bias, rmse, bias_share, rmse_share) in enumerate(ranking.models, 1)
        ],
        "><",
    )
