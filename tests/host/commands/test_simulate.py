import csv
import re
from datetime import datetime
from itertools import pairwise
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pvlib
import pytest

from suntrack.logs.columns import COLUMNS
from suntrack.logs.writer import LogWriter
from tests.support.weather_files import own_csv, sky

STRATEGIES = "flat fixed seasonal monthly roomi ali monthly_azimuth single_axis dual_axis"
BAGHDAD = '[site]\nlatitude = 33.31\nlongitude = 44.36\ntimezone = "Asia/Baghdad"\n'
DAY = ("simulate", "--site", "baghdad", "--day", "2026-06-21")


def save(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


def rows_of(name):
    with Path(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_a_clear_sky_is_labelled_as_an_upper_bound(cli):
    result = cli("simulate", "--site", "baghdad", "--step", "1h", "--months")
    assert (result.status, result.err) == (0, "")
    assert "Ineichen" in result.out
    assert "upper bound" in result.out
    answer, _, _, table, *_ = (block.splitlines() for block in result.out.split("\n\n"))
    assert answer[0].startswith("No real weather, so no advice")
    assert "--download" in answer[0]
    assert not re.search("(?i)motorise it|worth|repay|more (fixed )?panel", result.out)
    assert [line.split()[0] for line in table[2:]] == STRATEGIES.split()
    assert max(map(len, table)) <= 80
    assert "Dec" in result.out


def test_json_for_a_tracker_on_part_of_a_year(cli):
    save("tracker.toml", "[site]\nlatitude = 45\nlongitude = 8\n[power]\npanel_w = 500\ncontroller_w = 1\n")
    arguments = "simulate", "tracker.toml", "--weather", save("w.csv", own_csv(sky())), "--panel-watts", "0.5"
    result = cli(*arguments, "--json")
    answer = result.json
    assert list(answer["strategies"]) == [*STRATEGIES.split(), "configured"]
    assert (answer["weather"]["whole_year"], answer["weather"]["upper_bound"]) == (False, False)
    assert "not a whole year" in result.err
    assert answer["strategies"]["flat"]["kwh_m2"] == pytest.approx(sky()["ghi"].sum() / 1000, rel=0.003)
    mine = answer["strategies"]["configured"]
    assert sum(mine["monthly_kwh_m2"]) == pytest.approx(mine["kwh_m2"])
    assert mine["used"]["controller_kwh"] == pytest.approx(0.48, rel=0.01)
    assert mine["net_kwh"] < 0
    assert set(mine["losses_kwh_m2"]) == {"wind", "air_mass", "limits", "tolerance"}
    text = cli(*arguments).out
    assert all(words in text for words in ("NOT A WHOLE YEAR", "less than a panel fixed", "travel limits"))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "no site given"),
        ("missing.toml", "missing.toml does not exist"),
        ("--site baghdad --log a.csv", "add --day"),
        ("--site baghdad --day 21/6/26", "2026-06-21"),
        ("--site baghdad --day 2026-06-21 --report a.html", "--report is for a year"),
        ("--site baghdad --day 2026-06-21 --moving-watts 3", "--moving-watts is for a year"),
        ("--site baghdad --day 2026-06-21 --log no/a.csv", "folder does not exist"),
        ("--lat -13.8 --lon -171.8 --day 2011-12-30 --tz Pacific/Apia", "skipped 2011-12-30"),
        ("--site baghdad --panel-watts -5", "panel watts"),
        ("--site baghdad --panel-watts nan", "panel watts"),
        ("--site baghdad --performance-ratio 80", "performance ratio"),
        ("--site baghdad --performance-ratio 0.8 --system-losses 0.1", "leave --system-losses out"),
        ("--site baghdad --system-losses 14", "from 0 to 0.9"),
        ("--site baghdad --gcr 40", "--gcr"),
        ("--site baghdad --horizon none.csv", "none.csv does not exist"),
        ("--site baghdad --day today --horizon h.csv", "--horizon is for a year"),
        ("--site baghdad --kwh-price 0.3", "add --panel-watts"),
        ("--site baghdad --panel-watts 9 --tracker-cost 50", "add --kwh-price"),
        ("--site baghdad --panel-watts 9 --kwh-price nan", "--kwh-price must be"),
        ("--site baghdad --albedo 20 --step 1h", "albedo"),
        ("--site baghdad --report no/a.html", "folder does not exist"),
        ("--site baghdad --report .", "is a folder"),
    ],
)
def test_mistakes_get_one_line(cli, arguments, cause):
    assert cause in cli("simulate", *arguments.split()).error


