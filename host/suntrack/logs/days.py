"""Checked rows summed up by the site's day."""

from dataclasses import dataclass
from datetime import date, datetime, tzinfo

from suntrack.logs.checker import Checked
from suntrack.logs.columns import QUARTER_S
from suntrack.logs.rows import Row
from suntrack.times import DAY_S
from suntrack_firmware.links.telemetry import PERIOD_S

_LOW_SUN = 5
_PERIODS_S: dict[str | None, int] = {"quarter": QUARTER_S, "day": DAY_S}
_AIMED = ("tracking", "holding", None)


@dataclass
class Day:
    """Pointing counts while the panel is aimed and at rest, and the sun is above 5 degrees."""

    date: date | None
    rows: int = 0
    rows_off: int = 0
    moves: int = 0
    resets: int = 0
    gap_s: int = 0
    worst_pointing_error: float | None = None
    worst_sun_error: float | None = None
    clock_error_s: float | None = None  # the day's last
    history_rows: int = 0  # they do not show every move
    stows: int = 0
    gust_m_s: float | None = None  # the highest
    worst_lag: float | None = None  # of an axis at rest, from its commanded angle
    _pointing_sum: float = 0
    _pointing_rows: int = 0

    @property
    def mean_pointing_error(self) -> float | None:
        return self._pointing_sum / self._pointing_rows if self._pointing_rows else None

    def add(self, checked: Checked) -> None:
        row, sun, sun_error, pointing_error, problems = checked
        self.rows += 1
        self.rows_off += bool(problems)
        self.history_rows += row.from_history
        if row.gust_m_s is not None:
            self.gust_m_s = max(row.gust_m_s, self.gust_m_s or 0)
        if (lags := row.lags) and not row.moving:
            self.worst_lag = max(*map(abs, lags.values()), self.worst_lag or 0)
        if row.clock_error_s is not None:
            self.clock_error_s = row.clock_error_s
        if sun is None or sun[0] <= _LOW_SUN:
            return
        if sun_error is not None:
            self.worst_sun_error = max(sun_error, self.worst_sun_error or 0)
        if pointing_error is not None and row.state in _AIMED and not row.moving:
            self.worst_pointing_error = max(pointing_error, self.worst_pointing_error or 0)
            self._pointing_sum += pointing_error
            self._pointing_rows += 1


class Days:
    def __init__(self) -> None:
        self._days: dict[date | None, Day] = {}
        self._last = Row()
        self._date: date | None = None
        self._rest: tuple[float, float] | None = None

    def add(self, checked: Checked, zone: tzinfo) -> None:
        row, last = checked.row, self._last
        if (moment := checked.moment) is not None:
            # A day's row has the time of its end, which may be past the zone's midnight.
            self._date = datetime.fromtimestamp(moment - DAY_S // 4 * (row.kind == "day"), zone).date()
        if self._date not in self._days:
            self._days[self._date] = Day(self._date)
        day = self._days[self._date]
        day.add(checked)
        if row.from_history:
            self._rest = None
            day.stows += int(row.stows or 0)
        else:
            day.stows += row.state == "wind" and last.state != "wind"
            if (axes := row.as_commanded.axes) and not row.moving:
                day.moves += self._rest not in (None, axes)
                self._rest = axes
        if row.boot is not None and last.boot is not None and row.boot != last.boot:
            day.resets += max(1, int(row.boot - last.boot))
        # The PC's clock comes first, so that setting the board's makes no gap.
        for now, before in ((row.host_time, last.host_time), (row.time, last.time)):
            if now is not None and before is not None:
                if now - before > max(gap_after_s(row), gap_after_s(last)):
                    day.gap_s += round(now - before - _PERIODS_S.get(row.kind, PERIOD_S))
                break
        self._last = row

    def in_order(self) -> list[Day]:
        return sorted(self._days.values(), key=lambda day: day.date or date.min)


def gap_after_s(row: Row) -> float:
    """Rows of this kind that are further apart have a gap between them."""
    return 1.5 * _PERIODS_S[row.kind] if row.from_history else 2.5 * PERIOD_S
