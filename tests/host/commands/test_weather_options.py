from typing import get_args

import numpy as np
import pytest

from suntrack.commands.weather_options import ClearSky, FileOptions, WeatherOptions, load_weather
from suntrack.errors import SuntrackError
from suntrack.sites import find_site
from suntrack.times import parse_step
from suntrack.weather.skies import CLEAR_SKIES
from tests.support.weather_files import TURIN, own_csv, seconds, sky

BAGHDAD = find_site("baghdad")


def chosen_weather(site, weather=None, tz=None, **options):
    file = FileOptions(**{name: options.pop(name) for name in FileOptions._fields if name in options})
    return load_weather(site, WeatherOptions(weather, **options), file, tz)


def test_the_default_is_a_clear_sky_every_five_minutes():
    weather = chosen_weather(BAGHDAD)
    assert (weather.upper_bound, weather.step_s, "Ineichen" in weather.source) == (True, 300, True)


def test_help_lists_every_sky():
    assert all(name in get_args(ClearSky)[1].help for name in CLEAR_SKIES)


def test_file_options_reach_the_reader_and_warnings_reach_stderr(tmp_path, capsys):
    frame = sky(periods=48)
    (tmp_path / "w.csv").write_text(own_csv(frame, shift="210min", spelling="%d/%m/%Y %H:%M"))
    options = {"tz": "+3", "stamp": "end", "date_order": "dmy", "step": "20min"}
    weather = chosen_weather(TURIN, str(tmp_path / "w.csv"), **options)
    assert np.array_equal(weather.times[1::3], seconds(frame))
    assert "warning: w.csv is not a whole year" in capsys.readouterr().err


def test_columns_and_units_reach_the_reader(tmp_path):
    (tmp_path / "w.csv").write_text(own_csv(sky() / 1000, ["ghi"]).replace("ghi", "Pyr 1"))
    weather = chosen_weather(TURIN, str(tmp_path / "w.csv"), column=["GHI = pyr 1"], unit=["ghi=kW/m2"])
    assert np.allclose(weather.ghi, sky().ghi)


@pytest.mark.parametrize("hours", ["7.5," * 12, "7,5 " * 12, "7,5;" * 11 + "7,5", str([7.5] * 12)])
def test_spellings_of_sunshine(hours):
    weather = chosen_weather(BAGHDAD, sunshine=hours, angstrom="Yazd", step="1h")
    plain = chosen_weather(BAGHDAD, sunshine=" ".join(["7.5"] * 12), angstrom="0.345,0.398", step="1h")
    assert np.array_equal(weather.ghi, plain.ghi)


def test_steps():
    steps = ["30s", "1min", "5 Minutes", "15m", "0.5h", "1h"]
    assert list(map(parse_step, steps)) == [30, 60, 300, 900, 1800, 3600]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weather": "w.csv", "clear_sky": "adnot"}, "give only one"),
        ({"angstrom": "0.2,0.5"}, "goes with --sunshine"),
        ({"download": True, "sunshine": "1"}, "--download and --sunshine each"),
        ({"weather": "w.csv", "column": ["Pyr1"]}, "like --column ghi=Pyr1"),
        ({"weather": "w.csv", "unit": ["ghi=W/m2", "GHI=J/cm2"]}, "once for each"),
        ({"unit": ["ghi=W/m2"]}, "--unit describes a file"),
        ({"stamp": "end"}, "give --weather"),
        ({"sunshine": "1,2,3"}, "needs 12 numbers, not 3"),
        ({"clear_sky": "blue"}, "use one of ineichen"),
        ({"step": "5"}, "with its unit"),
        ({"step": "5ms"}, "with its unit"),
        ({"step": "7min"}, "does not divide an hour"),
        ({"step": "1s"}, "the limit"),
    ],
)
def test_mistakes(options, message):
    with pytest.raises(SuntrackError, match=message):
        chosen_weather(BAGHDAD, **options)
