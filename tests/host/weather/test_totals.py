import json
from calendar import month_abbr

import pandas as pd
import pytest

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.weather.series import local_days
from tests.support import provider_files as files
from tests.support.weather_files import TURIN, dual_axis_kwh_m2

DAYS = pd.Series([4.0, 1.5, 6.25, 5.0], pd.date_range("2024-04-13", periods=4))  # kWh/m²
MONTHS = pd.Series([45.0, 66.0, 110.0], pd.date_range("2024-01-01", periods=3, freq="MS"))
A_DAY = MONTHS / MONTHS.index.days_in_month
SW = "ALLSKY_SFC_SW_DWN"


def table(heading, totals, spelling, factor=1):
    return files.lines(
        heading, (time.strftime(spelling).format(total * factor) for time, total in totals.items())
    )


def power(unit, header):
    return [*files.power_heading("LST", {SW: unit}), header]


OPEN_METEO = ["latitude,longitude,utc_offset_seconds", "45,8,7200", "time,shortwave_radiation_sum (MJ/m²)"]
DAILY = {
    "own": table("date,GHI (kWh/m2)", DAYS, "%d.%m.%Y,{}"),
    "own, at bedtime": table("time,GHI (MJ/m2)", DAYS, "%Y-%m-%d 23:00,{}", 3.6),
    "POWER": table(power("W m-2", f"YEAR,MO,DY,{SW}"), DAYS, "%Y,%m,%d,{}", 1000 / 24),
    "POWER by day of year": table(power("MJ/m^2/day", f"YEAR,DOY,{SW}"), DAYS, "%Y,%j,{}", 3.6),
    "POWER JSON": files.power_document({SW: {f"{t:%Y%m%d}": v for t, v in DAYS.items()}}, ["kW-hr/m^2/day"]),
    "Open-Meteo": table(OPEN_METEO, DAYS, "%Y-%m-%d,{}", 3.6),
    "Open-Meteo in Unix time": files.lines(
        OPEN_METEO, (f"{t.timestamp() - 7200:.0f},{v * 3.6}" for t, v in DAYS.items())
    ),
    "DWD": table("STATIONS_ID;MESS_DATUM;FD_STRAHL;FG_STRAHL;eor", DAYS, "44;%Y%m%d;-999;{};eor", 360),
    "KNMI": table("# STN,YYYYMMDD,   FG,    Q", DAYS, "  260,%Y%m%d,   41,{}", 360),
}
PVGIS = [
    "Latitude (decimal degrees):\t45",
    "Longitude (decimal degrees):\t8",
    "year\t\tmonth\t\tH(i)_m\t\tH(h)_m",
]
PLACE = {"location": {"latitude": 45, "longitude": 8, "elevation": 250}}
MONTHLY = {
    "own": table("month,GHI (kWh/m2),year", MONTHS, "%B,{},%Y"),
    "own, by date": table("date,GHI (kWh/m2/day)", A_DAY, "%Y-%m,{}"),
    "PVGIS": table(PVGIS, MONTHS, "%Y\t\t%b\t\t777\t\t{}"),
    "PVGIS JSON": json.dumps(
        {
            "inputs": PLACE,
            "outputs": {
                "monthly": [{"year": 2024, "month": t.month, "H(h)_m": v} for t, v in MONTHS.items()]
            },
        }
    ),
    "CAMS": table(
        [*files.cams_heading("0 year 1 month 0 day 0 h 0 min 0 s"), "# Observation period;TOA;GHI"],
        MONTHS,
        "%Y-%m-01T00:00:00.0/%Y-12-01T00:00:00.0;1;{}",
        1000,
    ),
    "POWER": files.lines(
        power("kW-hr/m^2/day", "PARAMETER,YEAR,JAN,FEB,MAR,APR,ANN"),
        f"{SW},2024,{','.join(map(str, A_DAY))},-999,7",
    ),
    "POWER JSON": files.power_document(
        {SW: {f"{t:%Y%m}": v for t, v in A_DAY.items()} | {"202413": 7}}, ["kW-hr/m^2/day"]
    ),
}


def totals_of(weather, period):
    days = pd.to_datetime(local_days(weather.times, weather.site.longitude), unit="D")
    return pd.Series(weather.ghi * weather.step_s / 3.6e6, days).resample(period).sum()


@pytest.mark.parametrize(
    ("text", "totals", "words"),
    [(text, DAYS, "daily") for text in DAILY.values()]
    + [(text, MONTHS, "monthly") for text in MONTHLY.values()],
    ids=[*DAILY, *MONTHLY],
)
def test_every_total_is_kept_on_its_own_date(read, text, totals, words):
    weather = read(text, TURIN)
    assert totals_of(weather, totals.index.freq).to_dict() == pytest.approx(totals.to_dict())
    assert f"{words} totals spread" in weather.source
    assert "hours are modelled" in weather.warnings[0]
    assert (weather.average_days, weather.wind_m_s) == (words == "monthly", None)
    assert not weather.ghi[weather.sun.elevation < -0.1].any()


def test_a_climatology_is_one_whole_year(read):
    series = {SW: {name.upper(): 1.5 for name in month_abbr[1:]} | {"ANN": 1.5}}
    weather = read(files.power_document(series, ["kW-hr/m^2/day"]))
    assert weather.ghi.sum() / 1000 == pytest.approx(1.5 * 365)
    assert weather.month_coverage == (1,) * 12


@pytest.mark.parametrize("period", ["D", "MS"])
@pytest.mark.parametrize("columns", [["ghi"], ["ghi", "dhi"], ["ghi", "dni"]])
def test_totals_give_nearly_the_yield_of_their_hours(read, greensboro, period, columns):
    days = pd.to_datetime(greensboro.times - 5 * 3600, unit="s")
    hours = pd.DataFrame({f"{key} (Wh/m2)": getattr(greensboro, key) for key in columns}, days)
    weather = read(hours.resample(period).sum().to_csv(index_label="date"), greensboro.site)
    assert dual_axis_kwh_m2(weather) == pytest.approx(2092, rel=0.04)


def test_a_missing_day_is_a_gap_and_not_a_dark_day(read):
    weather = read(table("date,ghi (Wh/m2)", (DAYS * 1000).replace(1500, -999), "%Y-%m-%d,{}"), TURIN)
    assert len(weather.times) == 3 * 24
    assert "1 whole day (from 2024-04-14)" in weather.warnings[1]


def test_twilight_in_a_polar_night_is_kept_as_diffuse(read):
    weather = read("date,ghi (Wh/m2)\n2024-12-20,5\n2024-12-21,7\n", Site("", 69.6, 19))
    assert (weather.dhi.sum(), weather.dni.sum()) == (pytest.approx(12), 0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("date,ghi", DAYS, "%Y-%m-%d,{}"), "gives no unit for 'ghi'"),
        (DAILY["own"] + "14.04.2024,3.0\n", "different values for 2024-04-14"),
        (table("date,ghi (kWh/m2)", DAYS, "%Y-%m-%d,{}", 1000), "not sunlight"),
    ],
    ids=range(3),
)
def test_refusals(read, text, message):
    with pytest.raises(SuntrackError, match=message):
        read(text, TURIN)
