"""An axis that stays away from where it was sent, with no fault to say why."""

from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any

from suntrack.logs.faults import stops_drives
from suntrack.logs.rows import Row

_MOTOR_DEGREES, _SERVO_DEGREES = 3.0, 10.0
_PATIENCE_S = 1800  # longer than a motor rests for its duty


class LagWatch:
    def __init__(self) -> None:
        self._since: dict[str, int] = {}

    def overdue(self, row: Row, settings: Mapping[str, Any] | None) -> list[str]:
        """The axes' names. Give it every row, in order."""
        now, lags = row.time, row.lags
        if now is None or not lags or any(map(stops_drives, row.all_faults)):
            self._since = {}
            return []
        away = [name for name, lag in lags.items() if abs(lag) > _allowed(name, settings or {})]
        self._since = {name: self._since.get(name, now) for name in away}
        return [name for name in away if now - self._since[name] >= _PATIENCE_S]


def lag_cause(name: str, rows: Sequence[Row]) -> str:
    lag = median(abs(row.lags[name]) for row in rows)
    return (
        f"the {name} axis stays about {lag:.0f}° from its commanded angle: check for something in its way, "
        f"its supply, its end switches and {name}.duty, then run `suntrack calibrate`"
    )


def _allowed(name: str, settings: Mapping[str, Any]) -> float:
    if settings.get(f"{name}.drive") == "motor":
        return float(max(_MOTOR_DEGREES, 2 * settings["tracking.tolerance"]))
    return float(settings.get("inclinometer.servo_error", _SERVO_DEGREES))
