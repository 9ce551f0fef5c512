"""PVGIS, of the European Commission's Joint Research Centre: a typical year for most land."""

import re
from typing import Any

from suntrack.services.web import RefusedError, Service, ServiceError, get_json

VERSION = "5.3"  # named in each request, because the default moves
SERVICE = Service("PVGIS", "https://re.jrc.ec.europa.eu/api", "SUNTRACK_PVGIS_URL")


class NotCoveredError(ServiceError):
    """PVGIS has no data for the place."""


def fetch_year(latitude: str, longitude: str, terrain: bool) -> dict[str, Any]:
    query = {"lat": latitude, "lon": longitude, "usehorizon": str(int(terrain)), "outputformat": "json"}
    try:
        return get_json(SERVICE, f"/v{VERSION.replace('.', '_')}/tmy", query)
    except RefusedError as error:
        if re.search(r"(?i)\b(sea|coverage|location|no data)\b", str(error)):
            raise NotCoveredError(str(error)) from None
        raise


def describe(year: dict[str, Any]) -> tuple[str, str]:
    """What the year is, and the credit for it."""
    shaded = year["inputs"].get("meteo_data", {}).get("use_horizon")
    source = f"the typical months of PVGIS {VERSION}" + (", with the shade of the hills" if shaded else "")
    return source, "PVGIS © European Union"
