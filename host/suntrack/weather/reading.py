"""From a weather file of any format to `Weather`."""

import re
from dataclasses import replace
from datetime import tzinfo
from pathlib import Path

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.times import spell_step
from suntrack.userfiles.spelling import AS_FOUND, Spelling
from suntrack.userfiles.table import MAX_BYTES
from suntrack.userfiles.text import FilePath, open_text, read_text
from suntrack.weather import downloads, plausibility
from suntrack.weather.components import from_diffuse, split_ghi
from suntrack.weather.gaps import find_gaps
from suntrack.weather.grid import put_on_grid
from suntrack.weather.record import LIGHT, MAX_DOWNLOAD_BYTES, STEPS_TO_MIDDLE, Record, Stamp
from suntrack.weather.series import Weather, local_days, month_of
from suntrack.weather.sun import Floats, sun_height
from suntrack.weather.tables import read_weather_table
from suntrack.weather.timing import Lag, measure_lag

_HEAD_LETTERS = 16_000
_TABLE_MARKS = {
    "TMY3": r"(?im)^(?=.*\betrn\b).*\bghi.source",
    "NSRDB": r"(?im)^(?=.*\blocation.id\b).*\btime.zone\b",
    "PVGIS": r"(?i)latitude.\(decimal.degrees\)",
}
_STAMP_MATTERS_S = 600  # at shorter steps, half a step is too little to see in the light or the yield


def read_weather(
    path: FilePath,
    site: Site | None = None,
    *,
    zone: tzinfo | None = None,
    stamp: Stamp | None = None,
    spelling: Spelling = AS_FOUND,
) -> Weather:
    """TMY3, TMY2, EPW, PVGIS, NSRDB or a CSV with time and GHI, told apart by content.

    `site` is for a file that names none, and `zone` for times that carry no offset. `stamp` says where in
    its interval a row's time is; without it, the format or else the light decides.
    """
    name = Path(path).name
    record = _read_record(str(path), zone, spelling)
    site, notes = plausibility.choose_site(record.site, site, name)
    record.warnings += notes
    step_s = _clean(record, name)
    lag = _move_to_middle(record, step_s, site, stamp, name)
    record.warnings += plausibility.timing_warnings(lag, name, record.kind == "CSV")

    span = int(record.times[0]), int(record.times[-1])
    if not (usable := ~np.isnan(record.columns["ghi"])).all():
        record.times = record.times[usable]
        record.columns = {key: values[usable] for key, values in record.columns.items()}
    height = sun_height(record.times, site.latitude, site.longitude)
    record.warnings += plausibility.closure_warnings(record, height, name)
    source = f"{record.kind} file {name}" + _complete(record, height, site, name)
    gaps = find_gaps(record.times, height, span, step_s, site, name)
    times, columns = record.times, record.columns
    if len(gaps.nights):
        places = np.searchsorted(times, gaps.nights)
        times, height = np.insert(times, places, gaps.nights), np.insert(height, places, 0)
        for key, values in columns.items():
            columns[key] = np.insert(values, places, 0 if key in LIGHT else np.nan)
    weather = Weather(
        site,
        source,
        False,
        times,
        step_s,
        columns["ghi"],
        columns["dni"],
        columns["dhi"],
        _bridge_gaps(columns.get("wind")),
        month_of(local_days(times, site.longitude)),
        gaps.month_coverage,
        air_c=_bridge_gaps(columns.get("air")),
        albedo=_bridge_gaps(columns.get("albedo")),
    )
    record.warnings += plausibility.brightness_warnings(weather, height, name) + gaps.warnings
    return replace(weather, warnings=tuple(record.warnings))


