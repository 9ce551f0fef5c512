import numpy as np
import pytest

from suntrack.errors import SuntrackError
from tests.support.weather_files import TURIN, own_csv, seconds, sky

FRAME = sky(periods=24)


def with_column(heading, value):
    return own_csv(FRAME.assign(wind=value), ("ghi", "wind")).replace("wind", heading)


@pytest.mark.parametrize(
    ("heading", "m_s"),
    [
        ("Wind Speed (km/hr)", 10),
        ("wind_speed_kph", 10),
        ("Wind [kilometres per hour]", 10),
        ("Wind speed (km h-1) (avg)", 10),
        ("Wind Speed (mi/h)", 16.093),
        ("wind (kn)", 18.52),
        ("Wind speed (ft/s)", 10.973),
        ("Wind speed (0.1 m/s)", 3.6),
        ("Wind speed (10 m)", 36),
    ],
)
def test_spellings_of_wind(read, heading, m_s):
    assert read(with_column(heading, 36), TURIN).wind_m_s == pytest.approx(m_s, abs=0.001)


@pytest.mark.parametrize(
    ("heading", "value"),
    [
        ("temp_air", 20),
        ("Temperature (Â°C)", 20),
        ("Temp - °F", 68),
        ("Air temp [K]", 293.15),
        ("temp_f", 68),
    ],
)
def test_spellings_of_temperature(read, heading, value):
    assert read(with_column(heading, value), TURIN).air_c == pytest.approx(20)


@pytest.mark.parametrize("heading", ["Temperature", "Temperature (Rankine)"])
def test_a_doubtful_temperature_is_left_out(read, heading):
    weather = read(with_column(heading, 45), TURIN)
    assert weather.air_c is None
    assert "--unit temperature=" in weather.warnings[0]


@pytest.mark.parametrize(
    ("unit", "w_m2"),
    [
        ("Watts/sq m", 1),
        ("W/mÂ²", 1),
        ("kW-hr/m^2", 1000),
        ("Ly", 11.622),
        ("Btu/ft2/h", 3.1546),
        ("mW/cm2", 10),
    ],
)
def test_spellings_of_light(read, unit, w_m2):
    weather = read(own_csv(FRAME / w_m2, ["ghi"]).replace("ghi", f"GHI ({unit})"), TURIN)
    assert weather.ghi == pytest.approx(FRAME.ghi.to_numpy(), rel=1e-4)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (with_column("Wind (Beaufort)", 3), {}, "'beaufort', which is no unit of wind"),
        (own_csv(FRAME).replace("ghi", "ghi (counts)"), {}, "'counts', which is no unit of ghi"),
        (own_csv(FRAME).replace("ghi", "Irradiance (tilted) [W/m2]"), {}, "does not look like GHI"),
        (
            own_csv(FRAME, ["ghi"]).replace("ghi", "POA"),
            {},
            "'POA'. If one holds all the light on level ground",
        ),
        (own_csv(FRAME), {"columns": {"ghi": "Pyr"}}, "no column 'Pyr'"),
        (own_csv(FRAME), {"columns": {"sun": "ghi"}}, "knows no 'sun'"),
        (own_csv(FRAME), {"units": {"ghi": "lux"}}, "'lux' is no unit of ghi"),
        (own_csv(FRAME), {"units": {"temperature": "F"}}, "no temperature column"),
    ],
    ids=range(8),
)
def test_nothing_unknown_is_given_a_default(read, text, options, message):
    with pytest.raises(SuntrackError, match=message):
        read(text, TURIN, **options)


def test_named_columns_outrank_those_that_look_right(read):
    frame = FRAME.assign(light=FRAME.ghi * 0.36, ghi=777, wind=36)
    text = own_csv(frame, ("ghi", "light", "wind")).replace("time,ghi,light,wind", "When,ghi,Pyr (mV),Anemo")
    columns = {"time": "when", "ghi": "Pyr", "wind": "Anemo"}
    weather = read(text, TURIN, columns=columns, units={"ghi": "J/cm²", "wind": "km/h"})
    assert np.allclose([weather.ghi, weather.wind_m_s], [FRAME.ghi, [10] * 24])


def test_unix_time_is_enough_and_a_compass_is_no_speed(read):
    rows = [f"{second},23:55:07,{ghi},SW" for second, ghi in zip(seconds(FRAME), FRAME.ghi, strict=True)]
    weather = read("\n".join(["UNIXTime,Time,Radiation,Wind", *rows[::-1]]), TURIN, stamp="middle")
    assert np.array_equal(weather.times, seconds(FRAME))
    assert weather.wind_m_s is None
