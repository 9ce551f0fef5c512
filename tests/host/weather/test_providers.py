import json
import zipfile
from dataclasses import replace
from datetime import timedelta, timezone
from functools import partial

import numpy as np
import pandas as pd
import pvlib
import pytest

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack.weather import read_weather
from tests.host.weather.test_downloads import assert_holds, through_a_spreadsheet
from tests.support import provider_files as files
from tests.support import weather_files
from tests.support.weather_files import TURIN, seconds, sky

HOURS = ("2026-04-10 00:30", 96)
QUARTERS = ("2026-04-10 00:07:30", 96, "15min")
TENS = ("2026-04-13 00:05", 144, "10min")
ROME = {"site": TURIN, "zone": timezone(timedelta(hours=1))}
METRIC = ROME | {"units": {"wind": "m/s", "temperature": "C"}}

# How to write it, its rows, what the user must say, and whether it has wind and temperature.
KINDS = {
    "PVWatts": (files.pvwatts, HOURS, {}, True),
    "PVWatts, old": (partial(files.pvwatts, old=True), HOURS, {}, True),
    "PVWatts, not in the map's zone": (partial(files.pvwatts, east_h=0), HOURS, {}, True),
    "NASA POWER": (files.power, HOURS, {}, True),
    "NASA POWER, for farmers": (
        partial(files.power, standard="UTC", unit="MJ/hr", factor=0.0036),
        HOURS,
        {},
        True,
    ),
    "NASA POWER, JSON": (files.power_json, HOURS, {}, True),
    "Open-Meteo": (files.open_meteo, HOURS, {}, True),
    "Open-Meteo, instants": (partial(files.open_meteo, ending="_instant"), HOURS, {}, True),
    "Open-Meteo, a model": (partial(files.open_meteo, ending="_era5"), HOURS, {}, True),
    "Open-Meteo, JSON": (files.open_meteo_json, HOURS, {}, True),
    "DWD": (files.dwd, TENS, {"site": TURIN}, False),
    "DWD, before 2000": (
        partial(files.dwd, east_h=1),
        ("1998-04-13 00:05", *TENS[1:]),
        {"site": TURIN},
        False,
    ),
    "KNMI": (files.knmi, HOURS, {}, True),
    "CAMS": (files.cams, QUARTERS, {}, False),
    "MIDC": (files.midc, TENS, {"site": TURIN}, True),
    "MIDC, raw": (partial(files.midc, raw=True), TENS, {"site": TURIN}, True),
    "SolarAnywhere": (files.solaranywhere, QUARTERS, {}, True),
    "SolarAnywhere, as TMY3": (partial(files.solaranywhere, as_tmy3=True), HOURS, {}, True),
    "Davis": (files.davis, TENS, METRIC, True),
    "Davis, tabs": (partial(files.davis, tabs=True), TENS, METRIC, True),
    "Weather Underground": (files.wunderground, ("2026-04-10 00:04", 400, "5min"), ROME, True),
    "Weather Underground, page": (partial(files.wunderground, from_the_page=True), TENS, ROME, True),
}


@pytest.mark.parametrize(
    ("name", "resave"),
    [(name, str) for name in KINDS]
    + [(name, through_a_spreadsheet) for name in KINDS if "JSON" not in name and "Davis" not in name],
)
def test_each_kind_has_its_own_site_zone_stamp_and_units(read, name, resave):
    write, when, options, has_air = KINDS[name]
    frame = sky(*when)
    weather = read(resave(write(frame)), **options)
    assert weather.source.startswith(name.partition(",")[0] + " file")
    assert np.array_equal(weather.times, seconds(frame))
    assert weather.site[1:4] == TURIN[1:4]
    assert weather.ghi == pytest.approx(frame.ghi.to_numpy(), abs=4 if "PVWatts" in name else 0.01)
    if "DIRINT" not in weather.source:
        assert weather.dni.sum() == pytest.approx(frame.dni.sum(), rel=0.01)
    if has_air:
        assert np.allclose([weather.wind_m_s, weather.air_c], [frame.wind, [12.5] * len(frame)])
    assert [warning for warning in weather.warnings if "not a whole year" not in warning] == []