def _read_record(path: str, zone: tzinfo | None, spelling: Spelling) -> Record:
    with open_text(path, MAX_BYTES, spelling.encoding) as stream:
        head = stream.read(_HEAD_LETTERS).strip()

    def whole() -> str:
        return read_text(path, MAX_DOWNLOAD_BYTES, spelling.encoding).content

    if re.match(r'\{|\[\s*[{\["]', head):
        return downloads.read_pvgis_json(path, whole())
    if re.match(r"(?i)<(!doctype|html|\?xml)", head):
        raise SuntrackError(f"{path} is a web page, not weather data: download the file itself")
    if re.search(r'(?ims)^[ "]*location[ "]*[,;\t|].*^[ "]*data periods', head):
        return downloads.read_epw(path, whole())
    if downloads.TMY2_HEADING.fullmatch(head.partition("\n")[0][:200]):
        return downloads.read_tmy2(path, whole())
    kind = next((kind for kind, mark in _TABLE_MARKS.items() if re.search(mark, head)), "CSV")
    untouched = None
    if kind != "CSV" and Path(path).stat().st_size <= MAX_DOWNLOAD_BYTES:
        untouched = downloads.read_untouched(kind, path, whole())
    return untouched or read_weather_table(kind, path, head, zone, spelling)


def _clean(record: Record, name: str) -> int:
    """Bring the rows to W/m² on an even grid. Returns the grid's step."""
    if not record.joules:
        plausibility.blank_impossible(record, name)  # before a code for "no value" is averaged in
    step_s = put_on_grid(record, name)
    if record.joules:
        for key, joules in record.joules.items():
            record.columns[key] *= joules / step_s
        plausibility.blank_impossible(record, name)
    if np.isnan(record.columns["ghi"]).all():
        raise SuntrackError(f"{name} has no values in its GHI column")
    record.columns = {key: values for key, values in record.columns.items() if not np.isnan(values).all()}
    return step_s


def _move_to_middle(record: Record, step_s: int, site: Site, given: Stamp | None, name: str) -> Lag | None:
    """Move the times to the middle of their intervals. Returns the lag that is left."""
    lag = measure_lag(record, step_s, site)
    stamp = given or record.stamp
    shift_s = round(STEPS_TO_MIDDLE[stamp or "middle"] * step_s)
    if stamp is None and lag and record.kind == "PVGIS" and abs(lag.seconds) < step_s:
        shift_s = round(lag.seconds)  # the satellite's moment, which older files do not give
    elif stamp is None and step_s >= _STAMP_MATTERS_S:
        stamp, why = "middle", "the light cannot tell"
        if lag and lag.doubt_s < step_s and abs(lag.seconds) < step_s / 2 + lag.doubt_s:
            stamp = min(STEPS_TO_MIDDLE, key=lambda s: abs(STEPS_TO_MIDDLE[s] * step_s - lag.seconds))
            why = "that fits the light best"
        shift_s = round(STEPS_TO_MIDDLE[stamp] * step_s)
        record.warnings.append(
            f"each time in {name} was taken as the {stamp} of its {spell_step(step_s)}, as {why}: "
            "--stamp start, middle or end settles it"
        )
    record.times += shift_s
    return lag and Lag(lag.seconds - shift_s, lag.doubt_s)


def _complete(record: Record, height: Floats, site: Site, name: str) -> str:
    """Work out the DNI and DHI that the file lacks. Returns words to add to the source."""
    ghi, measured = record.columns["ghi"], "dni" in record.columns or "dhi" in record.columns
    dni, dhi = (record.columns.setdefault(key, np.full(len(ghi), np.nan)) for key in LIGHT[1:])
    rows = np.isnan(dhi) & ~np.isnan(dni)
    dhi[rows] = np.maximum(ghi[rows] - dni[rows] * height[rows], 0)
    rows = np.isnan(dni) & ~np.isnan(dhi)
    dni[rows], dhi[rows] = from_diffuse(ghi[rows], dhi[rows], height[rows])
    rows = np.isnan(dni)
    dni[rows], dhi[rows] = 0, ghi[rows]
    rows &= (ghi > 0) & (height > 0)
    dni[rows], dhi[rows] = split_ghi(record.times[rows], ghi[rows], height[rows], site.altitude_m)
    if measured and rows.any():
        record.warnings.append(
            f"{name} has no DNI or DHI in {np.count_nonzero(rows):,} of its daylight rows: "
            "there, GHI was split by the DIRINT model"
        )
    return "" if measured else ", its GHI split by the DIRINT model"


def _bridge_gaps(wind: Floats | None) -> Floats | None:
    if wind is None or (unknown := np.isnan(wind)).all():
        return None
    if unknown.any():
        wind[unknown] = np.interp(np.flatnonzero(unknown), np.flatnonzero(~unknown), wind[~unknown])
    return wind
