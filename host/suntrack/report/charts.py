"""The report's charts. They are small, so that their text is still readable on a phone."""

import io
from collections.abc import Callable, Mapping
from datetime import date, tzinfo
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from sunmath.tilt import abood_schedule
from suntrack.simulator import Comparison
from suntrack.simulator.horizon import Horizon
from suntrack.simulator.mean_year import MONTHS
from suntrack.simulator.reach import REACHED, aiming_errors
from suntrack.simulator.timeline import run_controller
from suntrack.times import day_span
from suntrack.weather.series import TYPICAL_YEAR
from suntrack.weather.sun import reference_sun
from suntrack_firmware.settings.axes import axis_names

INK, GREY, GRID = "#1f2937", "#6b7280", "#e5e7eb"
ORANGE, BLUE, GREEN, PURPLE = "#d97706", "#2563eb", "#0f8a6a", "#9333ea"

_STYLE: dict[Any, Any] = {
    "font.size": 10.5,
    "text.color": INK,
    "text.parse_math": False,  # a dollar sign is a dollar sign
    "axes.edgecolor": GRID,
    "axes.labelcolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": GRID,
    "xtick.color": GRID,
    "ytick.color": GRID,
    "xtick.labelcolor": GREY,
    "ytick.labelcolor": GREY,
    "legend.frameon": False,
    "legend.columnspacing": 1.2,
    "legend.handlelength": 1.5,
    "lines.linewidth": 2,
    "svg.hashsalt": "suntrack",  # the same result makes the same bytes
}
_REACH_BANDS = (
    ("faced", REACHED, "#d1f0e4"),
    ("under 20° off", 20, "#fdf3d0"),
    ("further off", 180, "#f8dada"),
)


def as_svg(draw: Callable[..., None], *arguments: Any) -> bytes:
    """One of the charts below. The user's own matplotlib settings have no say in it."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        figure = Figure((4.6, 3.9), layout="constrained")
        draw(figure, *arguments)
        picture = io.BytesIO()
        figure.savefig(picture, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return picture.getvalue()


def monthly_energy(figure: Figure, result: Comparison) -> None:
    axes = _by_month(figure, "kWh/m²")
    lines = {"fixed": GREY, "monthly": BLUE, "single_axis": GREEN, "dual_axis": ORANGE, "configured": INK}
    for name, colour in lines.items():
        if name in result.strategies:
            energy = np.where(result.year.coverage > 0, result.strategies[name].monthly_kwh_m2, np.nan)
            style = "--" if name == "configured" else ".-"
            axes.plot(energy, style, color=colour, label=name, linewidth=1.3 if style == "--" else 2)
    axes.set_ylim(bottom=0)
    _legend(figure)


def schedules(figure: Figure, result: Comparison) -> None:
    axes = _by_month(figure, "Tilt toward the equator (°)")
    colours = {"best": ORANGE, "seasonal": GREY, "Roomi": BLUE, "Ali": GREEN, "Abood": PURPLE, "yours": INK}
    for name, table in monthly_tables(result).items():
        if name in ("seasonal", "yours"):
            axes.stairs(table, np.arange(13) - 0.5, baseline=None, color=colours[name], label=name, ls="--")
        else:
            width, order = (3, 3) if name == "best" else (1.4, 2)
            axes.plot(table, ".-", color=colours[name], label=name, linewidth=width, zorder=order)
    _legend(figure)


def monthly_tables(result: Comparison) -> dict[str, list[float]]:
    tables = {
        "best": result.strategies["monthly"].monthly_tilt,
        "seasonal": result.strategies["seasonal"].monthly_tilt,
        "Roomi": result.strategies["roomi"].monthly_tilt,
        "Ali": result.strategies["ali"].monthly_tilt,
        "Abood": abood_schedule(result.weather.site.latitude),
        "yours": result.strategies["configured"].monthly_tilt if "configured" in result.strategies else None,
    }
    return {name: table for name, table in tables.items() if table}


def sun_path(figure: Figure, settings: Mapping[str, Any], horizon: Horizon | None = None) -> None:
    """The sky as a map, with the zenith in the middle."""
    axes: Any = figure.add_subplot(projection="polar")
    axes.set(theta_zero_location="N", theta_direction=-1, axisbelow="line")
    azimuth, zenith = np.meshgrid(np.linspace(0, 360, 181), np.linspace(0, 90, 46))
    errors = aiming_errors(settings, (90 - zenith).ravel().tolist(), azimuth.ravel().tolist())
    _, edges, colours = zip(*_REACH_BANDS, strict=True)
    axes.contourf(np.radians(azimuth), zenith, errors.reshape(zenith.shape), (-1, *edges), colors=colours)
    if horizon:
        around = np.linspace(0, 360, 721)
        axes.fill_between(np.radians(around), 90 - horizon.elevation(around), 90, color=INK, alpha=0.35, lw=0)
    latitude, longitude = settings["site.latitude"], settings["site.longitude"]
    paths = []
    for month, colour in ((6, ORANGE), (3, GREY), (12, BLUE)):
        midnight = (date(TYPICAL_YEAR, month, 21) - date(1970, 1, 1)).days * 86400 - longitude * 240
        sun = reference_sun(midnight + np.arange(0, 86401, 60), latitude, longitude)
        path = (
            np.radians(sun.azimuth),
            np.where(sun.apparent_elevation > 0, 90 - sun.apparent_elevation, np.nan),
        )
        paths += axes.plot(
            *path, ".-", markevery=60, markersize=7, color=colour, label=f"21 {MONTHS[month - 1]}"
        )
    axes.set_ylim(0, 90)
    axes.set_thetagrids((0, 90, 180, 270), "NESW")
    axes.set_rgrids((30, 60), ("60°", "30°"), angle=10 if latitude >= 0 else 170)
    axes.tick_params(axis="x", pad=-1)
    axes.grid(color="white")
    bands = [Patch(color=colour, label=label) for label, _, colour in _REACH_BANDS]
    _legend(figure, handles=[handle for pair in zip(paths, bands, strict=True) for handle in pair])


def axis_angles(figure: Figure, settings: Mapping[str, Any], day: date, zone: tzinfo) -> None:
    axes = figure.add_subplot(xlim=(0, 24), xticks=range(0, 25, 3), ylabel="Axis angle (°)")
    axes.set_xlabel(f"Hour, {zone}")
    start, end = day_span(day, zone)
    timeline = run_controller(settings, [(start, end)])
    hours = (np.append(timeline.times, end) - start) / 3600
    minutes = np.arange(start, end + 1, 60)
    sun = reference_sun(minutes, settings["site.latitude"], settings["site.longitude"])
    if "pan" in axis_names(dict(settings)):
        axes.stairs(timeline.pan, hours, baseline=None, color=BLUE, linewidth=1.6, label="pan")
    axes.stairs(timeline.tilt, hours, baseline=None, color=ORANGE, linewidth=1.6, label="tilt")
    night: Any = {"where": sun.apparent_elevation < 0, "transform": axes.get_xaxis_transform(), "zorder": 0}
    axes.fill_between((minutes - start) / 3600, 0, 1, color="#f1f3f7", label="night", **night)
    _legend(figure)


def _by_month(figure: Figure, label: str) -> Axes:
    axes = figure.add_subplot(xlim=(-0.5, 11.5), ylabel=label)
    axes.set_xticks(range(12), [month[0] for month in MONTHS])
    axes.grid(axis="x", visible=False)
    return axes


def _legend(figure: Figure, **options: Any) -> None:
    figure.legend(loc="outside lower center", ncols=3, **options)