def test_surfrad_is_west_whatever_its_sign_and_a_bad_flag_is_a_gap(read):
    frame = sky("2026-04-10 11:00:30", 30, "min")
    text = files.surfrad(frame).replace(f"{frame.ghi.iloc[5]} 0", f"{frame.ghi.iloc[5]} 1", 1)
    for heading in (" 8.00", "-8.00"):
        weather = read(text.replace(" 8.00", heading))
        assert weather.site == Site("Table Mountain", 45, -8, 250)
        assert_holds(replace(weather, site=TURIN), frame.drop(frame.index[5]))


def solar_clock(index):
    """True solar time at Turin, by pvlib."""
    ahead = pvlib.solarposition.get_solarposition(index, 45, 8).equation_of_time.to_numpy() + 8 * 4
    return index + pd.to_timedelta(ahead, "min")


def test_dwds_solar_hours_keep_their_energy_and_timing(read):
    minutes = sky("2026-09-01 00:02:30", 12 * 24 * 65, "5min")  # the drift is 16 minutes
    solar_hours = minutes.assign(end=seconds(minutes) + 150).groupby(solar_clock(minutes.index).floor("h"))
    hours = solar_hours.mean().assign(end=pd.to_datetime(solar_hours.end.max(), unit="s"))[1:-1]
    rows = (f"1;{r.end:%Y%m%d%H:%M};{r.dhi * 0.36:.2f};{r.ghi * 0.36:.2f};eor" for r in hours.itertuples())
    weather = read(files.lines("STATIONS_ID;MESS_DATUM;FD_LBERG;FG_LBERG;eor", rows), TURIN)
    assert set(np.diff(weather.times)) == {3600}
    assert weather.ghi.sum() == pytest.approx(minutes.ghi.sum() / 12, rel=0.003)
    hourly_means = minutes.ghi.rolling(12, min_periods=1).mean()
    truth = np.interp(weather.times + 1800, seconds(minutes) + 150, hourly_means)
    assert np.abs(weather.ghi - truth).mean() < 1.5


def test_dwds_zip_gives_the_site(tmp_path):
    with zipfile.ZipFile(tmp_path / "st.zip", "w") as archive:
        archive.writestr("produkt_zehn_min_sd.txt", files.dwd(sky(*TENS)))
        places = "id;height\n1;9;44;7;1950;1990;Alt\n1; 250.00; 45.0; 8.0;1990; ;Münster\n"
        archive.writestr("Metadaten_Geographie_05705.txt", places.encode("latin-1"))
    assert read_weather(tmp_path / "st.zip").site == Site("Münster", 45, 8, 250)


def test_cams_in_true_solar_time(read):
    frame = sky("2026-11-03 00:04:03", 96, "15min")  # the sun is 48 min 27 s ahead of UTC
    text = files.cams(
        frame.set_axis(solar_clock(frame.index).round("150s")), reference="True solar time (TST)"
    )
    assert np.abs(read(text).times - seconds(frame)).max() < 10


def test_mcclear_is_a_cloudless_sky(read):
    frame = sky(*QUARTERS)
    assert not read(files.cams(frame)).upper_bound
    weather = read(files.cams(frame, cloudless=True))
    assert weather.upper_bound
    assert np.allclose(weather.ghi, frame.ghi)


def test_pvwatts_json_names_its_zone(read):
    frame = sky("2025-12-31 23:30", 48)
    place = {"lat": 45, "lon": 8, "elev": 250, "tz": 1}
    outputs = {"dn": frame.dni.tolist(), "df": frame.dhi.tolist(), "poa": [777] * 48}
    weather = read(json.dumps({"inputs": {}, "station_info": place, "outputs": outputs}))
    assert np.array_equal(weather.times, seconds(frame))
    assert weather.ghi.sum() == pytest.approx(frame.ghi.sum(), rel=0.01)


def test_nsrdb_stamped_half_an_hour_late_is_corrected(read):
    frame = sky("2026-04-10 00:00")
    text = weather_files.nsrdb(frame.set_axis(frame.index + pd.Timedelta("30min")))
    weather = read(text)
    assert_holds(weather, frame)
    assert "moved 30 min earlier" in weather.warnings[0]
    assert np.array_equal(read(text, stamp="middle").times, seconds(frame) + 1800)


