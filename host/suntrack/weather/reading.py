"""From a weather file of any format to `Weather`."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import tzinfo
from pathlib import Path

import numpy as np

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.times import spell_step
from suntrack.userfiles.packed import unpacked
from suntrack.userfiles.spelling import AS_FOUND, Spelling
from suntrack.userfiles.table import MAX_BYTES
from suntrack.userfiles.text import FilePath
from suntrack.weather import plausibility
from suntrack.weather.components import from_diffuse, split_ghi
from suntrack.weather.file import WeatherFile
from suntrack.weather.gaps import find_gaps
from suntrack.weather.grid import put_on_grid
from suntrack.weather.providers import CREDITS, read_record
from suntrack.weather.record import COMPONENTS, STEPS_TO_MIDDLE, Record, Stamp
from suntrack.weather.series import Weather, local_days, month_of
from suntrack.weather.sun import Floats, sun_height
from suntrack.weather.timing import Lag, measure_lag
from suntrack.weather.totals import spread_totals

_STAMP_MATTERS_S = 600  # at shorter steps, half a step is too little to see in the light or the yield
_SPREAD = {
    "day": ", its daily totals spread over the hours of each day",
    "month": ", its monthly totals spread into average days",
}


def read_weather(
    path: FilePath,
    site: Site | None = None,
    *,
    zone: tzinfo | None = None,
    stamp: Stamp | None = None,
    spelling: Spelling = AS_FOUND,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
) -> Weather:
    """A file from any of the `providers`, or a table with time and GHI, told apart by content.

    `site` is for a file that names none, and `zone` for times that carry no offset. `stamp` says where in
    its interval a row's time is; without it, the format or else the light decides. `columns` and `units`
    are for headings that do not speak for themselves: `{"ghi": "Pyr1"}` and `{"ghi": "J/cm2"}`.
    """
    name = Path(path).name
    with unpacked(path, MAX_BYTES) as plain:
        record = read_record(WeatherFile(plain, zone, stamp, spelling, columns or {}, units or {}))
    own_clock = record.site is None or record.kind in ("CSV", "PVWatts")
    site, notes = plausibility.choose_site(record.site, site, name)
    record.warnings += plain.warnings + notes
    _use_level_beam(record)
    if record.period:
        step_s = spread_totals(record, site, name)
        record.warnings.append(
            f"{name} has one total a {record.period}, so its hours are modelled: "
            "a tracker's yield may be several percent off"
        )
    else:
        step_s = _clean(record, name)
        lag = _move_to_middle(record, step_s, site, stamp, name)
        record.warnings += plausibility.timing_warnings(lag, name, own_clock)
    return _as_weather(record, site, step_s, name)


def _as_weather(record: Record, site: Site, step_s: int, name: str) -> Weather:
    height = sun_height(record.times, site.latitude, site.longitude)
    if "ghi" not in record.columns:
        record.columns["ghi"] = record.columns["dhi"] + record.columns["dni"] * height
    if not (usable := ~np.isnan(record.columns["ghi"])).any():
        raise SuntrackError(f"{name} has no values in its GHI column")
    span = int(record.times[0]), int(record.times[-1])
    if not usable.all():
        record.times, height = record.times[usable], height[usable]
        record.columns = {key: values[usable] for key, values in record.columns.items()}
    record.warnings += plausibility.closure_warnings(record, height, name)
    source = f"{record.kind} file {name}{_SPREAD.get(record.period or '', '')}"
    source += _complete(record, height, site, name)
    gaps = find_gaps(record.times, height, span, step_s, site, name)
    times, columns = record.times, record.columns
    if len(gaps.nights):
        places = np.searchsorted(times, gaps.nights)
        times, height = np.insert(times, places, gaps.nights), np.insert(height, places, 0)
        for key, values in columns.items():
            columns[key] = np.insert(values, places, 0 if key in COMPONENTS else np.nan)
    weather = Weather(
        site,
        source,
        record.cloudless,
        times,
        step_s,
        columns["ghi"],
        columns["dni"],
        columns["dhi"],
        _bridge_gaps(columns.get("wind")),
        month_of(local_days(times, site.longitude)),
        gaps.month_coverage,
        average_days=record.period == "month",
        air_c=_bridge_gaps(columns.get("temperature")),
        credit=CREDITS.get(record.kind, ""),
    )
    record.warnings += plausibility.brightness_warnings(weather, height, name) + gaps.warnings
    return replace(weather, warnings=tuple(record.warnings))


def _use_level_beam(record: Record) -> None:
    """The beam on level ground stands in for a missing GHI or DHI."""
    columns = record.columns
    if (beam := columns.pop("bhi", None)) is not None and not columns.keys() >= {"ghi", "dhi"}:
        have, lacks, sign = ("ghi", "dhi", -1) if "ghi" in columns else ("dhi", "ghi", 1)
        if ("bhi" in record.energy) == (have in record.energy):
            columns[lacks] = columns[have] + sign * beam
            record.energy |= {lacks} if have in record.energy else set()
    record.energy.discard("bhi")


def _clean(record: Record, name: str) -> int:
    """Bring the rows to W/m² on an even grid. Returns the grid's step."""
    if not record.energy:
        plausibility.blank_impossible(record, name)  # before a spike is averaged in
    step_s = put_on_grid(record, name)
    if record.energy:
        for key in record.energy:
            record.columns[key] /= step_s
        plausibility.blank_impossible(record, name)
    needed = ("ghi",) if "ghi" in record.columns else ("dni", "dhi")
    if not record.columns.keys() >= set(needed):
        raise SuntrackError(f"{name} has one part of its light as power and one as energy: check --unit")
    record.columns = {
        key: values for key, values in record.columns.items() if key in needed or not np.isnan(values).all()
    }
    return step_s


def _move_to_middle(record: Record, step_s: int, site: Site, given: Stamp | None, name: str) -> Lag | None:
    """Move the times to the middle of their intervals. Returns the lag that is left."""
    lag = measure_lag(record, step_s, site)
    stamp = given or record.stamp
    shift_s = round(STEPS_TO_MIDDLE[stamp or "middle"] * step_s)
    if stamp is None and lag and record.kind == "PVGIS" and abs(lag.seconds) < step_s:
        shift_s = round(lag.seconds)  # the satellite's moment, which older files do not give
    elif lag and not given and abs(lag.seconds + record.maybe_late_s) < record.maybe_late_s / 3:
        shift_s = -record.maybe_late_s
        record.warnings.append(
            f"the times in {name} were moved {spell_step(record.maybe_late_s)} earlier, to fit its light: "
            "--stamp middle keeps them"
        )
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
    dni, dhi = (record.columns.setdefault(key, np.full(len(ghi), np.nan)) for key in ("dni", "dhi"))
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


def _bridge_gaps(values: Floats | None) -> Floats | None:
    if values is None or (unknown := np.isnan(values)).all():
        return None
    if unknown.any():
        values[unknown] = np.interp(np.flatnonzero(unknown), np.flatnonzero(~unknown), values[~unknown])
    return values
