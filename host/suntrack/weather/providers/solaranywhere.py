"""SolarAnywhere, in its own layout or TMY3's, in local standard time."""

import os
import re

from suntrack.times import site_zone
from suntrack.weather.file import WeatherFile
from suntrack.weather.frames import frame_record, frame_site, untouched
from suntrack.weather.providers import logger, tmy3
from suntrack.weather.record import Record, Stamp
from suntrack.weather.tables import table_record

MARK = r"Data Version:.*Averaging Method|ObservationTime ?\(LST\)"

_HEADINGS = logger.HEADINGS | {"timestamp": ("ObservationTime(LST)",)}
_STAMPS: dict[str, Stamp] = {"mid": "middle", "beg": "start", "sta": "start"}


def read(file: WeatherFile) -> Record:
    if record := untouched(file, r"\d\d/\d\d/\d{4} \d\d:\d\d,", _by_pvlib):
        return record
    table = file.table(_HEADINGS, "mdy")
    site = tmy3.site_above(file, table)
    zone = site_zone(site)
    return table_record(
        "SolarAnywhere", file, table, site, zone=zone, stamp=_stamp(file), typical=_typical(file)
    )


def _by_pvlib(file: WeatherFile) -> Record:
    from pvlib import iotools

    frame, meta = iotools.read_solaranywhere(os.fspath(file.path))
    site = frame_site(file, meta["name"], meta, meta["TZ"])
    return frame_record("SolarAnywhere", site, frame, _stamp(file), _typical(file))


def _stamp(file: WeatherFile) -> Stamp:
    method = re.search(r"(?i)Averaging Method: *(...)", file.head)
    return _STAMPS.get(method[1].lower() if method else "", "end")


def _typical(file: WeatherFile) -> bool:
    return bool(re.search(r"(?i)Type: *Typical", file.head))
