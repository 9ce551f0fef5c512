"""The monitor's output as plain lines, for a pipe or a file."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

from suntrack.logs.checker import Checked
from suntrack.logs.findings import Finding
from suntrack.monitor.session import Session
from suntrack.terminal import plain
from suntrack.times import iso_utc


class Lines:
    """A problem's cause is printed when it is first seen, and again if more rows change it."""

    def __init__(self, session: Session) -> None:
        self._findings = session.checker.findings
        self._said: WeakKeyDictionary[Finding, str] = WeakKeyDictionary()

    def poses(self, poses: Sequence[Checked]) -> None:
        if poses:
            print("\n".join(map(_line, poses)), flush=True)
        for finding in self._findings:
            if self._said.get(finding) != finding.cause:
                self._said[finding] = finding.cause
                print(plain(f"{finding.last.stamp or '-'} problem: {finding.cause}"), flush=True)

    def notice(self, moment: float | None, text: str) -> None:
        print(plain(f"{iso_utc(moment) if moment else '-'} {text}"), flush=True)


def _line(checked: Checked) -> str:
    row = checked.row
    parts = [f"{row.stamp or '-'} {row.mode or '-'} {row.state}"]
    if row.sun:
        parts.append(f"sun {row.sun[0]:.2f} {row.sun[1]:.2f}")
    if row.axes:
        parts.append(f"pan {row.axes[0]:.2f} tilt {row.axes[1]:.2f}" + " moving" * row.moving)
    if row.lags:
        pan, tilt = row.as_commanded.axes or (0, 0)
        parts.append(f"{'measured, ' * row.measured}commanded {pan:.2f} {tilt:.2f}")
    if checked.pointing_error is not None:
        parts.append(f"error {checked.pointing_error:.2f}")
    if row.clock_error_s is not None:
        parts.append(f"clock {row.clock_error_s:+.0f} s")
    if row.gust_m_s is not None:
        parts.append(f"gust {row.gust_m_s:.1f} m/s")
    if row.energy_wh is not None:
        parts.append(output(row.panel_w, row.energy_wh))
    if row.reference_wh is not None:
        parts.append("fixed " + output(row.reference_w, row.reference_wh))
    parts.append(f"OFF: {', '.join(checked.problems)}" if checked.problems else "ok")
    return "  ".join(parts)


def output(watts: float | None, energy_wh: float, volts: float | None = None) -> str:
    now = (
        "no reading" if watts is None else f"{watts:.2f} W" + ("" if volts is None else f" at {volts:.2f} V")
    )
    return f"{now}, {energy_wh:.2f} Wh today"


def tally(session: Session) -> str:
    counts = session.connection.link.counts
    return (
        f"{session.poses:,} poses, {session.poses_off:,} off; {counts.missed:,} records missed, "
        f"{counts.damaged:,} damaged; {counts.resets:,} resets"
    )
