"""NREL's TMY3. A row is the mean of the hour that ends at its time, in local standard time."""

import io

from suntrack.sites import Site
from suntrack.times import site_zone
from suntrack.userfiles.table import Table
from suntrack.weather.file import WeatherFile
from suntrack.weather.frames import frame_record, frame_site, untouched
from suntrack.weather.providers.logger import HEADINGS
from suntrack.weather.record import Record, station_from_cells
from suntrack.weather.tables import table_record

MARK = r"^(?=.*\betrn\b).*\bghi.source"


def read(file: WeatherFile) -> Record:
    # Rows of 29 February do not match, since pvlib would move them onto 1 March.
    if record := untouched(file, r"(?!02/29)\d\d/\d\d/\d{4},\d\d:\d\d,\d+,", _by_pvlib):
        return record
    table = file.table(HEADINGS)
    site = site_above(file, table)
    return table_record("TMY3", file, table, site, zone=site_zone(site), stamp="end", typical=True)


def site_above(file: WeatherFile, table: Table) -> Site:
    """From the line of number, name, state, zone, latitude, longitude and elevation."""
    cells = next((row for row in reversed(table.preamble) if len(row) >= 7), [])
    return station_from_cells(str(file), "".join(cells[1:2]), cells, 3, "znea")


def _by_pvlib(file: WeatherFile) -> Record:
    from pvlib import iotools

    frame, meta = iotools.read_tmy3(io.StringIO(file.text))
    frame = frame[["ghi", "dni", "dhi", "wind_speed", "temp_air"]]  # a respelt heading goes to `tables`
    return frame_record("TMY3", frame_site(file, meta["Name"], meta, meta["TZ"]), frame, "end", typical=True)
