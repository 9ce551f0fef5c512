"""PVGIS: a typical year, an hourly series on level ground, or monthly totals. Hours are instants in UTC."""

import io
import re
from datetime import UTC
from typing import Any

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.weather.file import WeatherFile
from suntrack.weather.frames import frame_record, untouched
from suntrack.weather.providers.logger import HEADINGS
from suntrack.weather.record import Record, station
from suntrack.weather.tables import facts_above, needed, number_among, site_among, table_record

MARK = r"latitude.\(decimal.degrees\)"
JSON_KEY = "outputs"

_TILTED = (
    "holds only PVGIS's light on a tilted or tracking plane: download its TMY, a series with slope 0, "
    "or monthly data with global horizontal irradiation"
)
_SERIES = {**HEADINGS, "ghi": ("G(i)",), "bhi": ("Gb(i)",), "dhi": ("Gd(i)",), "dni": ()}
_MONTHLY = {
    "year": ("year",),
    "month": ("month",),
    "ghi": ("H(h)_m",),
    "dni": ("Hb(n)_m",),
    "dhi": ("Hd(h)_m",),
    "share": ("Kd",),
    "temperature": ("T2m",),
}


def read(file: WeatherFile) -> Record:
    if re.search(r"(?i)\bh\(h\).m\b", file.head):
        return _monthly(file, None)
    series = bool(re.search(r"(?i)\(i(_opt)?\)|\bhb\(n\)", file.head))
    if series and not re.search(r"(?im)^\W*slope\W+0 deg", file.head):
        raise SuntrackError(f"{file} {_TILTED}")
    if not series and (record := untouched(file, r"\d{8}:\d{4},", _typical_year)):
        return record
    table = file.table(_SERIES if series else HEADINGS)
    facts = facts_above(table)
    site = needed(site_among(file, facts), file, "PVGIS")
    record = table_record("PVGIS", file, table, site, zone=UTC, typical=not series)
    return _at_offset(record, 0 if series else number_among(file, facts, "irradiancetimeoffset"))


def read_json(file: WeatherFile, document: Any) -> Record:
    from pvlib import iotools

    place, outputs = document["inputs"]["location"], document["outputs"]
    site = _site(file, place)
    if "monthly" in outputs:
        rows = outputs["monthly"]
        if not isinstance(rows, list) or "H(h)_m" not in rows[0]:
            raise SuntrackError(f"{file} {_TILTED}")
        return _monthly(file.tabulated(rows[0], (row.values() for row in rows)), site)
    if "tmy_hourly" in outputs:
        frame, _ = iotools.read_pvgis_tmy(io.StringIO(file.text), "json")
        record = frame_record("PVGIS", site, frame, None, typical=True)
        return _at_offset(record, place.get("irradiance_time_offset"))
    frame, _ = iotools.read_pvgis_hourly(io.StringIO(file.text), "json")
    if document["inputs"]["mounting_system"].get("fixed", {}).get("slope", {}).get("value") != 0:
        raise SuntrackError(f"{file} {_TILTED}")
    if "poa_global" in frame:
        frame["ghi"] = frame["poa_global"]
    else:
        frame["dhi"] = frame["poa_sky_diffuse"]
        frame["ghi"] = frame["poa_direct"] + frame["dhi"]
    return frame_record("PVGIS", site, frame, "middle")


def _typical_year(file: WeatherFile) -> Record:
    from pvlib import iotools

    frame, meta = iotools.read_pvgis_tmy(io.BytesIO(file.text.encode()), "csv")
    record = frame_record("PVGIS", _site(file, meta["inputs"]), frame, None, typical=True)
    return _at_offset(record, meta["inputs"].get("irradiance time offset"))


def _monthly(file: WeatherFile, site: Site | None) -> Record:
    table = file.table(_MONTHLY)
    site = needed(site or site_among(file, facts_above(table)), file, "PVGIS")
    units = dict.fromkeys(("ghi", "dni", "dhi"), "kWh/m2")
    record = table_record("PVGIS", file, table, site, units=units, period="month")
    if "share" in table and "ghi" in record.energy:
        record.columns["dhi"] = record.columns["ghi"] * table.numbers("share")
        record.energy.add("dhi")
    return record


def _site(file: WeatherFile, place: dict[str, Any]) -> Site:
    return station(str(file), "", place["latitude"], place["longitude"], place["elevation"], None)


def _at_offset(record: Record, offset_h: float | None) -> Record:
    """The light is that of the satellite's pass, which older files leave to be found."""
    if offset_h is not None:
        record.times += round(offset_h * 3600)
        record.stamp = "middle"
    return record
