"""What the tracker says and what it obeys, in the board's own time."""

import json

import pytest

from suntrack.board.bundle import firmware_modules
from suntrack_firmware.settings import SettingsError
from tests.support.rig import WIND_PIN, settings_for


def reply_to(board, broker, line):
    broker.replies.clear()
    broker.command(line)
    board.run(6)
    (reply,) = broker.replies
    return reply


def entities(broker):
    found = {topic: value for topic, value in broker.retained.items() if topic.startswith("homeassistant/")}
    return {topic.split("/")[3]: json.loads(value) for topic, value in found.items() if value}


def test_the_state_is_the_pose_even_if_each_write_takes_a_few_bytes(online):
    board, broker = online()
    broker.most_taken = 97
    pose = [record for record in board.run(65).records if record["type"] == "pose"][-1]
    assert broker.state.keys() == pose.keys()
    assert all(broker.state[key] == pose[key] for key in ("pan", "tilt", "state", "mode", "fault"))


def test_home_assistant_is_told_of_what_this_tracker_has(online):
    plain, broker = online(mqtt__control=False, mount__type="single_axis")
    plain.run(20)
    assert broker.client.topic is None
    assert entities(broker).keys() == {
        "state",
        "fault",
        "tilt",
        "surface_tilt",
        "surface_azimuth",
        "sun_elevation",
    }
    board, broker = online(wind__sensor="anemometer", meter__chip="ina226", gps__rx_pin=9)
    board.run(20)
    found = entities(broker)
    assert len(found) == len({entity["unique_id"] for entity in found.values()}) == 14
    assert {name for name, entity in found.items() if "state_topic" in entity} <= broker.state.keys()
    assert [found["energy_wh"][key] for key in ("device_class", "state_class")] == [
        "energy",
        "total_increasing",
    ]
    assert reply_to(board, broker, found["stow"]["payload_press"])["mode"] == "stow"
    assert board.run(10).angles == pytest.approx((0, 0), abs=0.1)


def test_commands_are_the_consoles(online):
    board, broker = online()
    board.run(20)
    for line in (
        "mode monthly",
        "MOVE 10 20\r\n",
        "jog tilt 0",
        "get pan",
        "get",
        "time 1 2 3",
        "nonsense",
        "resume",
    ):
        ours, consoles = reply_to(board, broker, "#7 " + line), board.ask(line.strip())
        assert (ours["ok"], ours["id"], ours.keys()) == (consoles["ok"], 7, consoles.keys()), line
    assert reply_to(board, broker, "time")["time"] == pytest.approx(board.now, abs=8)
    assert reply_to(board, broker, "events")["events"][-1][1:] == ["mode", "live"]


def test_nothing_changes_a_setting_or_the_clock(online):
    board, broker = online(mqtt__username="panel")
    before = board.run(20).ask("get")["settings"]
    offered = [line.split()[0].strip(":") for line in reply_to(board, broker, "help")["commands"]]
    assert offered == ["events", "get", "help", "jog", "mode", "move", "resume", "status", "stow", "time"]
    lines = ["set wind.stow_m_s 60", "SET\ttilt.max 5", "save", "time 2030-01-01T00:00Z", "reboot", "history"]
    for line in [*lines, "status\nset tilt.max 5", b"\xff\xfe", "\x03", " ", "#1", "stow" + " x" * 100]:
        assert reply_to(board, broker, line)["ok"] is False, line
    assert board.ask("get")["settings"] == before
    assert (board.status["time"], board.starts) == (pytest.approx(board.now, abs=2), 0)
    assert "hunter2" not in repr((reply_to(board, broker, "get"), board.records, broker.retained))


def test_nothing_overrides_the_wind_or_a_broken_sensor(online):
    board, broker = online(wind__sensor="switch")
    board.run(20).set_level(WIND_PIN, 0)
    board.run(10).set_level(WIND_PIN, 1)
    cleared = []
    board.runtime.modules["suntrack_firmware.app.tracker"].Tracker.clear_faults = lambda _: cleared.append(1)
    for line in ("resume", "mode manual", "move 10 45", "jog tilt 20", "mode live"):
        reply_to(board, broker, line)
        assert board.angles == pytest.approx((0, 0), abs=0.1)
    assert not cleared
    board.ask("resume")
    assert cleared


def test_a_retained_or_an_oversized_command_is_ignored(online):
    board, broker = online()
    board.run(20)
    broker.command("stow", retain=True)
    broker.command("stow" + " " * 20_000)
    assert reply_to(board, broker, "mode")["mode"] == "live"
    assert len(broker.dialled) == 1


def test_a_flood_is_limited_but_a_stow_gets_through(online):
    board, broker = online()
    writes = board.run(20).flash.writes
    for line in ["mode monthly", "mode live"] * 150 + ["stow"]:
        broker.command(line)
    assert board.run(30).status["state"] == "stowed"
    assert sum(reply["ok"] for reply in broker.replies) <= 20 + 2 + 1
    assert "too many" in broker.replies[-2]["error"]
    assert board.flash.writes - writes < 80


def test_a_tracker_with_no_network_settings_gets_none_of_this_code():
    def ours(**changes):
        words = "net", "gps", "nmea", "radio", "sockets", "secrets", "time_sources", "job"
        names = firmware_modules(settings_for(**changes))
        return {name.rpartition(".")[2] for name in names if any(word in name for word in words)}

    assert ours() == set()
    assert ours(gps__rx_pin=9) == {"gps", "gps_port", "nmea", "time_sources", "job"}
    assert not ours(wifi__ssid="home", ntp__host="time.example") & {"mqtt", "remote", "nmea"}
    assert not ours(wifi__ssid="home", mqtt__host="broker") & {"sntp", "remote", "time_sources"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"wifi__ssid": ""}, "mqtt.host: needs wifi.ssid"),
        ({"mqtt__host": "", "mqtt__control": True}, "mqtt.control: needs mqtt.host"),
        ({"board__type": "pico2"}, "wifi.ssid: .* no radio"),
        ({"wifi__ssid": "é" * 17}, "wifi.ssid: .* 32 bytes"),
        *(({"mqtt__id": name}, "mqtt.id") for name in ("", "a/b", "+", "dach süd", "x" * 33)),
        *(
            ({"mqtt__host": host}, "mqtt.host")
            for host in ("mqtt://a", "a:1883", "192.0.2", "192.0.2.256", "a..b")
        ),
        ({"gps__baud": 4800}, "needs gps.rx_pin"),
    ],
)
def test_settings_that_cannot_work_are_refused(changes, message):
    with pytest.raises(SettingsError, match=message):
        settings_for(**{"wifi__ssid": "home", "mqtt__host": "broker"} | changes)
