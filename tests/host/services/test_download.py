import json
import os
import time
from contextlib import closing
from datetime import date
from email.utils import formatdate
from functools import cache
from types import SimpleNamespace

import pytest

from suntrack.errors import SuntrackError
from suntrack.services import download_weather, power, web
from suntrack.sites import Site
from tests.support.weather_files import pvgis_json, pvgis_sky
from tests.support.weather_services import FakeService, Reply, power_sky, power_year, refusal

TURIN = Site("../Turin?&", 45.0, 8.0)
SEA = refusal("Location over the sea. Please, select another location")


@cache
def good():
    return Reply(200, pvgis_json())


def changed(change):
    year = json.loads(good().body)
    change(year["outputs"]["tmy_hourly"])
    return Reply(200, json.dumps(year))


@pytest.fixture
def world(tmp_path, monkeypatch):
    """Both services, an empty cache, and the waits noted in place of being waited."""
    with closing(FakeService()) as pvgis, closing(FakeService()) as nasa:
        waits = []
        monkeypatch.setenv("SUNTRACK_PVGIS_URL", pvgis.url)
        monkeypatch.setenv("SUNTRACK_POWER_URL", nasa.url + "/")
        monkeypatch.setenv("SUNTRACK_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        for module in (web, power):
            monkeypatch.setattr(module, "sleep", waits.append)
        yield SimpleNamespace(pvgis=pvgis, nasa=nasa, waits=waits, kept=lambda: [*tmp_path.glob("cache/*")])


def failure(world):
    with pytest.raises(SuntrackError, match=r"--weather.*leave out --download") as error:
        download_weather(TURIN)
    assert world.kept() == []
    assert str(error.value).isprintable()
    return str(error.value)


def test_no_test_can_reach_a_live_service():
    for name in ("SUNTRACK_PVGIS_URL", "SUNTRACK_POWER_URL"):
        assert os.environ[name].startswith("http://127.0.0.1:")


def test_a_year_is_fetched_once_and_credited(world):
    world.pvgis.replies = [good()]
    for weather in (download_weather(TURIN), download_weather(TURIN)):
        assert weather.ghi.sum() == pytest.approx(pvgis_sky().ghi.sum(), rel=1e-4)
        assert (weather.credit, weather.upper_bound) == ("PVGIS © European Union", False)
    query = {"lat": "45.000", "lon": "8.000", "usehorizon": "1", "outputformat": "json"}
    assert (world.pvgis.asked, world.nasa.asked) == ([("/api/v5_3/tmy", query)], [])
    assert [path.name for path in world.kept()] == ["pvgis-5.3_45.000_8.000.json"]


def test_a_year_without_the_hills_is_kept_apart(world):
    world.pvgis.replies = [good()]
    for terrain in (True, False):
        download_weather(TURIN, terrain=terrain)
    assert [query["usehorizon"] for _, query in world.pvgis.asked] == ["1", "0"]


def test_negative_wind_is_calm(world):
    world.pvgis.replies = [changed(lambda rows: [row.update(WS10m=-0.4) for row in rows[100:200]])]
    wind = download_weather(TURIN).wind_m_s
    assert (wind[100:200].max(), wind.min(), wind.max()) == (0, 0, 6.5)


def test_a_busy_service_is_asked_again_when_it_says(world):
    in_half_a_minute = formatdate(time.time() + 30, usegmt=True)
    world.pvgis.replies = [
        Reply(429, "", [("Retry-After", "7")]),
        Reply(529, "<html>Site is overloaded", [("Retry-After", "soon")]),
        Reply(503, "", [("Retry-After", in_half_a_minute)]),
        good(),
    ]
    download_weather(TURIN)
    assert world.waits == [7, 2, pytest.approx(25, abs=5)]


@pytest.mark.parametrize(
    ("reply", "cause", "calls"),
    [
        (Reply(429), "busy (HTTP 429), 4 times", 4),
        (Reply(500), "busy (HTTP 500), 4 times", 4),
        (Reply(429, "", [("Retry-After", "3600")]), "a wait of 1 h", 1),
        (Reply(None), "cut short", 4),
        (Reply(200, '{"inputs": {"loc', missing_bytes=1000), "cut short", 4),
        (Reply(200, '{"inputs": {"loc'), "cut short", 4),
        (Reply(200, "<html><title>Request Rejected</title>"), "a web page", 1),
        (Reply(200, "[]"), "in place of data", 1),
        (Reply(200, '{"inputs": 3}'), "not a whole year", 1),
        (lambda _: changed(lambda rows: rows.__delitem__(slice(4000, None))), "not a whole year", 1),
        (refusal("lat: Incorrect value.\x1b[2J"), "lat: Incorrect value.", 1),
        (Reply(404, "<html>Not found"), "HTTP 404", 1),
    ],
)
def test_a_bad_reply_is_named_and_never_kept(world, reply, cause, calls):
    world.pvgis.replies = [reply]
    assert cause in failure(world)
    assert (len(world.pvgis.asked), world.nasa.asked) == (calls, [])


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [("MAX_BYTES", 1000, "too much"), ("REPLY_S", -1, "took over"), ("SILENCE_S", 0.01, "was silent")],
)
def test_a_reply_is_bounded(world, monkeypatch, limit, value, cause):
    monkeypatch.setattr(web, limit, value)
    world.pvgis.replies = [good()._replace(delay_s=0.5 * (limit == "SILENCE_S"))]
    assert cause in failure(world)


