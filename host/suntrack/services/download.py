"""A site's typical year: from the cache, else from PVGIS, else from NASA POWER."""

import json
import os
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from platformdirs import user_cache_path

from suntrack.errors import SuntrackError
from suntrack.services import power, pvgis
from suntrack.services.web import ServiceError
from suntrack.sites import Site
from suntrack.terminal import warn
from suntrack.times import DAY_S
from suntrack.userfiles.saving import write_atomically
from suntrack.weather import Weather, read_weather

Describe = Callable[[dict[str, Any]], tuple[str, str]]

_FEWEST_DAYS = 355  # missing hours are left out


def download_weather(site: Site, *, terrain: bool = True) -> Weather:
    """A typical year, fetched once and then kept.

    PVGIS shades its light by the hills around. Give `terrain=False` to apply a horizon of your own instead.
    """
    north, east = (f"{round(angle, 3) + 0.0:.3f}" for angle in (site.latitude, site.longitude))  # to 100 m
    folder = _cache_folder()
    from_pvgis = folder / f"pvgis-{pvgis.VERSION}_{north}_{east}{'' if terrain else '_no-terrain'}.json"
    from_power = folder / f"nasa-power_{north}_{east}.json"
    if kept := _kept(from_pvgis, site, pvgis.describe) or _kept(from_power, site, power.describe):
        return kept
    refusal = ""
    try:
        try:
            _tell_whoever_waits(f"Asking PVGIS for a typical year at {site.coordinates}.")
            return _keep(pvgis.fetch_year(north, east, terrain), from_pvgis, site, pvgis.describe)
        except pvgis.NotCoveredError as error:
            refusal = f"{error}, and "
        _tell_whoever_waits("PVGIS has none there. Asking NASA POWER.")
        return _keep(power.fetch_year(north, east), from_power, site, power.describe)
    except ServiceError as error:
        raise SuntrackError(
            f"{refusal}{error}: try again later, give a file with --weather, "
            "or leave out --download for a cloudless sky"
        ) from None


def _cache_folder() -> Path:
    named = os.environ.get("SUNTRACK_CACHE")
    return Path(named).expanduser() if named else user_cache_path("suntrack", appauthor=False)


def _kept(path: Path, site: Site, describe: Describe) -> Weather | None:
    try:
        return _read(path, site, describe)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, SuntrackError):
        warn(f"the kept copy {path} is damaged, so it must be fetched again")
        return None


def _keep(year: dict[str, Any], path: Path, site: Site, describe: Describe) -> Weather:
    """Only what reads as a whole year reaches the cache."""
    text = json.dumps(year)
    with TemporaryDirectory() as folder:
        write_atomically(draft := Path(folder, path.name), text)
        try:
            weather = _read(draft, site, describe)
        except SuntrackError:
            raise ServiceError("the service's reply is not a whole year of weather") from None
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text)
    except (OSError, SuntrackError):
        warn(f"cannot keep the weather in {path.parent}: name a folder for it in SUNTRACK_CACHE")
    return weather


def _read(path: Path, site: Site, describe: Describe) -> Weather:
    try:
        source, credit = describe(json.loads(path.read_bytes()))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise SuntrackError(f"{path} is not the service's JSON") from None
    weather = read_weather(path, site)
    if len(weather.times) * weather.step_s < _FEWEST_DAYS * DAY_S:
        raise SuntrackError(f"{path} is not a whole year")
    return replace(weather, source=source, credit=credit)


def _tell_whoever_waits(text: str) -> None:
    if sys.stderr.isatty():
        print(text, file=sys.stderr, flush=True)
