"""`suntrack simulate`: a year of every strategy, or one day as the board would log it."""

from pathlib import Path
from typing import Annotated, Any, NamedTuple

from typer import Option

from suntrack.commands.groups import given, grouped
from suntrack.commands.options import AsJson, chosen_tracker, require_site
from suntrack.commands.preload import preload_pvlib
from suntrack.commands.simulator_options import Place, SettingsFile, Surroundings
from suntrack.commands.weather_options import FileOptions, WeatherOptions, load_weather
from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.terminal import print_json, say
from suntrack.times import parse_date, parse_zone, site_zone

Figure = float | None


class System(NamedTuple):
    """Panel and tracker."""

    panel_watts: Annotated[Figure, Option(metavar="W", help="The panel's rating.")] = None
    gcr: Annotated[
        Figure, Option(metavar="SHARE", help="Stand in rows: their width over their spacing, like 0.4.")
    ] = None
    system_losses: Annotated[
        Figure, Option(metavar="SHARE", help="What dirt, wiring and conversion take. Default: 0.18.")
    ] = None
    performance_ratio: Annotated[
        Figure, Option(metavar="SHARE", help="Or one share of the rating, in place of every loss: 0.8.")
    ] = None


class Draw(NamedTuple):
    """What the tracker draws."""

    controller_watts: Annotated[Figure, Option(metavar="W", help="The board, awake. Default: 0.1.")] = None
    sleep_watts: Annotated[Figure, Option(metavar="W", help="With board.sleep. Default: 0.0075.")] = None
    moving_watts: Annotated[Figure, Option(metavar="W", help="A moving servo. Default: 2.5.")] = None
    holding_watts: Annotated[Figure, Option(metavar="W", help="A holding one. Default: 0.05.")] = None
    motor_watts: Annotated[Figure, Option(metavar="W", help="A running motor. Default: 24.")] = None
    idle_watts: Annotated[Figure, Option(metavar="W", help="A drive at rest, if supplied. Default: 0.")] = (
        None
    )


class Money(NamedTuple):
    """Prices, in any one currency."""

    tracker_cost: Annotated[Figure, Option(metavar="N", help="What it costs beyond a fixed mount.")] = None
    kwh_price: Annotated[Figure, Option(metavar="N", help="What a kWh is worth to you.")] = None
    watt_price: Annotated[Figure, Option(metavar="N", help="What a watt more of fixed panel costs.")] = None


class Output(NamedTuple):
    """Output."""

    months: Annotated[bool, Option("--months", help="Show each month's energy too.")] = False
    report: Annotated[Path | None, Option(metavar="F.html", help="Write a page with charts.")] = None
    day: Annotated[str | None, Option(metavar="DATE", help="One local day instead: 2026-06-21, today.")] = (
        None
    )
    log: Annotated[Path | None, Option(metavar="F.csv", help="Write that day as the board would log it.")] = (
        None
    )
    as_json: AsJson = False


@grouped
def simulate(
    settings: SettingsFile = None,
    *,
    place: Place,
    source: WeatherOptions,
    system: System,
    draw: Draw,
    money: Money,
    around: Surroundings,
    output: Output,
    file: FileOptions,
) -> None:
    """Compare fixed, scheduled and tracking panels over a year, and say which to build.

    \b
    suntrack simulate --site amsterdam --download --panel-watts 400
    suntrack simulate tracker.toml --weather pvgis.csv --panel-watts 20 --report year.html
    suntrack simulate tracker.toml --day 2026-06-21 --log day.csv
    """
    _, tracker, site = chosen_tracker(settings, place.chosen(), source.weather)
    if output.day is not None:
        yearly = Output(output.months, output.report), Surroundings(around.horizon)
        if flags := given(source, file, system, draw, money, *yearly):
            raise SuntrackError(f"{flags[0]} is for a year: leave it or --day out")
        _one_day(tracker, require_site(site), output.day, place.tz, output.log, output.as_json)
        return
    if output.log is not None:
        raise SuntrackError("--log writes one day: add --day, like --day 2026-06-21")
    if source.weather is None:
        require_site(site)

    preload_pvlib()
    from suntrack.report.saving import check_destination, save_report
    from suntrack.simulator import Prices, simulate_year, view
    from suntrack.simulator.as_json import comparison_json
    from suntrack.simulator.power import Power
    from suntrack.simulator.rows import chosen_gcr

    # Whatever can be refused is refused before a download or a long file.
    power = Power.of(
        tracker,
        panel_w=system.panel_watts,
        controller_w=draw.controller_watts,
        servo_moving_w=draw.moving_watts,
        servo_holding_w=draw.holding_watts,
        sleep_w=draw.sleep_watts,
        motor_w=draw.motor_watts,
        idle_w=draw.idle_watts,
        performance_ratio=system.performance_ratio,
        system_losses=system.system_losses,
    )
    prices, gcr, horizon = Prices(*money), chosen_gcr(system.gcr, tracker), around.skyline()
    prices.check_panel(power.panel_w)
    if output.report is not None:
        check_destination(output.report)
    with view.progress_bar() as progress:
        result = simulate_year(
            load_weather(site, source, file, place.tz, terrain=horizon is None),
            tracker,
            sky=around.sky,
            albedo=around.albedo,
            power=power,
            horizon=horizon,
            gcr=gcr,
            prices=prices,
            progress=progress,
        )
        if output.report is not None:
            progress("Drawing the report", 0.95)
            save_report(output.report, result, None if place.tz is None else parse_zone(place.tz))
    if output.as_json:
        print_json(comparison_json(result))
        return
    view.show_comparison(result, output.months)
    if output.report is not None:
        say()
        say(f"Wrote {output.report}.")


def _one_day(
    tracker: dict[str, Any] | None, site: Site, day: str, tz: str | None, log: Path | None, as_json: bool
) -> None:
    zone = site_zone(site) if tz is None else parse_zone(tz)
    when = parse_date(day, zone)

    preload_pvlib()
    from suntrack.simulator.as_json import day_json
    from suntrack.simulator.day import save_day, simulate_day
    from suntrack.simulator.strategies import at_site
    from suntrack.simulator.view import show_day

    settings = at_site(tracker or {}, site) | {
        "site.name": site.name,
        "site.timezone": tz or site.timezone or "",
    }
    result = simulate_day(settings, when, zone)
    if log is not None:
        save_day(log, settings, result)
    if as_json:
        print_json(day_json(site, when, zone, result))
        return
    show_day(site, when, zone, result, hourly=log is None)
    if log is not None:
        say(f"Wrote {len(result.records):,} rows to {log}.")
