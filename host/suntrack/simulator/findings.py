"""A comparison's figures and assumptions in words, for the terminal and the report alike."""

from typing import Any

from suntrack.simulator.light import USUAL_AIR_C, USUAL_WIND_M_S
from suntrack.simulator.losses import FINEST_TOLERANCE
from suntrack.simulator.mean_year import MeanYear
from suntrack.simulator.panel import POWER_PER_C
from suntrack.simulator.power import Power, has_servos
from suntrack.simulator.schedules import TiltSchedule
from suntrack.simulator.year import Comparison
from suntrack.times import spell_step
from suntrack.weather import Weather
from suntrack_firmware.settings.axes import release_s
from suntrack_firmware.settings.motor import motor_names

GET_WEATHER = "Add --download for a typical year at this site, or give --weather FILE."


def describe_weather(weather: Weather, year: MeanYear) -> str:
    """What the figures are for: the source, and how much of a year it makes."""
    if weather.upper_bound:
        return f"A year under {weather.source}. With no clouds, this is an upper bound."
    if not year.whole:
        days = f"{year.days:.0f} days" if year.days >= 2 else f"{24 * year.days:.2g} h"
        return f"NOT A WHOLE YEAR: only {days} from {weather.source}. Every figure is for that time alone."
    years = float(year.coverage.mean())
    if years > 1.01:
        return f"The mean year of {years:.3g} years from {weather.source}."
    return f"Weather: {weather.source}."


def loss_rows(result: Comparison) -> list[tuple[str, str, str, str]]:
    """The user's tracker's losses as (cause, kWh/m², share, remark)."""
    if result.losses is None:
        return []
    mine, losses = result.strategies["configured"], result.losses
    settings = mine.settings
    if result.stowed_h is not None:
        wind = f"stowed for {result.stowed_h:.0f} h"
    else:
        wind = "no wind sensor" if settings["wind.sensor"] == "none" else "unknown: this weather has no wind"
    rows = [
        ("travel limits", losses.limits, "against a mount that turns freely"),
        ("tolerance", losses.tolerance, f"{settings['tracking.tolerance']:g}° against {FINEST_TOLERANCE:g}°"),
        ("wind stow", losses.wind, wind),
    ]
    if losses.air_mass is not None:
        rows.append(
            ("low sun", losses.air_mass, f"still above air mass {settings['tracking.max_air_mass']:g}")
        )
    possible = mine.kwh_m2 + sum(loss or 0 for loss in losses) or 1
    return [
        (cause, "-", "-", remark) if lost is None else (cause, kwh(lost), f"{lost / possible:z.2%}", remark)
        for cause, lost, remark in rows
    ]


def energy_rows(result: Comparison) -> list[tuple[str, str]]:
    """The user's tracker's electricity as (item, kWh). Empty without a tracker or its panel's watts."""
    mine, fixed = result.strategies.get("configured"), result.strategies["fixed"]
    if mine is None or mine.net_kwh is None or fixed.net_kwh is None:
        return []
    delivered = mine.net_kwh + sum(mine.used)
    made = delivered if result.power.system_losses is None or mine.dc_kwh is None else mine.dc_kwh
    drives = "drives" if motor_names(mine.settings) else "servos"
    rows = [
        ("panel", made),
        *[("system losses", delivered - made)] * (made != delivered),
        ("controller", -mine.used.controller_kwh),
        (f"{drives} moving", -mine.used.moving_kwh),
        (f"{drives} holding", -mine.used.holding_kwh),
        ("net", mine.net_kwh),
        ("fixed panel", fixed.net_kwh),
    ]
    return [(item, f"{value:z,.2f}") for item, value in rows]


def time_rows(result: Comparison) -> list[tuple[str, str]]:
    """As (item, figure), for a user's tracker that sleeps, switches its supply or has motors."""
    mine = result.strategies.get("configured")
    if mine is None or mine.activity is None:
        return []
    settings, spent, rows = mine.settings, mine.activity, []
    if settings["board.sleep"]:
        rows.append(("asleep", f"{spent.asleep_s / spent.run_s:.1%}"))
    if settings["servos.power_pin"] is not None:
        share = spent.supply_on_s / spent.run_s
        rows.append(("drives' supply on", f"{share:.2%}" if share >= 0.0001 else "under 0.01%"))
    if motor_names(settings):
        rows += [
            ("motors running", f"{spent.motor_s / 3600:,.1f} h"),
            ("longest stow", f"{spent.stow_s:,.0f} s"),
        ]
    return rows


