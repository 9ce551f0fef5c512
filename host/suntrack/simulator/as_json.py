"""The results as the JSON that `simulate` and `schedule` print."""

from dataclasses import asdict
from datetime import date, tzinfo
from typing import Any

from suntrack.simulator import advice, findings
from suntrack.simulator.activity import Activity
from suntrack.simulator.changes import Change
from suntrack.simulator.day import Day
from suntrack.simulator.decision import Decision
from suntrack.simulator.outcome import Outcome
from suntrack.simulator.schedules import TiltSchedule
from suntrack.simulator.year import Comparison
from suntrack.sites import Site

_PLACES = 4


def comparison_json(result: Comparison) -> dict[str, Any]:
    strategies = {name: _outcome(outcome) for name, outcome in result.strategies.items()}
    strategies["fixed"]["tilt"] = result.fixed_tilt
    if result.losses:
        strategies["configured"] |= {"losses_kwh_m2": result.losses._asdict(), "stowed_h": result.stowed_h}
    if (mine := result.strategies.get("configured")) and mine.activity:
        strategies["configured"] |= _activity(mine.activity)
    wider = result.wider_tolerance
    answer = {
        "recommendation": advice.recommendation(result),
        "decision": result.decision and _decision(result.decision),
        "wider_tolerance": wider and {"strategy": result.tracker, **wider._asdict()},
    }
    details = {
        "gcr": result.gcr,
        "power": result.power._asdict(),
        "strategies": strategies,
        "assumptions": findings.assumptions(result),
    }
    return _rounded(answer) | _conditions(result) | _rounded(details)


def schedule_json(schedule: TiltSchedule) -> dict[str, Any]:
    changes = None
    if schedule.changes is not None and schedule.changes_kwh_m2 is not None:
        changes = {
            "dates": _dates(schedule.changes),
            "kwh_m2": schedule.changes_kwh_m2,
            "gain_percent": schedule.gain_percent(schedule.changes_kwh_m2),
        }
    return _conditions(schedule) | _rounded(
        {
            "method": schedule.method,
            "min_tilt": schedule.min_tilt,
            "follow_azimuth": schedule.follow_azimuth,
            "monthly_tilt": schedule.monthly_tilt,
            "monthly_kwh_m2": schedule.monthly_kwh_m2,
            "kwh_m2": schedule.kwh_m2,
            "gain_percent": schedule.gain_percent(schedule.kwh_m2),
            "fixed": {"tilt": schedule.fixed_tilt, "kwh_m2": schedule.fixed_kwh_m2},
            "changes": changes,
        }
    )


def day_json(site: Site, when: date, zone: tzinfo, day: Day) -> dict[str, Any]:
    return {"site": _site(site), "day": when.isoformat(), "timezone": str(zone)} | _rounded(
        {
            "rows": len(day.records),
            "moves": day.moves,
            "travel": {"pan": day.pan_travel, "tilt": day.tilt_travel},
            "worst_incidence": day.worst_incidence,
        }
    )


def _decision(decision: Decision) -> dict[str, Any]:
    return decision._asdict() | {
        "choices": {name: choice._asdict() for name, choice in decision.choices.items()},
        "dates": _dates(decision.dates),
        "prices": asdict(decision.prices),
    }


def _dates(changes: list[Change]) -> list[dict[str, Any]]:
    return [{"date": f"{change.month:02}-{change.day:02}", "tilt": change.tilt} for change in changes]


def _site(site: Site) -> dict[str, Any]:
    return {"name": site.name, "latitude": site.latitude, "longitude": site.longitude}


def _conditions(result: Comparison | TiltSchedule) -> dict[str, Any]:
    weather = result.weather
    return {
        "site": _site(weather.site),
        "weather": {
            "source": weather.source,
            "credit": weather.credit or None,
            "upper_bound": weather.upper_bound,
            "whole_year": result.year.whole,
            "days": round(result.year.days, 2),
            "month_coverage": [round(share, _PLACES) for share in weather.month_coverage],
            "step_s": weather.step_s,
            "warnings": list(weather.warnings),
        },
        "sky": result.sky,
        "albedo": result.albedo,
        "horizon": result.horizon.source if result.horizon else None,
    }


def _outcome(outcome: Outcome) -> dict[str, Any]:
    return {
        "kwh_m2": outcome.kwh_m2,
        "gain_percent": outcome.gain_percent,
        "moves": outcome.moves,
        "travel": {"pan": outcome.pan_travel, "tilt": outcome.tilt_travel},
        "monthly_kwh_m2": outcome.monthly_kwh_m2,
        "monthly_tilt": outcome.monthly_tilt,
        "used": outcome.used._asdict(),
        "break_even_w": outcome.break_even_w,
        "dc_kwh": outcome.dc_kwh,
        "net_kwh": outcome.net_kwh,
        "net_gain_percent": outcome.net_gain_percent,
    }


def _activity(spent: Activity) -> dict[str, Any]:
    return {
        "asleep_percent": 100 * spent.asleep_s / spent.run_s,
        "supply_on_percent": 100 * spent.supply_on_s / spent.run_s,
        "motor_h": spent.motor_s / 3600,
        "stow_s": spent.stow_s,
    }


def _rounded(table: dict[str, Any]) -> dict[str, Any]:
    def rounded(value: Any) -> Any:
        if isinstance(value, dict):
            return _rounded(value)
        if isinstance(value, list):
            return [rounded(item) for item in value]
        return round(value, _PLACES) + 0.0 if isinstance(value, float) else value

    return {key: rounded(value) for key, value in table.items()}