@pytest.mark.parametrize(("old", "new"), [("1.0,250", "1.0,250,Csb"), ("Torino", "Torino, Caselle")])
def test_an_epw_location_with_an_extra_cell(read, old, new):
    frame = sky(*HOURS)
    assert_holds(read(weather_files.epw(frame).replace(old, new, 1)), frame)


def test_midc_hours_end_at_their_number(read):
    frame = sky(*HOURS)
    header = (
        "DATE (MM/DD/YYYY),HOUR-MST,Avg Global PSP (therm-zen cor) [W/m^2],Avg Avg Wind Speed @ 10m [m/s]"
    )
    rows = (f"{t:%m/%d/%Y},{t.hour + 1},{r.ghi},{r.wind}" for t, r in files.rows(frame, -1, -7))
    weather = read(files.lines(header, rows), TURIN)
    assert np.array_equal(
        [weather.times, weather.ghi, weather.wind_m_s], [seconds(frame), frame.ghi, frame.wind]
    )


def test_weatherlinks_own_csv_names_its_units(read):
    frame = sky(*TENS)
    header = '"Date & Time","Temp - °F","Wind Speed - km/h","High Solar Rad - W/m^2","Solar Rad - W/m^2"'
    rows = (f'"{t:%m/%d/%y %I:%M %p}",54.5,{r.wind * 3.6},777,{r.ghi}' for t, r in files.rows(frame, 1, 1))
    weather = read(files.lines('"Roof"', header, rows), encoding="cp1252", **ROME)
    assert np.array_equal(weather.times, seconds(frame))
    assert np.allclose([weather.ghi, weather.wind_m_s, weather.air_c], [frame.ghi, frame.wind, [12.5] * 144])


def test_tmy3_has_its_air_temperature_however_it_is_headed(read, greensboro):
    frame, _ = pvlib.iotools.read_tmy3(weather_files.GREENSBORO_TMY3)
    assert np.array_equal(greensboro.air_c, frame.temp_air)
    lines = weather_files.GREENSBORO_TMY3.read_text().replace("Dry-bulb", "Dry Bulb").splitlines()[:50]
    assert np.array_equal(read(files.lines(lines)).air_c, frame.temp_air[:48])


def test_the_older_weather_underground_history_has_its_own_utc(read):
    frame = sky(*TENS)
    rows = (f"{t + files.HOUR},54.5,{r.wind * 3.6},{r.ghi},{t},\n<br>" for t, r in files.rows(frame))
    weather = read(
        files.lines("Time,TemperatureF,WindSpeedKMH,SolarRadiationWatts/m^2,DateUTC<br>", rows), TURIN
    )
    assert np.array_equal(weather.times, seconds(frame))
    assert np.allclose([weather.ghi, weather.wind_m_s, weather.air_c], [frame.ghi, frame.wind, [12.5] * 144])


def test_davis_columns_with_no_unit_are_left_out(read):
    weather = read(files.davis(sky(*TENS)), **ROME)
    assert (weather.wind_m_s, weather.air_c) == (None, None)
    assert "--unit wind=" in weather.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "PVWatts: Monthly PV Performance Data\nMonth,Solar Radiation (kWh/m^2/day)\n1,4.4\n",
            "its hourly results",
        ),
        (files.knmi(sky(*HOURS)).replace("  260,20260411", "  310,20260411"), "stations 260, 310"),
        (files.power(sky(*HOURS)).replace("Latitude  45.0   Longitude 8.0", "Regional"), "single point"),
        (files.power(sky(*HOURS), unit="furlongs"), "'furlongs', which is no unit"),
        (files.open_meteo(sky(*HOURS)).replace("latitude", "location_id,latitude"), "one at a time"),
        (files.cams(sky(*QUARTERS)).replace("0 year", "1 year"), "a row a year"),
        (files.surfrad(sky(*TENS)).replace(" 900 0\n", "\n", 1), "line 3 has 46 cells"),
        ("Latitude (decimal degrees):\t45\nyear\t\tmonth\t\tH(i_opt)_m\n2020\t\tJan\t\t99\n", "tilted"),
        ('{"error": true, "reason": "Latitude must be in range"}', "Latitude must be in range"),
    ],
    ids=range(9),
)
def test_what_would_be_misread_is_refused(read, text, message):
    with pytest.raises(SuntrackError, match=message):
        read(text, TURIN)
