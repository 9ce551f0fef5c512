"""Any other table: a user's own logger, or a download whose heading was cut off."""

from suntrack.weather import clock
from suntrack.weather.file import WeatherFile
from suntrack.weather.record import Record
from suntrack.weather.tables import facts_above, site_among, table_record

MARK = ""
HEADINGS = clock.HEADINGS | {
    "ghi": (
        "ghi", "G(h)", "global horizontal irradiance", "global horizontal", "global horizontal radiation",
        "global irradiance", "global radiation", "global", "globalstrahlung", "ghi avg", "ghi mean",
        "globhor", "shortwave radiation", "allsky sfc sw dwn", "solar radiation", "solar irradiance",
        "solar rad", "irradiance", "radiation",
    ),
    "dni": (
        "dni", "Gb(n)", "direct normal irradiance", "direct normal", "direct normal radiation", "dni avg",
        "dni mean", "bni", "allsky sfc sw dni",
    ),
    "dhi": (
        "dhi", "Gd(h)", "diffuse horizontal irradiance", "diffuse horizontal", "diffuse horizontal radiation",
        "diffuse radiation", "diffuse", "dhi avg", "dhi mean", "dif", "diffhor", "allsky sfc sw diff",
    ),
    "bhi": ("bhi", "beam horizontal", "direct horizontal", "direct horizontal irradiance"),
    "wind": ("wind speed", "wind speed 10m", "wspd", "ws10m", "ws", "ws avg", "windvel", "wind"),
    "temperature": (
        "temp air", "air temperature", "air temp", "ambient temperature", "outdoor temperature", "dry bulb",
        "tdry", "tamb", "t2m", "temperature 2m", "temperature", "temp",
    ),
}  # fmt: skip


def read(file: WeatherFile) -> Record:
    table = file.table(HEADINGS)
    return table_record("CSV", file, table, site_among(file, facts_above(table)))
