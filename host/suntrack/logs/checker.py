"""Holds poses against an independent sun, the controller and the PC's clock, for monitor and check."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from sunmath.surface import incidence_angle
from suntrack.directions import separation
from suntrack.logs import causes
from suntrack.logs.expected import Expected
from suntrack.logs.faults import fault_cause
from suntrack.logs.findings import Findings
from suntrack.logs.lag import LagWatch, lag_cause
from suntrack.logs.pose_causes import pose_cause
from suntrack.logs.reference import Model, Sun, allowed_sun_error, suns
from suntrack.logs.rows import Row

MAX_CLOCK_ERROR_S = 120  # half a degree of pointing

_UNSETTLED = ("starting", "stopped", "safe")
_SAME_CLOCK_ERROR_S = 900


class Checked(NamedTuple):
    row: Row
    sun: Sun | None  # where it really was: by the PC's clock, if the board's is out
    sun_error: float | None
    pointing_error: float | None  # None at night
    problems: tuple[str, ...]  # any of fault, clock, sun, pose and drive

    @property
    def moment(self) -> float | None:
        """When it really was, in Unix seconds."""
        return self.row.host_time if self.row.time is None or "clock" in self.problems else self.row.time


class Checker:
    """Checks what it can: the sun once it has a site, and the pose once it has the settings."""

    def __init__(self, model: Model = "precise") -> None:
        self.findings = Findings()
        self.model = model
        self._slack_s = 0
        self._lag = LagWatch()
        self._site: tuple[float, float] | None = None
        self._expected: Expected | None = None

    def use(
        self, settings: Mapping[str, Any] | None, site: tuple[float, float] | None = None, slack_s: int = 0
    ) -> None:
        """What the next rows were made under.

        `site` is a latitude and longitude, if not the settings'. `slack_s` is for times without seconds.
        """
        if slack_s != self._slack_s:
            self._slack_s, self._expected = slack_s, None
        if settings is None:
            self._site, self._expected = site, None
            return
        self._site = site or (settings["site.latitude"], settings["site.longitude"])
        if self._expected is None or self._expected.settings != settings:
            self._expected = Expected(settings, self._slack_s)

    def check(self, rows: Sequence[Row]) -> list[Checked]:
        """Give it many rows at once where there are many: it asks pvlib once a call."""
        times = {row.time for row in rows} | {row.host_time for row in rows if _clock_is_out(row)}
        moments = [time for time in times if time is not None]
        precise: dict[float, Sun] = {}
        reference = precise
        if self._site:
            precise = reference = dict(zip(moments, suns(moments, *self._site), strict=True))
            if self.model != "precise":
                reference = dict(zip(moments, suns(moments, *self._site, self.model), strict=True))
        return [self._check(row, reference, precise) for row in rows]

    def _check(self, row: Row, reference: Mapping[Any, Sun], precise: Mapping[Any, Sun]) -> Checked:
        problems = []
        sun = true_sun = reference.get(row.time)
        if faults := row.all_faults:
            problems.append("fault")
        for fault in faults:
            self.findings.add("fault", fault, row, partial(_fault_cause, fault))
        if _clock_is_out(row):
            problems.append("clock")
            group = round((row.clock_error_s or 0) / _SAME_CLOCK_ERROR_S)
            self.findings.add("clock", group, row, self._clock_cause)
            true_sun = reference.get(row.host_time)
        # The sun in a row of the history was worked out by the PC.
        sun_error = separation(sun, row.sun) if sun and row.sun and not row.from_history else None
        if sun and sun_error and sun_error > allowed_sun_error(sun[0], self.model, self._slack_s):
            assert self._site
            problems.append("sun")  # its pose is then wrong for the same reason
            cause = causes.SunCause(*self._site, self.model, self._slack_s)
            self.findings.add("sun", self._site, row, cause.explain)
        elif not self._pose_fits(row, precise.get(row.time)):
            problems.append("pose")
        if lagging := self._lag.overdue(row, self._settings):
            problems.append("drive")
        for name in lagging:
            self.findings.add("drive", name, row, partial(lag_cause, name))
        true_sun = true_sun or precise.get(row.host_time)
        pointing_error = None
        if true_sun and true_sun[0] > 0 and row.surface:
            pointing_error = incidence_angle(*true_sun, *row.surface)
        return Checked(row, true_sun, sun_error, pointing_error, tuple(problems))

    @property
    def _settings(self) -> Mapping[str, Any] | None:
        return self._expected.settings if self._expected else None

    def _clock_cause(self, rows: Sequence[Row]) -> str:
        return causes.clock_cause(rows, self._settings)

    def _pose_fits(self, row: Row, sun: Sun | None) -> bool:
        expected = self._expected
        if expected is None or row.moving or row.state in _UNSETTLED:
            return True
        if expected.axes_fit(row, sun) and expected.surface_fits(row) and not expected.wrong_pulses(row):
            return True
        self.findings.add("pose", (expected, row.mode), row, lambda rows: pose_cause(rows, expected))
        return False


def _fault_cause(fault: str, rows: Sequence[Row]) -> str:
    return fault_cause(fault)


def _clock_is_out(row: Row) -> bool:
    return abs(row.clock_error_s or 0) > MAX_CLOCK_ERROR_S
