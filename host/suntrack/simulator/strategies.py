"""The strategies that are compared, each as the settings of a tracker that would run it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from sunmath.tilt import roomi_schedule
from suntrack.simulator.mean_year import MeanYear
from suntrack.simulator.tilts import SEASONS, TiltEnergy
from suntrack.sites import Site
from suntrack_firmware.settings import validate

_SINGLE_AXIS_LIMIT = 60


class Strategy(NamedTuple):
    description: str
    settings: dict[str, Any]
    motorised: bool = True


def at_site(settings: Mapping[str, Any], site: Site) -> dict[str, Any]:
    """The same tracker, set up where the weather is."""
    return validate({**settings, "site.latitude": site.latitude, "site.longitude": site.longitude})


def standard_strategies(
    site: Site, still: TiltEnergy, turning: TiltEnergy, year: MeanYear, gcr: float | None
) -> dict[str, Strategy]:
    """On default hardware, whatever the user's own is, so that they are a yardstick for it."""
    fixed = still.best_fixed()

    def monthly(table: list[float] | None, **more: Any) -> dict[str, Any]:
        given = {"tracking.mode": "monthly", "mount.type": "tilt_only", "monthly.tilt": table}
        return at_site(given | more, site)

    following = {"mount.type": "pan_tilt", "monthly.follow_azimuth": True}
    single_axis = {
        "mount.type": "single_axis",
        "tilt.min": -_SINGLE_AXIS_LIMIT,
        "tilt.max": _SINGLE_AXIS_LIMIT,
    }
    backtracking = Strategy("the same, dodging shade", at_site(single_axis | {"mount.gcr": gcr}, site))
    alone = ", alone" if gcr else ""
    return {
        "flat": Strategy("level", monthly([0] * 12), motorised=False),
        "fixed": Strategy(f"best tilt, {spell_tilt(fixed)}", monthly([fixed] * 12), motorised=False),
        "seasonal": Strategy("best tilt each season", monthly(still.best_table(year, SEASONS))),
        "monthly": Strategy("best tilt each month", monthly(still.best_table(year))),
        "roomi": Strategy("Roomi's 25-60° table", monthly(roomi_schedule(site.latitude))),
        "ali": Strategy("Ali's table", monthly(None, **{"monthly.source": "ali"})),
        "monthly_azimuth": Strategy(
            "monthly tilt, pan follows" + alone, monthly(turning.best_table(year), **following)
        ),
        "single_axis": Strategy(f"level N-S axis, ±{_SINGLE_AXIS_LIMIT}°", at_site(single_axis, site)),
        **({"backtracking": backtracking} if gcr else {}),
        "dual_axis": Strategy("faces the sun" + alone, at_site({}, site)),
    }


def configured_strategy(settings: Mapping[str, Any], site: Site) -> Strategy:
    return Strategy(f"yours: {settings['mount.type']}, {settings['tracking.mode']}", at_site(settings, site))


def spell_tilt(tilt: float) -> str:
    return f"{tilt:g}°" if tilt >= 0 else f"{-tilt:g}° poleward"