def test_offline_it_says_so_at_once(world):
    world.pvgis.close()
    assert "offline" in failure(world)
    assert world.waits == []


def test_a_damaged_cache_heals(world, capsys):
    world.pvgis.replies = [good()]
    download_weather(TURIN)
    (kept,) = world.kept()
    whole = kept.read_bytes()
    for damaged in (whole[:100_000], b"\xff\x00"):
        kept.write_bytes(damaged)
        assert len(download_weather(TURIN).times) == 8760
        assert kept.read_bytes() == whole
        assert "damaged" in capsys.readouterr().err


def test_a_cache_that_cannot_be_written_loses_nothing(world, tmp_path, capsys):
    (tmp_path / "cache").write_text("a file")
    world.pvgis.replies = [good()]
    assert len(download_weather(TURIN).times) == 8760
    assert "SUNTRACK_CACHE" in capsys.readouterr().err


def test_power_gives_each_month_from_its_most_usual_year(world):
    def year(query):
        number = int(query["start"][:4])
        shares = (0.5, 0.6, 0.8, 0.9, 1.0)  # 0.8 is nearest to their mean, with or without 0.5
        return power_year(number, lambda m: None if (number, m) == (2022, 3) else shares[(number + m) % 5])

    world.pvgis.replies, world.nasa.replies = [SEA], [Reply(429), year]
    for weather in (download_weather(TURIN), download_weather(TURIN)):
        assert weather.ghi == pytest.approx(0.8 * power_sky().ghi.to_numpy(), abs=0.1)
        assert (weather.times[0] % 3600, weather.wind_m_s[0]) == (1800, 3)
        assert all(part in weather.credit for part in ("NASA Langley", "v2.8.0", str(date.today())))
    assert (len(world.pvgis.asked), world.waits) == (1, [1, 0.5, 0.5, 0.5, 0.5])
    path, query = world.nasa.asked[-1]
    assert path == "/api/temporal/hourly/point"
    assert query == {
        "latitude": "45.000", "longitude": "8.000", "start": "20230101", "end": "20231231", "community": "re",
        "format": "json", "time-standard": "utc",
        "parameters": "ALLSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DNI,ALLSKY_SFC_SW_DIFF,T2M,WS10M",
    }  # fmt: skip


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (Reply(422, '{"messages": ["Please provide a correct latitude."]}'), "a correct latitude"),
        (Reply(200, "<!doctype html>"), "a web page"),
        (Reply(200, '{"properties": []}'), "no hours"),
        (Reply(200, '{"properties": {"parameter": {"ALLSKY_SFC_SW_DWN": {"2019010100": -999}}}}'), "January"),
    ],
)
def test_when_power_fails_too_both_causes_are_given(world, reply, cause):
    world.pvgis.replies = [refusal("Location out of the spatial coverage of the radiation database selected")]
    world.nasa.replies = [reply]
    message = failure(world)
    assert "spatial coverage" in message
    assert cause in message


def test_the_commands_fetch_only_when_asked_and_give_the_credit(world, cli, tmp_path):
    world.pvgis.replies, where = [good()], ("--site", "asti", "--step", "1h")
    assert (cli("schedule", *where).status, world.pvgis.asked) == (0, [])
    assert "PVGIS © European Union" in cli("simulate", *where, "--download").out
    (tmp_path / "horizon.csv").write_text("azimuth,elevation\n0,5\n90,10\n180,5\n270,0\n")
    assert "PVGIS © European Union" in cli("schedule", *where, "--download", "--horizon", "horizon.csv").out
    assert [query["usehorizon"] for _, query in world.pvgis.asked] == ["1", "0"]
