import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from suntrack import settings_schema
from suntrack.errors import SuntrackError
from suntrack.settings_file import load_settings, site_of, update_settings
from suntrack.settings_template import render_settings
from suntrack.sites import Site
from suntrack_firmware.settings import SCHEMA

ROOT = Path(__file__).parents[2]
SITE = "[site]\nlatitude = 33.5\nlongitude = -44.25\n"
TILTS = list(range(10, 22))


@pytest.fixture
def saved(tmp_path):
    def call(text, encoding="utf-8"):
        (tmp_path / "tracker.toml").write_bytes(text.encode(encoding))
        return tmp_path / "tracker.toml"

    return call


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_case_coordinates_and_encodings(saved, encoding):
    text = '[Site]\r\nLATITUDE = "33°30\'N"\r\nlongitude = "44,25 w"\r\ntimezone = -3\r\n'
    settings = load_settings(saved(text + '[MOUNT]\r\nType = " Single-Axis"\r\nAxis-Tilt = 5\r\n', encoding))
    assert site_of(settings) == Site("", 33.5, -44.25, None, "-3")
    assert (settings["mount.type"], settings["mount.axis_tilt"]) == ("single_axis", 5)
    assert settings.keys() == SCHEMA.keys()


def test_a_name_in_a_guessed_code_page_gets_a_warning(saved, capsys):
    load_settings(saved(SITE + 'name = "بغداد"', "cp1256"))
    assert "save the file as UTF-8" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "[tracking]\ntolerence = 2",
            "line 5: there is no setting tracking.tolerence: did you mean tolerance?",
        ),
        ("[trackng]\nmode = 'live'", "line 5: there is no section [trackng]: did you mean [tracking]?"),
        ("[trackng]", "line 4: there is no section [trackng]"),
        ("[wind]\ndwell = 5", "did you mean dwell_s?"),
        ("[wind]\nzzz = 5", "[wind] takes sensor, pin"),
        ("mode = 'live'", "line 4: mode belongs under [tracking]"),
        ("[tracking]\nmode = 'montly'", 'did you mean "monthly"?'),
        ("[tracking]\ntolerance = 50", "line 5: tracking.tolerance must be a number from 0.1 to 15, not 50"),
        ("[tracking]\ntolerance = nan", "must be a number"),
        ("[tracking]\ntolerance = '2'", "without quotes"),
        ("[tracking]\ntolerance = 1,5", "line 5: `tolerance = 1,5` has a decimal comma"),
        ("[tracking]\ntolerance = 2°", "no unit"),
        ("[tracking]\nmode = live", "needs quotes"),
        ("[tracking]\nmode = “live”", "curly quotes"),
        ("[pan]\nreversed = True", "lower case"),
        ("[pan]\npin = 15", "line 5: pan.pin"),
        ("[monthly]\ntilt = [1, 2, 3]", "it has 3"),
        ("[monthly]\ntilt = [1, 2, 3", "line 5"),
        ("timezone = 'Mars/Base'", "line 4: unknown time zone"),
        ("Latitude = 3", "set twice"),
        ("latitude = 3", "line 4: `latitude = 3` repeats"),
        ("x = " + "[" * 5000, "not a settings file"),
        ("#" * 200_000, "the limit"),
    ],
    ids=lambda value: value[:30],
)
def test_mistakes_name_the_line_and_the_fix(saved, text, message):
    with pytest.raises(SuntrackError, match=r"tracker\.toml.*" + re.escape(message)):
        load_settings(saved(SITE + text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "site.latitude is required"),
        ("time,ghi\n2026-01-01,0", "put --weather before"),
        ("[site]\nlatitude = 33.3N", "needs quotes around such a coordinate"),
        ("[site]\nlatitude = '33.3E'", "line 2: latitude '33.3E' needs N or S"),
        ("format = 99\n[future]\nx = 1", "newer suntrack"),
    ],
)
def test_mistakes_about_the_site_and_format(saved, text, message):
    with pytest.raises(SuntrackError, match=message):
        load_settings(saved(text))


def test_a_missing_file_points_to_init(tmp_path):
    with pytest.raises(SuntrackError, match="suntrack init"):
        load_settings(tmp_path / "tracker.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_update_changes_the_value_and_no_other_byte(saved, encoding):
    text = f"# 33° north\n{SITE}\n[Monthly]  # mine\n  TILT   = {[5] * 12}  # by eye\n".replace("\n", "\r\n")
    path = saved(text, encoding)
    update_settings(path, {"monthly.tilt": TILTS})
    assert path.read_bytes() == text.replace(str([5] * 12), str(TILTS)).encode(encoding)


@pytest.mark.parametrize(
    "text",
    [
        SITE,
        SITE.rstrip(),
        "site.latitude = 1\nsite.longitude = 2\nmonthly.park = true\n",
        "site = {latitude = 1, longitude = 2}\nMonthly = {park = true}\n",
        "[monthly]\nsource = 'ali'\n" + SITE,
    ],
)
def test_an_update_adds_to_any_layout(saved, text):
    path, changes = saved(text), {"monthly.tilt": TILTS, "monthly.source": "daily", "site.name": "x"}
    before = load_settings(path)
    update_settings(path, changes)
    assert load_settings(path) == before | changes


def test_an_update_revives_the_commented_line_in_the_right_section(saved):
    text = render_settings({"site.latitude": 1, "site.longitude": 2})
    path = saved(text)
    update_settings(path, {"tilt.min_us": 600})
    pairs = zip(text.splitlines(), path.read_text("utf-8").splitlines(), strict=True)
    assert [new.split()[:4] for old, new in pairs if old != new] == [["min_us", "=", "600", "#"]]
    assert (load_settings(path)["tilt.min_us"], load_settings(path)["pan.min_us"]) == (600, 500)
    update_settings(path, {"tilt.min_us": None})
    assert load_settings(path)["tilt.min_us"] == 500


def test_a_bad_update_leaves_the_file_alone(saved):
    path = saved(SITE)
    with pytest.raises(SuntrackError, match="12 numbers"):
        update_settings(path, {"monthly.tilt": [1]})
    assert path.read_text() == SITE


def test_loading_needs_no_heavy_library(saved):
    code = "import sys, suntrack.settings_file as s; s.load_settings(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code, saved(SITE)], capture_output=True, text=True, check=True
    )
    assert not {"numpy", "pandas", "tomlkit"} & set(loaded.stdout.split())


@pytest.mark.parametrize("path", sorted((ROOT / "examples").iterdir()), ids=lambda path: path.name)
def test_examples_load(path):
    assert site_of(load_settings(path)).name


def test_the_manual_names_every_setting_with_its_default():
    documented, row = {}, r"(?m)^\| `([\w.]+)` \| (?:`([^`]*)`)?"
    for page in ("settings", "motors", "meter", "network", "power"):
        for part in re.split(r"\n#+ ", (ROOT / "docs" / f"{page}.md").read_text("utf-8")):
            sections = re.findall(r"\[(\w+)\]", part.partition("\n")[0])
            for table in re.findall(r"(?s)\| Key \| Default \|.*?(?:\n\n|$)", part):
                for key, default in re.findall(row, table):
                    names = [key] if "." in key else [f"{section}.{key}" for section in sections]
                    documented |= dict.fromkeys(names, default)
    assert documented.keys() | {"format"} == settings_schema.SCHEMA.keys()
    for key, default in documented.items():
        if default:
            assert tomllib.loads(f"x = {default}")["x"] == settings_schema.SCHEMA[key][0], key
