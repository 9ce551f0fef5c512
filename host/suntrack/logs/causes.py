"""The likely cause of a clock that is out, or of a sun in the wrong place."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from statistics import median
from typing import Any, NamedTuple

from suntrack.directions import separation
from suntrack.logs.faults import SET_CLOCK
from suntrack.logs.reference import MODEL_NAMES, Model, allowed_sun_error, suns
from suntrack.logs.rows import Row
from suntrack.settings_file import zone_of
from suntrack.times import DAY_S, clock_lead

_HOUR_S = 3600
_ZONE_STEP_S = 900
_ZONE_SLOP_S = 120
_MAX_ZONE_S = 14 * _HOUR_S
_AGREEING = 0.8


def most(verdicts: Iterable[bool]) -> bool:
    """Whether a cause explains enough of the rows to be named."""
    votes = list(verdicts)
    return sum(votes) >= _AGREEING * len(votes)


def clock_cause(rows: Sequence[Row], settings: Mapping[str, Any] | None) -> str:
    error_s = median(row.clock_error_s or 0 for row in rows)
    moment = datetime.fromtimestamp(rows[0].host_time or 0, UTC)
    offsets = {moment.astimezone(zone).utcoffset() for zone in (zone_of(settings), None)}
    local = any(offset and abs(offset.total_seconds() - error_s) <= _ZONE_SLOP_S for offset in offsets)
    if _is_zone(error_s) and not local and abs(abs(error_s) - _HOUR_S) <= _ZONE_SLOP_S:
        why = "it was set to local time or moved for summer time, but must keep UTC"
    elif _is_zone(error_s):
        why = "it was set to local time, but must keep UTC"
    elif abs(error_s) < _HOUR_S / 2:
        why = "it has drifted"
    else:
        why = "it was set wrongly" + (", or stood still without power" if error_s < 0 else "")
    return f"the clock is {clock_lead(error_s)}: {why}. If the PC's clock is right, {SET_CLOCK}"


def _is_zone(seconds: float) -> bool:
    steps = round(seconds / _ZONE_STEP_S)
    near = abs(seconds - steps * _ZONE_STEP_S) <= _ZONE_SLOP_S
    return near and _HOUR_S <= abs(steps) * _ZONE_STEP_S <= _MAX_ZONE_S


class SunCause(NamedTuple):
    """Tries the usual mistakes, and names the first under which the logged sun would be right."""

    latitude: float
    longitude: float
    model: Model
    slack_s: int

    def explain(self, rows: Sequence[Row]) -> str:
        north, east = self.latitude, self.longitude
        shift_s = self._best_shift(rows)
        shifted = self._fits(rows, north, east, shift_s)
        if not (shifted and _is_zone(shift_s)):
            for mistake, site in (
                ("the longitude has the wrong sign: east is positive", (north, -east)),
                ("the latitude has the wrong sign: north is positive", (-north, east)),
                ("the latitude and longitude both have the wrong sign", (-north, -east)),
                ("the latitude and longitude are swapped", (east, north)),
            ):
                if abs(site[0]) <= 90 and self._fits(rows, *site):
                    return f"the logged sun is that of {site[0]:g}, {site[1]:g}, so {mistake}"
        if shifted:
            why = (
                "it shows local time or summer time, or a spreadsheet moved the times (see --tz)"
                if _is_zone(shift_s)
                else f"the times were changed, or the longitude is {abs(shift_s) / 240:.1f}° out"
            )
            return f"the clock is {clock_lead(-shift_s)}, going by the logged sun: {why}"
        worst = max(error for error, _ in self._errors(rows, north, east))
        return (
            f"the logged sun is up to {worst:.1f}° from that of {MODEL_NAMES[self.model]} for {north:g}, "
            f"{east:g}: the site or the date is not the one that the board had, or the columns were edited"
        )

    def _errors(
        self, rows: Sequence[Row], latitude: float, longitude: float, shift_s: float = 0
    ) -> list[tuple[float, float]]:
        """Each row's error, and the reference's elevation."""
        reference = suns([(row.time or 0) + shift_s for row in rows], latitude, longitude, self.model)
        return [(separation(sun, row.sun or sun), sun[0]) for row, sun in zip(rows, reference, strict=True)]

    def _fits(self, rows: Sequence[Row], latitude: float, longitude: float, shift_s: float = 0) -> bool:
        errors = self._errors(rows, latitude, longitude, shift_s)
        return most(error <= allowed_sun_error(height, self.model, self.slack_s) for error, height in errors)

    def _best_shift(self, rows: Sequence[Row]) -> int:
        """Found on ever finer grids. To the sun, 13 hours ahead is almost 11 behind, so both are tried."""
        rows = rows[:: max(1, len(rows) // 6)]
        best = 0
        for step_s, steps in ((_HOUR_S, 12), (300, 12), (20, 15), (1, 20)):
            best = self._closest(rows, [best + step * step_s for step in range(-steps, steps + 1)])
        other = best - DAY_S if best > 0 else best + DAY_S
        if abs(other) > _MAX_ZONE_S + _ZONE_SLOP_S:
            return best
        return self._closest(rows, [best, *range(other - 40, other + 40)])

    def _closest(self, rows: Sequence[Row], shifts: Sequence[int]) -> int:
        trials = [row._replace(time=(row.time or 0) + shift_s) for shift_s in shifts for row in rows]
        errors = [error for error, _ in self._errors(trials, self.latitude, self.longitude)]
        scores = [median(errors[start : start + len(rows)]) for start in range(0, len(errors), len(rows))]
        return shifts[scores.index(min(scores))]
