"""NREL's NSRDB, and SAM's CSV, which has its layout. A row is an instant, in the heading's zone."""

import io
from datetime import timedelta, timezone

from suntrack.weather.file import WeatherFile
from suntrack.weather.frames import frame_record, frame_site, untouched
from suntrack.weather.providers.logger import HEADINGS
from suntrack.weather.record import Record
from suntrack.weather.tables import facts_above, needed, number_among, site_among, table_record

MARK = r"^(?=.*\blocation.id\b).*\btime.zone\b"


def read(file: WeatherFile) -> Record:
    record = untouched(file, r"\d{4},\d+,\d+,\d+,\d+,", _by_pvlib) or _as_table(file)
    if (
        record.stamp
        and (record.times % 1800 == 0).all()
        and (record.times % 3600 == record.times[0] % 3600).all()
    ):
        record.maybe_late_s = 1800  # the polar typical years are stamped at :30, with the light of :00
    return record


def _by_pvlib(file: WeatherFile) -> Record:
    from pvlib import iotools

    frame, meta = iotools.read_nsrdb_psm4(io.StringIO(file.text))
    return frame_record(
        "NSRDB", frame_site(file, meta["City"], meta, meta["Local Time Zone"]), frame, "middle"
    )


def _as_table(file: WeatherFile) -> Record:
    table = file.table(HEADINGS)
    facts = facts_above(table)
    east_h, local_h = (number_among(file, facts, name) for name in ("timezone", "localtimezone"))
    site = needed(site_among(file, facts, east_h if local_h is None else local_h), file, "NSRDB")
    zone = None if east_h is None or abs(east_h) > 14 else timezone(timedelta(hours=east_h))
    # Without minutes it is SAM's, which holds data from any source.
    return table_record("NSRDB", file, table, site, zone=zone, stamp="middle" if "minute" in table else None)
