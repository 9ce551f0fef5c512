"""Real servers, with the firmware under the real micropython, or on the PC's sockets."""

import json
from contextlib import ExitStack, closing

import pytest
import trustme

from suntrack.board import bundle
from suntrack.board.connection import open_link
from suntrack.secrets_file import network_files
from suntrack.settings_file import load_settings
from tests.support.servers import PASSWORD, USERNAME, Broker, Chrony, House, until

SETTINGS = """
[site]
latitude = 33.31
longitude = 44.36
[pan]
speed = 180
[tilt]
speed = 180
[wifi]
ssid = "home"
[mqtt]
id = "roof"
control = true
"""


@pytest.fixture
def closed():
    with ExitStack() as stack:
        yield lambda thing: stack.enter_context(closing(thing))


def write_settings(folder, broker, tls, password=PASSWORD, host="localhost"):
    port = broker.tls_port if tls else broker.port
    more = f'host = "{host}"\nport = {port}\nusername = "{USERNAME}"\ntls = {json.dumps(tls)}\n'
    (folder / "tracker.toml").write_text(SETTINGS + more)
    secrets = f"[wifi]\npassword = 'anything'\n[mqtt]\npassword = '{password}'\n"
    (folder / "secrets.toml").write_text(secrets, encoding="utf-8")
    return folder / "tracker.toml"


def start(board, path, chip_is_set=True):
    settings = load_settings(path)
    if chip_is_set:
        (board.root.parent / "chip_offset").write_text("0")
    files = bundle.firmware_files(settings) | bundle.settings_files(settings, [], "unix")
    board.put(files | network_files(settings, path) | {"main.py": bundle.main_py()})


@pytest.mark.parametrize("source", ["gps", "chrony"])
def test_a_dead_chip_is_set(unix_board, tmp_path, closed, source):
    more = "[gps]\nrx_pin = 9"
    if source == "chrony":
        port = closed(Chrony(tmp_path).start()).port
        more = f'[wifi]\nssid = "home"\n[ntp]\nhost = "localhost"\nport = {port}'
    (tmp_path / "tracker.toml").write_text(SETTINGS.partition("[wifi]")[0] + more)
    start(unix_board, tmp_path / "tracker.toml", chip_is_set=False)
    with open_link(unix_board.port) as link:
        link.listen(30)
        until(lambda: link.request("status", 30)["time"], lambda: link.listen(1))
    assert abs(unix_board.chip_offset_s) < 2


@pytest.mark.parametrize(
    ("kind", "tls"),
    [("amqtt", True), ("mosquitto", False), pytest.param("mosquitto", True, marks=pytest.mark.soak)],
)
def test_state_stow_a_broker_restart_and_the_last_will(unix_board, tmp_path, closed, kind, tls):
    broker = closed(Broker(kind, tmp_path).start())
    house = closed(House(broker))
    house.command("mode monthly", retain=True)
    start(unix_board, write_settings(tmp_path, broker, tls))
    until(lambda: house.last("availability") == b"online")
    assert (house.state["mode"], house.state["fault"]) == ("live", None)

    house.command("#5 stow")
    until(lambda: house.on("reply") and house.state["state"] == "stowed" and not house.state["moving"])
    assert [(reply["id"], reply["mode"]) for reply in map(json.loads, house.on("reply"))] == [(5, "stow")]

    broker.close()
    house = closed(House(broker.start()))
    until(lambda: house.last("availability") == b"online")
    assert house.state["state"] == "stowed"
    assert any(topic.startswith("homeassistant/button/") for topic, _ in house.heard)

    (unix_board.root / "main.py").unlink()
    unix_board.reset()
    until(lambda: house.last("availability") == b"offline")


@pytest.mark.parametrize(
    ("kind", "wrong", "tls"),
    [
        ("amqtt", "authority", True),
        ("mosquitto", "password", False),
        ("mosquitto", "name", True),
        pytest.param("mosquitto", "password", True, marks=pytest.mark.soak),
        pytest.param("mosquitto", "authority", True, marks=pytest.mark.soak),
    ],
)
def test_a_wrong_password_or_certificate_is_named(unix_board, tmp_path, closed, kind, wrong, tls):
    broker = closed(Broker(kind, tmp_path).start())
    house = closed(House(broker))
    if wrong == "authority":
        trustme.CA().cert_pem.write_to_path(broker.ca_file)
    changes = {"password": {"password": "hunter2"}, "name": {"host": "127.0.0.1"}}.get(wrong, {})
    start(unix_board, write_settings(tmp_path, broker, tls, **changes))
    with open_link(unix_board.port) as link:
        link.listen(30)
        until(lambda: link.request("status", 30)["mqtt"] not in ("no_wifi", "starting"))
        status, events = link.request("status", 30), link.request("events", 30)
    assert status["mqtt"] == ("wrong_password" if wrong == "password" else "bad_certificate")
    assert (status["fault"], house.heard) == (None, [])
    assert "hunter2" not in repr(events)


def test_monitor_puts_the_virtual_board_on_the_pcs_network(cli, tmp_path, closed):
    (folder := tmp_path / "roof").mkdir()
    broker = closed(Broker("amqtt", folder).start())
    house = closed(House(broker))
    path = write_settings(folder, broker, tls=True)
    result = cli("monitor", path, "--port", "virtual", "--speed", 600, "--count", 6, "--log", "roof.csv")
    assert result.status == 0, result.err
    until(lambda: house.on("availability") == [b"online", b"offline"])
    assert house.state["mqtt"] == "ok"
    assert "tr0ub4dor" not in result.out + result.err + (tmp_path / "roof.csv").read_text()