def light_assumptions(result: Comparison | TiltSchedule) -> list[str]:
    weather, year, sky = result.weather, result.year, result.sky
    shade = [f"the horizon in {result.horizon.source}"] if result.horizon else []
    if isinstance(result, Comparison) and result.gcr:
        shade.append(f"rows that cover {result.gcr:.0%} of the ground")
    lines = [
        f"{sky.title()} sky, albedo {result.albedo:g}, a sample every {spell_step(weather.step_s)}, and no "
        + (f"snow. Shade comes from {' and from '.join(shade)}." if shade else "snow or added shade.")
    ]
    if (abs(year.light_weight * year.coverage.round().clip(1) - 1) > 0.001).any():
        lines.append("Gaps in a month count at that month's mean.")
    if weather.average_days and sky == "perez":
        lines.append("Every day is an average day, which Perez's sky overrates: compare --sky isotropic.")
    return lines


def missing_months(year: MeanYear) -> list[str]:
    return ["Months without weather have Ali's tilt."] if year.absent.any() else []


def assumptions(result: Comparison) -> list[str]:
    power = result.power
    lines = [*light_assumptions(result), *_panel_assumptions(result)]
    lines.append(
        f"The controller draws {power.controller_w:g} W, and each servo {power.servo_moving_w:g} W moving "
        f"and {power.servo_holding_w:g} W holding."
    )
    if power.panel_w is not None:
        lines.append("Net energy takes every strategy that moves as motorised.")
    if "configured" in result.strategies:
        settings = result.strategies["configured"].settings
        lines += _own_parts(settings, power)
        if settings["tracking.mode"] in ("manual", "stow"):
            lines.append(f"In {settings['tracking.mode']} mode your tracker stays in its stow pose.")
        if result.stowed_h is not None:
            lines.append("Wind is the weather's mean speed: gusts will stow the panel more often.")
    return lines


def _own_parts(settings: dict[str, Any], power: Power) -> list[str]:
    lines, release, switched = [], release_s(settings), settings["servos.power_pin"] is not None
    if settings["board.sleep"]:
        lines.append(f"Yours draws {power.sleep_w:g} W asleep, with no PC attached.")
    if motor_names(settings):
        lines.append(f"A motor draws {power.motor_w:g} W while it runs.")
    if power.idle_w:
        lines.append(f"A drive at rest draws {power.idle_w:g} W while it has its supply.")
    elif release is not None and has_servos(settings):
        lines.append(f"Your servos draw nothing from {release:g} s after a move.")
    if settings["board.sleep"] and not (switched or power.idle_w):
        lines.append(
            "Without servos.power_pin, drives at rest may well draw more than the sleeping board: "
            "give --idle-watts (a small servo takes about 0.035)."
        )
    return lines


def _panel_assumptions(result: Comparison) -> list[str]:
    power, weather = result.power, result.weather
    if power.system_losses is None:
        return [f"The panel gives {power.performance_ratio:.0%} of its rating."]
    lines = [
        f"The panel is silicon behind coated glass, and loses {-POWER_PER_C:.2%} for each °C. "
        f"Dirt, wiring and conversion take {100 * power.system_losses:g}% of its output."
    ]
    guesses = [f"the air is at {USUAL_AIR_C:g} °C"] * (weather.air_c is None)
    guesses += [f"the wind at {USUAL_WIND_M_S:g} m/s cools it"] * (weather.wind_m_s is None)
    return lines + [f"For want of data, {' and '.join(guesses)}."] * bool(guesses)


def month_cells(year: MeanYear, kwh_m2: list[float]) -> list[str]:
    return [f"{value:.0f}" if share else "-" for value, share in zip(kwh_m2, year.coverage, strict=True)]


def kwh(value: float) -> str:
    return f"{value:z,.{0 if abs(value) >= 100 else 1 if abs(value) >= 10 else 2}f}"


def watts(value: float) -> str:
    return f"{value:,.{0 if value >= 10 else 1 if value >= 1 else 2}f} W"


def percent(value: float) -> str:
    return f"{value:+z,.{0 if abs(value) >= 1000 else 1}f}%"
