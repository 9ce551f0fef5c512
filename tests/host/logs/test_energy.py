"""`check`'s account of the energy, under Greensboro's real weather, with pvlib's light on both panels."""

import json
from pathlib import Path

import numpy as np
import pvlib
import pytest

from suntrack.logs.writer import LogWriter
from suntrack_firmware.settings import validate

SITE = {"site.latitude": 36.1, "site.longitude": -79.95, "site.timezone": "Etc/GMT+5"}
SETTINGS = SITE | {"meter.chip": "ina219", "meter.reference_address": 0x41, "tracking.tolerance": 5}
SETTINGS |= {"pan.travel": 270, "meter.reference_tilt": 30}


@pytest.fixture(scope="module")
def year():
    """Wh/m² in each hour of each day: following the sun, fixed, and with pan stuck to the south-east."""
    path = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
    data = pvlib.iotools.read_tmy3(path, coerce_year=2026, map_variables=True)[0]
    ends = np.arange(1, 8761) * 3600 + 1767243600
    sun = pvlib.solarposition.ephemeris(data.index - np.timedelta64(30, "m"), 36.1, -79.95)
    zenith, azimuth = sun["apparent_zenith"].to_numpy(), sun["azimuth"].to_numpy()
    light = [data[name].to_numpy() for name in ("dni", "ghi", "dhi")]

    def on(tilt, facing):
        total = pvlib.irradiance.get_total_irradiance(
            tilt, facing, zenith, azimuth, *light, dni_extra=1367, albedo=0.2, model="perez"
        )
        return np.nan_to_num(total["poa_global"]).reshape(365, 24)

    tilt = np.minimum(zenith, 90)
    return ends.reshape(365, 24), on(tilt, azimuth), on(30, 180), on(tilt, 135)


def check(cli, year, days, stuck=(), changes=None, fields=lambda day, hour: {}, size=1.0):
    ends, tracked, fixed, askew = year
    Path("log.csv").unlink(missing_ok=True)
    with LogWriter("log.csv", validate(SETTINGS | (changes or {}))) as log:
        for day in days:
            made = np.cumsum((askew if day in stuck else tracked)[day]) * 0.02
            for hour, beside in enumerate(np.cumsum(fixed[day])[:23] * 0.02 * size):
                row = {"time": int(ends[day, hour]), "kind": "quarter", "mode": "live", "state": "tracking"}
                row |= {"energy_wh": float(made[hour]), "reference_wh": float(beside)}
                log.write(row | fields(day, hour))
    result = cli("check", "log.csv", "--json")
    return json.loads(result.out) | {"status": result.status}


def short(checked):
    days = np.array(checked["energy"]["short_days"], "datetime64[D]") - np.datetime64("2026-01-01")
    return days.astype(int).tolist()


def test_a_healthy_month_of_cloud_has_the_simulated_gain_and_no_short_day(cli, year):
    checked = check(cli, year, range(90, 120))
    energy, true_percent = checked["energy"], 100 * (year[1][90:120].sum() / year[2][90:120].sum() - 1)
    assert (checked["status"], energy["short_days"]) == (0, [])
    assert energy["energy_wh"] == pytest.approx(0.02 * year[1][90:120].sum())
    assert energy["gain_percent"] == pytest.approx(true_percent, abs=0.01)
    assert energy["simulated_gain_percent"] == pytest.approx(true_percent, abs=5)
    assert energy["cloudless_gain_percent"] > true_percent + 5


def test_a_stuck_week_is_a_problem_and_is_kept_out_of_the_gain(cli, year):
    checked = check(cli, year, range(90, 120), stuck=range(102, 109))
    lost = [day for day in range(102, 109) if year[3][day].sum() < 0.8 * year[1][day].sum()]
    assert len(lost) >= 3
    assert set(lost) <= set(short(checked)) <= set(range(102, 109))
    assert (checked["status"], {problem["kind"] for problem in checked["problems"]}) == (1, {"energy"})
    assert checked["energy"]["all_days_gain_percent"] < checked["energy"]["gain_percent"] - 3


def test_a_day_stowed_for_wind_falls_short_and_is_no_problem(cli, year):
    checked = check(cli, year, range(100, 112), [106], fields=lambda day, _: {"stows": int(day == 106)})
    assert (checked["status"], short(checked)) == (0, [106])
    assert checked["energy"]["days"][6]["short"] == "it was stowed for wind"


def test_a_day_with_a_meter_fault_has_no_gain(cli, year):
    def fields(day, hour):
        return {"faults": "reference_meter_missing", "reference_wh": 1} if day == 103 else {}

    checked = check(cli, year, range(100, 106), fields=fields)
    assert [day["gain_percent"] is None for day in checked["energy"]["days"]] == [n == 3 for n in range(6)]
    assert "meter.reference_address" in checked["problems"][0]["cause"]


def test_a_smaller_fixed_panel_is_noticed_and_can_be_scaled(cli, year):
    alike, smaller = check(cli, year, range(100, 106)), check(cli, year, range(100, 106), size=0.25)
    scaled = check(cli, year, range(100, 106), changes={"meter.reference_scale": 4}, size=0.25)
    assert any("meter.reference_scale" in note for note in smaller["notes"])
    assert scaled["energy"] == alike["energy"]


def test_one_meter_gives_no_gain_and_blames_no_cloudy_day(cli, year):
    checked = check(cli, year, range(90, 110), fields=lambda *_: {"reference_wh": None})
    assert (checked["status"], checked["energy"]["gain_percent"]) == (0, None)
    assert int(year[1][90:110].sum(axis=1).argmin()) + 90 in short(checked)


@pytest.mark.soak
def test_a_year_of_months_blames_no_healthy_day_and_finds_the_stuck_ones(cli, year):
    blamed = found = stuck_days = 0
    for first in range(0, 360, 30):
        days, week = range(first, first + 30), range(first + 12, first + 19)
        healthy = check(cli, year, days)
        blamed += len(short(healthy))
        lost = {day for day in week if year[3][day].sum() < 0.84 * year[1][day].sum()}
        found, stuck_days = (
            found + len(lost & set(short(check(cli, year, days, week)))),
            stuck_days + len(lost),
        )
        assert healthy["energy"]["simulated_gain_percent"] == pytest.approx(
            healthy["energy"]["gain_percent"], abs=3
        )
    assert blamed == 0
    assert found == stuck_days > 50
