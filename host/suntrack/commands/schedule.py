"""`suntrack schedule`: the tilts to use through the year."""

from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

from typer import Option

from suntrack.commands.groups import grouped
from suntrack.commands.options import AsJson, chosen_tracker, require_site
from suntrack.commands.preload import preload_pvlib
from suntrack.commands.simulator_options import Place, SettingsFile, Surroundings
from suntrack.commands.weather_options import FileOptions, WeatherOptions, load_weather
from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.terminal import print_json, say, warn
from suntrack.userfiles import USUAL_SETTINGS

_SAME_SCHEDULE = 2.0  # degrees of latitude


class Request(NamedTuple):
    """Schedule."""

    method: Annotated[
        Literal["best", "roomi", "ali", "abood"],
        Option(case_sensitive=False, help="The best for the weather, or a paper's."),
    ] = "best"
    changes: Annotated[
        int | None, Option(metavar="N", help="Find the best N dates and tilts a year, to set by hand.")
    ] = None
    min_tilt: Annotated[
        float | None, Option(metavar="DEG", help="No flatter than this. Default: monthly.min_tilt.")
    ] = None
    write: Annotated[
        bool, Option("--write", help="Put the monthly table in the settings. Comments stay.")
    ] = False


@grouped
def schedule(
    settings: SettingsFile = None,
    *,
    place: Place,
    request: Request,
    source: WeatherOptions,
    around: Surroundings,
    file: FileOptions,
    as_json: AsJson = False,
) -> None:
    """Find a tilt for each month, or the best dates to change it.

    \b
    suntrack schedule --site baghdad --method ali
    suntrack schedule --site amsterdam --download --changes 2
    suntrack schedule tracker.toml --weather pvgis.csv --write
    """
    method, changes, min_tilt, write = request
    given = settings or (USUAL_SETTINGS if write else None)
    path, tracker, site = chosen_tracker(given, place.chosen(), source.weather)
    if source.weather is None:
        require_site(site)

    preload_pvlib()
    from suntrack.simulator import view
    from suntrack.simulator.as_json import schedule_json
    from suntrack.simulator.reach import out_of_reach
    from suntrack.simulator.schedules import check_request, find_schedule

    if min_tilt is None:
        min_tilt = tracker["monthly.min_tilt"] if tracker else 0.0
    check_request(method, changes, min_tilt)
    following = bool(tracker and tracker["monthly.follow_azimuth"])
    horizon = around.skyline()
    with view.progress_bar() as progress:
        light = load_weather(site, source, file, place.tz, terrain=horizon is None)
        progress("Finding the tilts", 0.5)
        found = find_schedule(
            light,
            method,
            changes,
            min_tilt=min_tilt,
            follow_azimuth=following,
            sky=around.sky,
            albedo=around.albedo,
            horizon=horizon,
        )
    if changes and found.changes and len(found.changes) < changes:
        warn(f"in whole degrees, {changes} changes collect no more than {len(found.changes)}")
    if tracker and (beyond := out_of_reach(tracker, found.monthly_tilt)):
        tilts = ", ".join(f"{tilt:g}°" for tilt in beyond)
        warn(f"the mount in {path} cannot take a tilt of {tilts}: `suntrack simulate` shows what it collects")
    done = None
    if write and path and tracker:
        done = _write(path, tracker, light.site, found.monthly_tilt, min_tilt)
    if as_json:
        print_json(schedule_json(found))
        return
    view.show_schedule(found)
    if done:
        say()
        say(done)


def _write(path: Path, tracker: dict[str, Any], site: Site, table: list[float], min_tilt: float) -> str:
    """Returns what to tell the user."""
    from suntrack.settings_file import site_of, update_settings

    own = site_of(tracker)
    if abs(site.latitude - own.latitude) > _SAME_SCHEDULE or (site.latitude < 0) != (own.latitude < 0):
        raise SuntrackError(
            f"this schedule is for {site.coordinates} and {path} is for {own.coordinates}, "
            "so nothing was written: use that site and its weather"
        )
    wanted = {"monthly.source": "table", "monthly.min_tilt": min_tilt}
    others = {key: value for key, value in wanted.items() if tracker[key] != value}
    update_settings(path, {"monthly.tilt": [int(t) if t % 1 == 0 else t for t in table], **others})
    first = "" if tracker["tracking.mode"] == "monthly" else 'set tracking.mode to "monthly" and '
    return (
        f"Wrote {' and '.join(['monthly.tilt', *others])} to {path}. To use it, {first}run `suntrack flash`."
    )
