"""The monitor's live view. It fits 80 columns by 24 lines."""

import time
from collections import deque
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, Self

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.table import Table
from rich.text import Text

from suntrack.directions import compass_point
from suntrack.logs.checker import Checked
from suntrack.logs.reference import MODEL_NAMES
from suntrack.logs.rows import Row
from suntrack.monitor.lines import output, tally
from suntrack.monitor.session import Session
from suntrack.settings_file import zone_of
from suntrack.terminal import plain
from suntrack.times import clock_lead, duration
from suntrack_firmware.links.telemetry import PERIOD_S
from suntrack_firmware.settings.axes import axis_names

_EVENTS = 5
_PROBLEMS = 2
_SPARE_LINES = 5  # the title, and problems that take two lines
_CALM = ("tracking", "holding", "parked")


class Dashboard:
    """A context manager. Text goes in as `Text`, so nothing from the board is read as markup."""

    def __init__(self, session: Session, console: Console | None = None) -> None:
        self._session = session
        self._live = Live(console=console, auto_refresh=False, redirect_stdout=False, redirect_stderr=False)
        self._last: Checked | None = None
        self._last_at = time.monotonic()
        self._events: deque[tuple[float | None, str]] = deque(maxlen=_EVENTS)

    def __enter__(self) -> Self:
        self._live.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._live.stop()

    def poses(self, poses: Sequence[Checked]) -> None:
        if poses:
            self._last, self._last_at = poses[-1], time.monotonic()
        self._live.update(self._draw(), refresh=True)

    def notice(self, moment: float | None, text: str) -> None:
        self._events.append((moment, text))

    def _draw(self) -> RenderableType:
        session = self._session
        grid = Table.grid(padding=(0, 2))
        grid.add_column(style="dim", no_wrap=True, min_width=8)
        grid.add_column()

        def add(label: str, text: str, style: str = "") -> None:
            grid.add_row(label, Text(plain(text), style))

        if self._last:
            for line in self._pose_lines(self._last):
                add(*line)
        add("Records", tally(session))
        if session.log:
            add("Log", str(session.log.path))
        grid.add_row()
        for line in self._verdict():
            add(*line)
        grid.add_row()
        room = self._live.console.height - grid.row_count - _SPARE_LINES
        for place, (moment, text) in enumerate(list(self._events)[-max(room, 1) :]):
            grid.add_row(
                "" if place else "Events", Text(self._event(moment, text), no_wrap=True, overflow="ellipsis")
            )
        name = session.settings["site.name"] if session.settings else ""
        title = Text(plain(f"suntrack on {session.connection.name}" + (f", {name}" if name else "")), "bold")
        return Group(Text.assemble(title, ("   Ctrl-C stops", "dim")), Text(), grid)

    def _event(self, moment: float | None, text: str) -> str:
        line = plain(f"{self._local(moment, '%H:%M:%S')}  {text}")
        room = self._live.console.width - 10
        return line if len(line) <= room else line[: room - 3] + "..."

    def _local(self, moment: float | None, layout: str) -> str:
        zone = zone_of(self._session.settings)
        return "-" if moment is None else datetime.fromtimestamp(moment, zone).strftime(layout)

    def _pose_lines(self, checked: Checked) -> list[tuple[str, str, str]]:
        row = checked.row

        def style(problem: str) -> str:
            return "red" if problem in checked.problems else ""

        clock = "not trusted" if row.time is None else self._local(row.time, "%Y-%m-%d %H:%M:%S %Z")
        if (error_s := row.clock_error_s) is not None:
            clock += ", with the PC's" if abs(error_s) <= 1 else f", {clock_lead(error_s)}"
        state = (f"{row.state} in {row.mode} mode" if row.mode else str(row.state)) + ", moving" * row.moving
        lines = [
            ("State", state, "green" if row.state in _CALM else "yellow"),
            ("Clock", clock, style("clock") or ("red" if (row.fault or "").startswith("clock") else "")),
        ]
        if row.sun:
            text = f"elevation {row.sun[0]:.1f}°, azimuth {_bearing(row.sun[1])}"
            if checked.sun_error is not None:
                text += f"; {checked.sun_error:.3f}° from {MODEL_NAMES[self._session.checker.model]}"
            lines.append(("Sun", text, style("sun")))
        if row.surface and row.axes:
            facing = f", facing {_bearing(row.surface[1])}" if row.surface[0] else ""
            lines.append(("Panel", f"tilted {row.surface[0]:.1f}°{facing}", style("pose")))
            lines += [
                (*line, style("pose") or style("drive")) for line in _drives(row, self._session.settings)
            ]
        if checked.sun:
            error = checked.pointing_error
            lines.append(
                ("Pointing", "the sun is down" if error is None else f"{error:.2f}° off the sun", "")
            )
        return lines + [(*line, "") for line in _sensors(row)]

    def _verdict(self) -> list[tuple[str, str, str]]:
        session, last = self._session, self._last
        quiet_s = time.monotonic() - self._last_at
        lines = []
        if session.trouble:
            lines.append(("Link", session.trouble, "yellow"))
        elif last is None:
            lines.append(("Link", "waiting for the board", "yellow"))
        elif quiet_s > 2 * PERIOD_S:
            lines.append(("Link", f"nothing for {duration(quiet_s)}: has the tracker stopped?", "yellow"))
        if parts := session.troubled_parts:
            lines.append(("Warning", "; ".join(f"{name}: {why}" for name, why in parts.items()), "yellow"))
        findings = sorted(session.checker.findings, key=lambda finding: finding.last.stamp or "")
        current = [finding for finding in findings if last and finding.last is last.row]
        lines += [("Problem", finding.cause, "red") for finding in current[:_PROBLEMS]]
        if last and not current:
            checks = (
                "nothing wrong with the sun, the pose or the clock"
                if session.settings
                else "waiting for the board's settings"
            )
            lines.append(("Check", checks, "green" if session.settings else "yellow"))
            lines += [("Earlier", finding.cause, "dim") for finding in findings[-1:]]
        return lines


def _drives(row: Row, settings: Mapping[str, Any] | None) -> list[tuple[str, str]]:
    if not row.lags:
        axes = (("pan", row.pan, row.pan_us), ("tilt", row.tilt, row.tilt_us))
        servos = ", ".join(f"{name} {angle or 0:.1f}° ({us:.0f} µs)" for name, angle, us in axes if us)
        return [("Servos", f"{servos}: commanded, not measured")]
    lines = []
    for name, lag in row.lags.items():
        if settings is None or name in axis_names(dict(settings)):
            angle, measured = getattr(row, name), getattr(row, f"{name}_measured") is not None
            found = f"measured {angle:.1f}°" if measured else f"reckoned {angle:.1f}°, not measured"
            lines.append((name.title(), f"commanded {angle - lag:.1f}°, {found}"))
    return lines


def _sensors(row: Row) -> list[tuple[str, str]]:
    lines = []
    if row.wind_m_s is not None:
        gusts = "" if row.gust_m_s is None else f", gusts to {row.gust_m_s:.1f}"
        lines.append(("Wind", f"{row.wind_m_s:.1f} m/s{gusts}"))
    if row.energy_wh is not None:
        lines.append(("Power", output(row.panel_w, row.energy_wh, row.panel_v)))
    if row.reference_wh is not None:
        lines.append(("Fixed", output(row.reference_w, row.reference_wh)))
    return lines


def _bearing(azimuth: float) -> str:
    return f"{azimuth:.1f}° ({compass_point(azimuth)})"
