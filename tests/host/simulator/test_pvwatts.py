"""Against PVWatts 8 itself, on the three years of weather that ship with pvlib."""

from functools import cache

import numpy as np
import pytest
from PySAM import Pvwattsv8

from suntrack.simulator import advice, simulate_year
from suntrack.simulator.power import Power
from suntrack.weather import read_weather
from tests.support.weather_files import GREENSBORO_TMY3, PVLIB_DATA
from tests.support.yields import greensboro, greensboro_year, only

ARRAY_TYPES = {"flat": 0, "fixed": 0, "single_axis": 2, "backtracking": 3, "dual_axis": 4}
OTHER_YEARS = PVLIB_DATA / "703165TY.csv", PVLIB_DATA / "12839.tm2"  # Sand Point in Alaska, and Miami
LOSSES = 14.08  # PVWatts' default, in percent
WHOLE_YEAR, OCTOBER = range(12), [9]


def soak(*values):
    return pytest.param(*values, marks=pytest.mark.soak)


@cache
def pvwatts(path, name, tilt, gcr=0.01):
    """Per kW, for a field big enough that its edges do not count."""
    model = Pvwattsv8.new()
    model.SolarResource.assign({"solar_resource_file": str(path), "use_wf_albedo": 0, "albedo": [0.2] * 12})
    mount = {"array_type": ARRAY_TYPES[name], "tilt": tilt * (name == "fixed"), "azimuth": 180, "rotlim": 60}
    model.SystemDesign.assign(
        mount | {"system_capacity": 1000, "gcr": gcr, "losses": LOSSES, "dc_ac_ratio": 1.2}
    )
    model.execute()
    out = model.Outputs
    return np.array(out.poa_monthly), sum(out.dc_monthly) / 1000 / (1 - LOSSES / 100), out.ac_annual / 1000


@pytest.mark.parametrize("path", [GREENSBORO_TMY3, *map(soak, OTHER_YEARS)], ids=lambda path: path.stem)
def test_dc_and_delivered_energy(path):
    own = path == GREENSBORO_TMY3
    result = (
        greensboro_year() if own else simulate_year(read_weather(path), power=Power.of(None, panel_w=400))
    )
    for name in ("flat", "fixed", "single_axis", "dual_axis"):
        outcome, (_, dc_kwh, ac_kwh) = result.strategies[name], pvwatts(path, name, result.fixed_tilt)
        assert outcome.dc_kwh == pytest.approx(0.4 * dc_kwh, rel=0.015), name
        assert outcome.net_kwh + sum(outcome.used) == pytest.approx(0.4 * ac_kwh, rel=0.02), name


@pytest.mark.parametrize(
    ("path", "gcr", "months"),
    [
        (GREENSBORO_TMY3, 0.5, OCTOBER),
        *(soak(path, gcr, WHOLE_YEAR) for path in (GREENSBORO_TMY3, *OTHER_YEARS) for gcr in (0.3, 0.5, 0.7)),
    ],
)
def test_the_light_on_shaded_rows(path, gcr, months):
    weather = read_weather(path)
    result = simulate_year(only(weather, np.isin(weather.month - 1, months)), gcr=gcr)
    for name in ("fixed", "single_axis", "backtracking"):
        expected = pvwatts(path, name, result.fixed_tilt, gcr)[0][months].sum()
        assert result.strategies[name].kwh_m2 == pytest.approx(expected, rel=0.02), name


def test_backtracking_gets_as_much_light_and_more_electricity():
    result = simulate_year(only(greensboro(), slice(6600, 6800)), gcr=0.4)
    dodging, shaded = result.strategies["backtracking"], result.strategies["single_axis"]
    assert dodging.kwh_m2 == pytest.approx(shaded.kwh_m2, rel=0.02)
    assert dodging.kwh_per_w > 1.05 * shaded.kwh_per_w
    assert result.tracker in ("backtracking", "single_axis")  # not one that stands alone
    assert any(
        line.startswith("In these rows, backtracking delivers") for line in advice.recommendation(result)
    )
