"""The Deutscher Wetterdienst's solar products: J/cm² in the ten minutes, hour or day.

`MESS_DATUM` ends the interval, in UTC. Only the zip that a product comes in gives the site.
"""

from datetime import UTC, datetime

from suntrack.sites import Site
from suntrack.userfiles.header import split_line
from suntrack.weather.file import WeatherFile
from suntrack.weather.grid import steady_the_drift
from suntrack.weather.record import Record, station
from suntrack.weather.tables import table_record

MARK = r"^(?=.*\bstations.id\b).*\bmess.datum\b"

_HEADINGS = {
    "timestamp": ("MESS_DATUM",),
    "ghi": ("FG_LBERG", "GS_10", "FG_STRAHL"),
    "dhi": ("FD_LBERG", "DS_10", "FD_STRAHL"),
}
_UTC_SINCE = datetime(2000, 1, 1, tzinfo=UTC).timestamp()  # ten-minute rows were in UTC+1 until then


def read(file: WeatherFile) -> Record:
    table = file.table(_HEADINGS)
    product = table.title("ghi").upper() if "ghi" in table else ""
    record = table_record(
        "DWD",
        file,
        table,
        _site(file),
        zone=UTC,
        stamp="end",
        units={"ghi": "J/cm2", "dhi": "J/cm2"},
        period="day" if "STRAHL" in product else None,
    )
    if "LBERG" in product:
        steady_the_drift(record, 3600)  # these are true solar hours
    elif record.period is None:
        record.times[record.times < _UTC_SINCE] -= 3600
    return record


def _site(file: WeatherFile) -> Site | None:
    """The station's last place: id; height; latitude; longitude; from; until; name."""
    for name, note in file.path.notes.items():
        if name.startswith("Metadaten_Geographie") and name.endswith(".txt"):
            cells = split_line(note.decode("latin-1").strip().rpartition("\n")[2], ";")
            try:
                return station(str(file), cells[6], float(cells[2]), float(cells[3]), float(cells[1]), None)
            except (ValueError, IndexError):
                return None
    return None
