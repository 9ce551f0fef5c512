"""`suntrack check`: check saved logs and sum up each day."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from suntrack.commands.options import (
    AsJson,
    DateOrder,
    DecimalMark,
    Encoding,
    Latitude,
    Longitude,
    Model,
    SiteName,
    chosen_site,
)
from suntrack.errors import SuntrackError
from suntrack.terminal import print_json, print_table, say, warn
from suntrack.times import duration, parse_zone

if TYPE_CHECKING:
    from suntrack.logs.days import Day
    from suntrack.logs.review import Review

_PICTURES = (".png", ".svg", ".pdf")


def check(
    logs: Annotated[
        list[Path], Argument(metavar="LOG.CSV...", help="From monitor, history or simulate --day.")
    ],
    settings: Annotated[
        Path | None, Option("--settings", metavar="FILE", help="Check against these settings, not the log's.")
    ] = None,
    model: Model = "precise",
    plot: Annotated[
        Path | None, Option("--plot", metavar="FILE", help="Draw it to a PNG, SVG or PDF.")
    ] = None,
    as_json: AsJson = False,
    site: SiteName = None,
    lat: Latitude = None,
    lon: Longitude = None,
    tz: Annotated[
        str | None, Option("--tz", metavar="ZONE", help="The zone of times without an offset. Default: UTC.")
    ] = None,
    date_order: DateOrder = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
) -> None:
    """Check a saved log, and sum up each day.

    Every row is held against pvlib's sun, what the controller should have done, and the PC's clock.
    If any is off, the likely cause is named and the exit status is 1. With a meter it also gives each
    day's energy, the measured gain beside the simulator's, and the days that fall short.
    """
    place, zone = chosen_site(site, lat, lon), parse_zone(tz) if tz else None
    if plot and plot.suffix.lower() not in _PICTURES:
        raise SuntrackError(f"--plot cannot write {plot}: end the name with {', '.join(_PICTURES)}")
    if plot and not plot.parent.is_dir():
        raise SuntrackError(f"cannot write {plot}: its folder does not exist")

    from suntrack.logs.reader import Log
    from suntrack.logs.review import review_logs
    from suntrack.settings_file import load_settings
    from suntrack.userfiles.spelling import Spelling

    def read(path: Path) -> Log:
        log = Log(path, zone, Spelling(encoding, decimal, date_order))
        for warning in log.warnings:
            warn(warning)
        return log

    given = load_settings(settings) if settings else None
    review = review_logs(map(read, _expanded(logs)), model, given, place)
    if plot:
        from suntrack.logs.plot import plot_review

        plot_review(review, plot)
    summary = _as_json(review)
    if as_json:
        print_json(summary)
    else:
        _print(review, plot, summary["ok"])
    if not summary["ok"]:
        raise Exit(1)


def _expanded(paths: list[Path]) -> list[Path]:
    """Windows leaves roof-*.csv to the program."""
    matches = ([] if p.exists() or "*" not in p.name else sorted(p.parent.glob(p.name)) for p in paths)
    return [found for path, some in zip(paths, matches, strict=True) for found in some or [path]]


def _print(review: "Review", plot: Path | None, ok: bool) -> None:
    from suntrack.commands.check_energy import print_energy

    windy = any(day.stows or day.gust_m_s is not None for day in review.days)
    lagging = any(day.worst_lag is not None for day in review.days)

    def degrees(angle: float | None, places: int = 2) -> str:
        return "-" if angle is None else f"{angle:.{places}f}°"

    def cells(day: "Day") -> tuple[object, ...]:
        clock = "-" if day.clock_error_s is None else f"{day.clock_error_s:+.0f} s"
        moves = "-" if day.history_rows == day.rows else day.moves
        return (
            *(day.date or "-", day.rows, day.rows_off, moves, day.resets),
            duration(day.gap_s) if day.gap_s else "-",
            *(degrees(day.mean_pointing_error), degrees(day.worst_pointing_error)),
            *(degrees(day.worst_sun_error, 3), clock),
            *[degrees(day.worst_lag, 1)] * lagging,
            *[day.stows, "-" if day.gust_m_s is None else f"{day.gust_m_s:.1f}"] * windy,
        )

    say(f"{review.site.label if review.site else 'Unknown site'}, days in {review.zone}")
    say()
    header = ("day", "rows", "off", "moves", "resets", "gaps", "mean", "worst", "sun", "clock")
    print_table([*header, *["lag"] * lagging, *["stows", "gust"] * windy], map(cells, review.days))
    say()
    angle = "measured" if review.measured else "reckoned" if lagging else "commanded"
    say(f"mean, worst: the panel's {angle} angle from the sun. sun: the board's worst error.")
    if lagging:
        say("lag: the furthest that an axis at rest was from its commanded angle.")
    if windy:
        say("stows: for wind. gust: the highest, in m/s.")
    say()
    if review.energy:
        print_energy(review.energy)
    for finding in review.findings:
        span = " to ".join(dict.fromkeys(row.stamp or "no time" for row in (finding.first, finding.last)))
        say(f"Problem: {finding.cause}.")
        say(f"  {finding.rows:,} row{'s' * (finding.rows != 1)}, {span}")
    for note in review.notes:
        say(f"Note: {note}.")
    if plot:
        say(f"Drew {plot}.")
    if review.findings:
        say(f"OFF: {review.rows_off:,} of {review.rows:,} rows.")
    elif not ok:
        say(f"OFF: all {review.rows:,} rows pass, but the energy falls short.")
    else:
        say(f"OK: all {review.rows:,} rows pass.")


def _as_json(review: "Review") -> dict[str, Any]:
    from suntrack.commands.check_energy import energy_json, energy_problems

    counts = ("rows", "rows_off", "moves", "resets", "gap_s", "clock_error_s", "stows", "gust_m_s")
    angles = ("mean_pointing_error", "worst_pointing_error", "worst_sun_error", "worst_lag")
    days = [
        {"date": day.date and day.date.isoformat()}
        | {name: getattr(day, name) for name in counts}
        | {name: getattr(day, name) and round(getattr(day, name), 4) for name in angles}
        for day in review.days
    ]
    problems = [
        {"kind": f.kind, "cause": f.cause, "rows": f.rows, "first": f.first.stamp, "last": f.last.stamp}
        for f in review.findings
    ]
    problems += energy_problems(review.energy)
    energy = energy_json(review.energy) if review.energy else None
    totals = {"ok": not problems, "rows": review.rows, "rows_off": review.rows_off}
    return totals | {"problems": problems, "notes": review.notes, "days": days, "energy": energy}
