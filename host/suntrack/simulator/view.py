"""The results as a terminal shows them."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, tzinfo

from suntrack.simulator import advice, findings
from suntrack.simulator.day import HIGH_SUN, Day
from suntrack.simulator.findings import kwh, percent
from suntrack.simulator.mean_year import MONTHS
from suntrack.simulator.schedules import TiltSchedule
from suntrack.simulator.strategies import spell_tilt
from suntrack.simulator.year import Comparison
from suntrack.sites import Site
from suntrack.terminal import print_table, say

_METHODS = {
    "best": "The best tilt for each month",
    "roomi": "Roomi et al.'s table for Iraq (the even way back from 60° to 25° is our reading)",
    "ali": "Ali's optimum tilts",
    "abood": "Abood's latitude minus declination, on each month's mean day",
}


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """Yields a function of what is going on and the share done. Silent unless a person is watching."""
    if not sys.stderr.isatty():
        yield lambda _, __: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description:<24}"), BarColumn(), TimeElapsedColumn()
    console = Console(stderr=True, soft_wrap=True, highlight=False)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Getting the weather", total=None)
        yield lambda doing, share: bar.update(task, description=doing, total=1, completed=share)


def show_comparison(result: Comparison, by_month: bool) -> None:
    answer, *reasons = advice.recommendation(result)
    say(answer)
    say()
    for reason in reasons:
        say(f"- {reason}")
    say()
    _show_conditions(result)
    net = result.power.panel_w is not None
    figures = ["kWh/m²", "Gain", "Moves", "Travel"]
    # Eighty columns have room for the descriptions or the net energy, not both.
    header = ["Strategy", *figures, "DC kWh", "Net kWh", "Net gain"] if net else ["Strategy", "", *figures]
    rows = []
    for name, outcome in result.strategies.items():
        travel = outcome.pan_travel + outcome.tilt_travel
        row = [
            name,
            kwh(outcome.kwh_m2),
            percent(outcome.gain_percent),
            f"{outcome.moves:,}",
            f"{travel:,.0f}°",
        ]
        if outcome.dc_kwh is None or outcome.net_kwh is None or outcome.net_gain_percent is None:
            row.insert(1, outcome.description)
        else:
            row += [kwh(outcome.dc_kwh), kwh(outcome.net_kwh), percent(outcome.net_gain_percent)]
        rows.append(row)
    print_table(header, rows, "<" if net else "<<")
    if by_month:
        say()
        months = [
            [name, *findings.month_cells(result.year, o.monthly_kwh_m2)]
            for name, o in result.strategies.items()
        ]
        print_table(["kWh/m²", *MONTHS], months)
    if losses := findings.loss_rows(result):
        say()
        print_table(["Your losses", "kWh/m²", "Share", ""], losses, "<>><")
    if energy := findings.energy_rows(result):
        say()
        print_table(["Your electricity", "kWh"], energy)
    if times := findings.time_rows(result):
        say()
        print_table(["Your tracker", "Time"], times)
    say()
    say("Assumed: " + " ".join(findings.assumptions(result)))


def show_schedule(schedule: TiltSchedule) -> None:
    def versus_fixed(kwh_m2: float) -> str:
        return (
            f"{kwh(kwh_m2)} kWh/m², {percent(schedule.gain_percent(kwh_m2))} on the best fixed tilt "
            f"({spell_tilt(schedule.fixed_tilt)}, {kwh(schedule.fixed_kwh_m2)} kWh/m²)."
        )

    if schedule.weather.upper_bound:
        say(f"No real weather, so these tilts are for a cloudless sky. {findings.GET_WEATHER}")
        say()
    _show_conditions(schedule)
    title, tilts = _METHODS[schedule.method], list(schedule.monthly_tilt)
    if schedule.changes is not None and schedule.changes_kwh_m2 is not None:
        tilts += [change.tilt for change in schedule.changes]
        rows = [(f"{c.day:2} {MONTHS[c.month - 1]}", f"{c.tilt:g}°", c.days) for c in schedule.changes]
        print_table(["From", "Tilt", "Days"], rows)
        say()
        say(f"By hand on these dates: {versus_fixed(schedule.changes_kwh_m2)}")
        say()
        title = "The board's table can change only on the 1st of a month. The best such table"
    say(title + ", with the pan following the sun" * schedule.follow_azimuth + ":")
    say()
    energy = ["kWh/m²", *findings.month_cells(schedule.year, schedule.monthly_kwh_m2)]
    print_table(["", *MONTHS], [["Tilt", *(f"{tilt:g}°" for tilt in schedule.monthly_tilt)], energy])
    say()
    say(f"This table collects {versus_fixed(schedule.kwh_m2)}")
    notes = findings.light_assumptions(schedule)
    if not schedule.follow_azimuth:
        toward, away = ("south", "north") if schedule.weather.site.latitude >= 0 else ("north", "south")
        notes.insert(
            0, f"The panel faces {toward}" + f", or {away} at a negative tilt" * (min(tilts) < 0) + "."
        )
    if schedule.min_tilt:
        notes.append(f"No tilt is flatter than {schedule.min_tilt:g}°.")
    if schedule.method == "best":
        notes += findings.missing_months(schedule.year)
    say(" ".join(notes))


def show_day(site: Site, when: date, zone: tzinfo, day: Day, hourly: bool) -> None:
    say(f"{site.label}, {when} in {zone}")
    if hourly:
        rows = []
        for record, incidence in zip(day.records, day.incidence, strict=True):
            moment = datetime.fromtimestamp(record["time"], zone)
            if moment.minute == moment.second == 0:
                angles = (f"{record[key]:z.1f}°" for key in ("sun_elevation", "sun_azimuth", "pan", "tilt"))
                off = "" if incidence is None else f"{incidence:.1f}°"
                rows.append([f"{moment:%H:%M}", record["state"], *angles, off])
        say()
        print_table(["Time", "State", "Elevation", "Azimuth", "Pan", "Tilt", "Off the sun"], rows, "<<")
        say()
    say(f"Moves: {day.moves}. The pan turns {day.pan_travel:.0f}° and the tilt {day.tilt_travel:.0f}°.")
    if day.worst_incidence is None:
        say(f"The sun stays below {HIGH_SUN:g}°.")
    else:
        say(f"With the sun above {HIGH_SUN:g}°, the panel is aimed within {day.worst_incidence:.2f}° of it.")


def _show_conditions(result: Comparison | TiltSchedule) -> None:
    say(result.weather.site.label)
    say(findings.describe_weather(result.weather, result.year))
    if result.weather.credit:
        say(f"Data: {result.weather.credit}")
    say()
