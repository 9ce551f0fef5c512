"""A picture of a checked log."""

from datetime import UTC, tzinfo
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from numpy.typing import NDArray

from suntrack.errors import SuntrackError
from suntrack.logs.energy_plot import OFF, PANEL, SUN, panels_for
from suntrack.logs.review import TRACE, Review
from suntrack.logs.verdict import usual_gains
from suntrack.terminal import plain

_PAN = "#009e73"
_ROW_INCHES = 2.0

Trace = dict[str, NDArray[np.float64]]


def plot_review(review: Review, path: Path) -> None:
    """The file's suffix picks its format."""
    trace = _with_gaps(review)
    by_day = panels_for(review.energy)
    by_row = [_sky, _angles, _pointing] if len(trace["time"]) else []
    by_row += [draw for draw, name in ((_power, "panel_w"), (_clock, "clock_error_s")) if _has(trace, name)]
    if not by_row and not by_day:
        raise SuntrackError("no row has a time, so there is nothing to plot: leave out --plot")
    figure = Figure(figsize=(10, 1 + _ROW_INCHES * len(by_day + by_row)), layout="constrained")
    panels = figure.subplots(len(by_day + by_row), squeeze=False)[:, 0]
    for panel, draw_days in zip(panels, by_day, strict=False):
        draw_days(panel, review.energy)
    _share_dates(panels[: len(by_day)], UTC, "Solar day")
    time, off = trace["time"].astype("datetime64[s]"), trace["off"] == 1
    for panel, draw in zip(panels[len(by_day) :], by_row, strict=True):
        draw(panel, time, trace, review)
        if off.any():
            style: dict[str, Any] = {"color": OFF, "alpha": 0.15, "transform": panel.get_xaxis_transform()}
            panel.fill_between(time, 0, 1, off.tolist(), label="rows that are off" * (draw is _sky), **style)
    _share_dates(panels[len(by_day) :], review.zone, f"Time ({review.zone})")
    for panel in panels:
        panel.grid(alpha=0.3)
        panel.spines[["top", "right"]].set_visible(False)
        if panel.get_legend_handles_labels()[0]:
            panel.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    figure.suptitle(plain(_title(review)), parse_math=False)
    figure.savefig(path, dpi=120)


def _title(review: Review) -> str:
    parts = [f"{review.rows_off:,} of {review.rows:,} rows are off"]
    if review.energy:
        short = sum(bool(day.shortfall) for day in review.energy)
        parts.insert(0, f"{short:,} of {len(review.energy):,} days fall short")
    if usual := usual_gains(review.energy):
        parts.insert(0, f"gain {usual.measured:+.1%}")
    return (f"{review.site.label}: " if review.site else "") + "; ".join(parts)


def _sky(panel: Axes, time: Any, trace: Trace, review: Review) -> None:
    width = 3 if len(review.days) <= 3 else 1.5
    panel.plot(time, trace["sun_elevation"], color=SUN, linewidth=width, label="sun")
    aim = 90 - trace["surface_tilt"]
    panel.plot(time, aim, color=PANEL, linewidth=width / 2, drawstyle="steps-post", label="panel's aim")
    panel.set_ylabel("Elevation (°)")


def _angles(panel: Axes, time: Any, trace: Trace, review: Review) -> None:
    style: dict[str, Any] = {"drawstyle": "steps-post", "linewidth": 1.5 if len(review.days) <= 3 else 0.75}
    compared = False
    for name, color in (("pan", _PAN), ("tilt", PANEL)):
        if _has(trace, f"{name}_commanded"):
            compared = True
            wide: dict[str, Any] = style | {"linewidth": 3 * style["linewidth"], "alpha": 0.3}
            panel.plot(time, trace[f"{name}_commanded"], color=color, label=f"{name}, commanded", **wide)
        panel.plot(time, trace[name], color=color, label=name, **style)
    panel.set_ylabel("Angle (°)" if compared else "Commanded angle (°)")


def _pointing(panel: Axes, time: Any, trace: Trace, review: Review) -> None:
    panel.plot(time, trace["pointing_error"], color=PANEL, linewidth=0.8)
    if review.tolerance is not None:
        panel.axhline(review.tolerance, color="grey", linestyle="--", label="tolerance")
    panel.set_ylabel("Pointing error (°)")
    panel.set_ylim(bottom=0)


def _power(panel: Axes, time: Any, trace: Trace, review: Review) -> None:
    panel.plot(time, trace["panel_w"], color=PANEL, linewidth=0.8)
    panel.set_ylabel("Power (W)")


def _clock(panel: Axes, time: Any, trace: Trace, review: Review) -> None:
    panel.plot(time, trace["clock_error_s"], ".", color=PANEL, markersize=2)
    panel.set_ylabel("Clock ahead of PC (s)")
    low, high = panel.get_ylim()
    panel.set_ylim(min(low, -5), max(high, 5))


def _has(trace: Trace, name: str) -> bool:
    return bool(np.isfinite(trace[name]).any())


def _share_dates(panels: Any, zone: tzinfo, label: str) -> None:
    if len(panels):
        for panel in panels[:-1]:
            panel.sharex(panels[-1])
            panel.tick_params(labelbottom=False)
            panel.xaxis.get_offset_text().set_visible(False)
        locator: Any = AutoDateLocator(tz=zone, minticks=3)  # type: ignore[no-untyped-call]
        panels[-1].xaxis.set_major_locator(locator)
        panels[-1].xaxis.set_major_formatter(ConciseDateFormatter(locator, tz=zone))  # type: ignore[no-untyped-call]
        panels[-1].set_xlabel(label)


def _with_gaps(review: Review) -> Trace:
    """Rows in order of time, with an empty one in each gap so that no line is drawn across it."""
    rows = np.array(review.trace).reshape(-1, len(TRACE))
    rows = rows[np.isfinite(rows[:, 0])]
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    gaps = np.flatnonzero(np.diff(rows[:, 0]) > 2 * np.maximum(rows[1:, -1], rows[:-1, -1]))
    empty = np.full((len(gaps), len(TRACE)), np.nan)
    empty[:, 0] = rows[gaps, 0] + 1
    return dict(zip(TRACE, np.insert(rows, gaps + 1, empty, axis=0).T, strict=True))
