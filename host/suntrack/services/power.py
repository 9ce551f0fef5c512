"""NASA POWER: hours of real years for the whole Earth, from which a typical year is put together."""

from calendar import month_name, monthrange
from datetime import date
from statistics import fmean
from time import sleep
from typing import Any

from suntrack.services.web import Service, ServiceError, get_json
from suntrack.terminal import plain

SERVICE = Service("NASA POWER", "https://power.larc.nasa.gov/api", "SUNTRACK_POWER_URL")
YEARS = range(2019, 2024)  # to where PVGIS's end; the last is no leap year, and lends its dates
PAUSE_S = 0.5  # POWER throttles rapid calls

_LIGHT = ("ALLSKY_SFC_SW_DWN", "ALLSKY_SFC_SW_DNI", "ALLSKY_SFC_SW_DIFF")
_PARAMETERS = (*_LIGHT, "T2M", "WS10M")
_MISSING = -999
_MOST_MISSING = 0.02  # of a month's hours

Series = dict[str, dict[str, float]]  # by parameter, then by YYYYMMDDHH


def fetch_year(latitude: str, longitude: str) -> dict[str, Any]:
    """A typical year, laid out as POWER's own JSON."""
    series: Series = {name: {} for name in _PARAMETERS}
    query = {"latitude": latitude, "longitude": longitude, "parameters": ",".join(_PARAMETERS)}
    query |= {"community": "re", "format": "json", "time-standard": "utc"}
    for year in YEARS:  # one at a time, since it refuses long spans of hours
        if year != YEARS[0]:
            sleep(PAUSE_S)
        span = {"start": f"{year}0101", "end": f"{year}1231"}
        reply = get_json(SERVICE, "/temporal/hourly/point", query | span)
        try:
            for name, hours in series.items():
                given = reply["properties"]["parameter"].get(name, {})
                hours |= {hour: float(value) for hour, value in given.items() if value is not None}
            header = dict(reply.get("header", {}))
        except (KeyError, TypeError, ValueError, AttributeError):
            raise ServiceError(f"{SERVICE.name}'s reply holds no hours of weather") from None
    header["accessed"] = date.today().isoformat()
    return reply | {"header": header, "properties": {"parameter": typical_year(series)}}


def typical_year(series: Series) -> Series:
    """Each month comes whole from one year, so that its cloudy and clear hours stay as they were."""
    typical: Series = {name: {} for name, values in series.items() if values}
    for month in range(1, 13):
        days = range(1, monthrange(YEARS[-1], month)[1] + 1)
        hours = [f"{month:02}{day:02}{hour:02}" for day in days for hour in range(24)]
        year = _most_usual_year(series, hours)
        if year is None:
            raise ServiceError(f"{SERVICE.name} has no whole {month_name[month]} of sunlight for this place")
        for name, values in typical.items():
            values |= {f"{YEARS[-1]}{hour}": series[name].get(year + hour, _MISSING) for hour in hours}
    return typical


def describe(year: dict[str, Any]) -> tuple[str, str]:
    """What the year is, and the credit in the form that POWER asks for."""
    header = year["header"]
    version = plain(header.get("api", {}).get("version", ""))[:20]
    return (
        f"NASA POWER's typical months of {YEARS[0]} to {YEARS[-1]}, since PVGIS has none here",
        f"NASA Langley Research Center's POWER project, {f'Hourly API {version}'.strip()}, "
        f"accessed {date.fromisoformat(header['accessed'])}",
    )


def _most_usual_year(series: Series, hours: list[str]) -> str | None:
    """The year in which these hours' global and direct light are nearest to their means over the years."""
    years = sorted({hour[:4] for hour in series[_LIGHT[0]]})
    means: list[dict[str, float]] = []
    for name in _LIGHT[:2]:
        known = {y: [v for hour in hours if (v := series[name].get(y + hour, _MISSING)) >= 0] for y in years}
        whole = {y: fmean(known[y]) for y in years if len(known[y]) >= len(hours) * (1 - _MOST_MISSING)}
        if whole:
            means.append(whole)
            years = list(whole)
        elif not means:  # without direct light the global will do, but not the reverse
            return None
    return min(years, key=lambda year: sum(abs(mean[year] - fmean(mean.values())) for mean in means))