def test_a_days_log_has_every_minute_and_move_and_follows_pvlibs_sun(cli):
    summary = cli("simulate", save("t.toml", BAGHDAD), "--day", "2026-06-21", "--log", "d.csv", "--json").json
    rows = rows_of("d.csv")
    times = [int(datetime.fromisoformat(row["time"]).timestamp()) for row in rows]
    assert rows[0]["time"] == "2026-06-20T21:00:00Z"
    assert times == sorted(set(times))
    assert [t for t in times if t % 60 == 0] == list(range(times[0], times[0] + 86400, 60))
    moves = sum((a["pan"], a["tilt"]) != (b["pan"], b["tilt"]) for a, b in pairwise(rows))
    assert 90 < moves == summary["moves"] <= 120

    sun = pvlib.solarposition.spa_python(pd.to_datetime(times, unit="s", utc=True), 33.31, 44.36)
    surface = np.array([(row["surface_tilt"], row["surface_azimuth"]) for row in rows], float).T
    worst = pvlib.irradiance.aoi(*surface, sun["apparent_zenith"], sun["azimuth"])[sun["elevation"] > 5].max()
    assert 1 > worst == pytest.approx(summary["worst_incidence"], abs=0.02)
    assert cli("check", "d.csv").status == 0


def test_a_day_on_which_the_clocks_change_is_short(cli):
    cli(
        "simulate",
        "--lat",
        "52.5",
        "--lon",
        "13.4",
        "--tz",
        "Europe/Berlin",
        "--day",
        "2026-03-29",
        "--log",
        "d.csv",
    )
    assert sum(row["time"].endswith(":00Z") for row in rows_of("d.csv")) == 23 * 60


def test_polar_night_has_an_ordinary_summary(cli):
    save("tracker.toml", "[site]\nlatitude = 80\nlongitude = 15\n")
    out = cli("simulate", "--day", "2026-12-21").out
    assert out.count("parked") == 24
    assert "Moves: 0." in out


def test_a_simulated_log_is_replaced_not_added_to(cli):
    cli(*DAY, "--log", "d.csv")
    assert cli(*DAY[:-1], "2026-12-21", "--log", "d.csv").status == 0
    assert {row["time"][:7] for row in rows_of("d.csv")} == {"2026-12"}


@pytest.mark.parametrize("kind", ["notes", "waiting monitor", "board", "board after simulated"])
def test_no_other_file_is_replaced(cli, kind):
    if kind == "board after simulated":
        cli(*DAY, "--log", "d.csv")
    if "board" in kind:
        with LogWriter("d.csv", None) as log:
            log.write({"time": 1_782_000_000, "seq": 1}, 1_782_000_000)
    else:
        save("d.csv", "time,note\n1,a\n" if kind == "notes" else ",".join(COLUMNS) + "\n")
    before = Path("d.csv").read_bytes()
    assert "not a simulated log" in cli(*DAY, "--log", "d.csv").error
    assert Path("d.csv").read_bytes() == before


@pytest.mark.parametrize(("sky", "warned"), [("perez", True), ("isotropic", False)])
@pytest.mark.parametrize("command", ["schedule", pytest.param("simulate", marks=pytest.mark.soak)])
def test_sunshine_hours_say_that_perez_overrates_average_days(cli, command, sky, warned):
    weather = "--sunshine", "8," * 12, "--angstrom", "climate2", "--step", "1h"
    result = cli(command, "--site", "baghdad", *weather, "--sky", sky)
    assert result.status == 0
    assert ("an average day, which Perez" in result.out) == warned


def test_today_is_the_sites_own_date(cli):
    zone = ZoneInfo("Pacific/Kiritimati")
    before = datetime.now(zone).date().isoformat()
    day = cli("simulate", "--lat", "1.9", "--lon", "-157.4", "--tz", zone, "--day", "today", "--json").json[
        "day"
    ]
    assert day in (before, datetime.now(zone).date().isoformat())


def test_a_horizon_and_rows_reach_the_result_and_are_named(cli):
    weather = "--lat", "45", "--lon", "8", "--weather", save("w.csv", own_csv(sky(periods=72))), "--json"
    hills = "--horizon", save("hills.csv", "azimuth,elevation\n0,25\n120,25\n240,25\n")
    shaded = cli("simulate", *weather, *hills, "--gcr", "0.4").json
    assert (shaded["horizon"], shaded["gcr"], shaded["decision"]) == ("hills.csv", 0.4, None)
    assert "hills.csv and from rows that cover 40%" in shaded["assumptions"][0]
    assert "backtracking" in shaded["strategies"]
    behind, open_sky = (cli("schedule", *weather, *more).json["kwh_m2"] for more in (hills, ()))
    assert shaded["strategies"]["monthly"]["kwh_m2"] < behind < 0.95 * open_sky
