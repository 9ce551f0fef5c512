"""One module for each publisher of weather files.

A module has a `MARK` that matches near the top of its files, and `read(file) -> Record`.
One whose publisher also writes JSON has `JSON_KEY`, which only its documents hold, and
`read_json(file, document) -> Record`. The first that fits is used, and `logger` fits any table.
"""

import json
import re
from typing import Any, Protocol

from suntrack.errors import SuntrackError
from suntrack.weather.file import WeatherFile
from suntrack.weather.frames import PARSE_ERRORS
from suntrack.weather.providers import (
    cams,
    davis,
    dwd,
    epw,
    knmi,
    logger,
    midc,
    nasa_power,
    nsrdb,
    open_meteo,
    pvgis,
    pvwatts,
    solaranywhere,
    surfrad,
    tmy2,
    tmy3,
    wunderground,
)
from suntrack.weather.record import Record


class Provider(Protocol):
    MARK: str

    def read(self, file: WeatherFile) -> Record: ...


class JsonProvider(Protocol):
    JSON_KEY: str

    def read_json(self, file: WeatherFile, document: Any) -> Record: ...


_PROVIDERS: tuple[Provider, ...] = (
    epw, tmy2, solaranywhere, tmy3, nsrdb, pvgis, pvwatts, nasa_power, open_meteo, cams, dwd, knmi, surfrad,
    midc, davis, wunderground, logger,
)  # fmt: skip
_JSON_PROVIDERS: tuple[JsonProvider, ...] = (nasa_power, open_meteo, pvwatts, pvgis)
CREDITS = {  # by `Record.kind`
    "PVGIS": "PVGIS © European Union",
    "NASA POWER": "NASA Langley Research Center's POWER project",
    "Open-Meteo": "Open-Meteo.com, CC BY 4.0",
    "CAMS": "Copernicus Atmosphere Monitoring Service",
    "DWD": "Deutscher Wetterdienst",
    "KNMI": "Royal Netherlands Meteorological Institute (KNMI)",
    "SURFRAD": "NOAA's SURFRAD network",
    "SolarAnywhere": "SolarAnywhere © Clean Power Research",
} | {kind: f"NREL's {kind}" for kind in ("TMY2", "NSRDB", "PVWatts", "MIDC")}


def read_record(file: WeatherFile) -> Record:
    if re.match(r'\{|\[\s*[{\["]', file.head):
        return _read_json(file)
    if re.match(r"(?i)<(!doctype|html|\?xml)", file.head):
        raise SuntrackError(f"{file} is a web page, not weather data: download the file itself")
    return next(p for p in _PROVIDERS if re.search(p.MARK, file.head, re.I | re.M)).read(file)


def _read_json(file: WeatherFile) -> Record:
    try:
        document = json.loads(file.text)
        if isinstance(document, list) and len(document) == 1:
            document = document[0]
        for provider in _JSON_PROVIDERS:
            if provider.JSON_KEY in document:
                return provider.read_json(file, document)
        why = "it begins " + " ".join(file.head[:400].split())[:100]
    except json.JSONDecodeError as error:
        raise SuntrackError(
            f"{file}, line {error.lineno} is not valid JSON ({error.msg.lower()}): download it again"
        ) from None
    except (*PARSE_ERRORS, RecursionError) as error:
        why = f"{type(error).__name__}: {str(error)[:60]}"
    raise SuntrackError(
        f"{file} is JSON, but not as PVGIS writes it for one site, nor NASA POWER, Open-Meteo or PVWatts "
        f"({why}): download it again, or save the data as CSV"
    )
