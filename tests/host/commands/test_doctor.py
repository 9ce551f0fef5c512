"""`doctor` against virtual boards with planted mistakes, and against the real MicroPython."""

import json
import re
from contextlib import closing
from pathlib import Path
from socketserver import StreamRequestHandler, TCPServer
from threading import Thread
from types import SimpleNamespace

import pytest

from suntrack.board import ports, repl, virtual
from suntrack.board.link import Link
from suntrack.doctor.examination import Examination
from suntrack.settings_template import render_settings
from suntrack.virtual import accelerometers, clock_chips, meter_chips
from suntrack.virtual.models import MODELS
from suntrack.virtual.port import VirtualPort
from suntrack_firmware.store.settings_files import SETTINGS_FILES
from tests.support.motors import FEEDBACK, one_axis
from tests.support.rig import JUNE_MORNING, PAN_PIN, TILT_PIN, Rig, settings_for

SITE = {"latitude": 48.1374, "longitude": 11.5755, "site__name": "Oberdorf", "monthly.tilt": [40] * 12}
METER = {"meter.chip": "ina219"}
MPU6050 = {"inclinometer.chip": "mpu6050"}
WIFI = {"wifi.ssid": "Hausnetz"}
NTP = WIFI | {"ntp.host": "time.example"}
SWITCH = {"wind.sensor": "switch"}
GPS = {"gps.rx_pin": 1}


@pytest.fixture
def bench(cli, monkeypatch):
    """Writes the settings and builds a board from them, which `plant` may spoil before it starts."""
    boards = []

    def build(keys=None, plant=None, kind=None, seconds=30):
        keys = SITE | (keys or {})
        Path("tracker.toml").write_text(render_settings(settings_for(**keys)), "utf-8")
        boards.append(board := Rig(JUNE_MORNING, kind, **keys))
        if plant:
            plant(board)
        board.run(seconds)
        link = Link(VirtualPort(board, float("inf")), lambda: board.now)
        connection = SimpleNamespace(name="a rig", board=board, link=link, close=lambda: None)
        monkeypatch.setattr(virtual, "VirtualConnection", lambda *_, **__: connection)
        return board

    yield build
    for board in boards:
        board.close()


def examine(cli, *options, port="virtual"):
    result = cli("doctor", "--port", port, "--json", *options)
    checks = {check["name"]: check for check in json.loads(result.out)["checks"]}
    assert (result.status == 1) == any(check["status"] == "fail" for check in checks.values())
    assert all(check["advice"] for check in checks.values() if check["status"] != "ok")
    return checks


def unwell(checks):
    return {name: check["status"] for name, check in checks.items() if check["status"] != "ok"}


def setting(path, value):
    """Sets an attribute of the board, such as "chip.connected", or of a part: "motors.tilt.swapped"."""

    def plant(board):
        *holders, name = path.split(".")
        board = board.parts if holders and holders[0] in board.parts else board
        for step in holders:
            board = board[step] if isinstance(board, dict) else getattr(board, step)
        setattr(board, name, value)

    return plant


def fitted(chip):
    def plant(board):
        board.i2c_devices[0] = board.chip = clock_chips.CHIPS[chip](lambda: board.ms / 1000)
        board.chip.set_time(board.now)

    return plant


def stray_mpu6050(board):
    board.i2c_devices.append(accelerometers.MPU6050(0x68, lambda: (0, 0, 1)))


def other_inclinometer(board):
    board.i2c_devices[1] = accelerometers.LIS3DH(0x18, lambda: (0, 0, 1))


def other_meter(board):
    board.i2c_devices[1] = meter_chips.INA226(0x40, 0.1, lambda: (18, 0.1), lambda: board.ms / 1000)


def shorted_sda(board):
    board.chip.connected, board.levels[4] = False, 0


def closed_switch(board):
    board.levels[16] = 0


def damaged_settings(board):
    board.flash.files |= dict.fromkeys(SETTINGS_FILES, b"{")


def nearly_full(board):
    board.flash.files["photo.jpg"] = bytes(board.flash.free - 30_000)


@pytest.mark.parametrize("board", MODELS)
def test_each_board_works_unedited(cli, board):
    assert cli("init", "--site", "basra", "--board", board).status == 0
    checks = examine(cli, "--nudge")
    assert not unwell(checks) and MODELS[board].machine in checks["board"]["detail"]
    assert {"settings", "port", "firmware", "clock_chip", "clock", "pan", "tilt", "memory"} < checks.keys()
    assert cli("monitor", "--port", "virtual", "--speed", "1000", "--count", "1").status == 0


@pytest.mark.parametrize(
    ("board", "key", "pin"),
    [
        ("pico_w", "pan.pin", 25),
        ("pico", "tilt.pin", 40),
        ("esp32", "tilt.pin", 34),
        ("esp32_c3", "pan.pin", 12),
    ],
)
def test_an_impossible_pin_is_refused_by_its_key(cli, board, key, pin):
    Path("tracker.toml").write_text(
        f'site.latitude = 1\nsite.longitude = 2\nboard.type = "{board}"\n{key} = {pin}'
    )
    checks = examine(cli)
    assert unwell(checks) == {"settings": "fail"} and f"{key} pin {pin}" in checks["settings"]["advice"]


MISTAKES = {
    "SDA and SCL swapped": ({}, setting("i2c_pins", (5, 4)), "i2c", r"Swap.*SDA goes to GP4 \(pin 6\)"),
    "on an ESP32": ({"board.type": "esp32"}, setting("i2c_pins", (22, 21)), "i2c", "Swap.*to GPIO21"),
    "no wire to the clock": ({}, setting("chip.connected", False), "i2c", "VCC and GND.*clock.sda_pin"),
    "a DS1307 on 3.3 V": ({"clock.chip": "ds1307"}, setting("chip.connected", False), "i2c", "needs 5 V"),
    "SDA on ground": ({}, shorted_sda, "i2c", r"SDA wire at GP4 .* touches GND"),
    "a PCF8523 for a DS3231": ({}, fitted("pcf8523"), "clock_chip", 'clock.chip = "pcf8523"'),
    "a PCF8563 for a DS3231": ({}, fitted("pcf8563"), "clock_chip", 'clock.chip = "pcf8563"'),
    "a DS3231 for a PCF8523": ({"clock.chip": "pcf8523"}, fitted("ds3231"), "clock_chip", '= "ds3231"'),
    "a DS1307 for a PCF8563": ({"clock.chip": "pcf8563"}, fitted("ds1307"), "clock_chip", '= "ds1307"'),
    "an MPU6050 at 0x68": (MPU6050, setting("inclinometer.chip.address", 0x68), "clock_chip", "AD0 to 3V3"),
    "one that no setting names": ({}, stray_mpu6050, "clock_chip", "AD0 to 3V3"),
    "a flat cell": ({}, lambda board: board.chip.lose_power(), "clock", "cell"),
    "local time": ({}, lambda board: board.chip.set_time(board.now + 7200), "clock", "local time.*time now"),
    "a clock far behind": ({}, lambda board: board.chip.set_time(board.now - 4000), "clock", "^If this PC"),
    "no clock chip, and a reset": ({"clock.chip": "board"}, None, "clock", "every reset"),
    "another inclinometer": (MPU6050, other_inclinometer, "inclinometer", 'inclinometer.chip = "lis3dh"'),
    "a loose inclinometer": (MPU6050, setting("inclinometer.chip.connected", False), "inclinometer", "VCC"),
    "a meter's A0 bridged": (METER, setting("meter.tracked.address", 0x41), "meter", "address = 0x41"),
    "another meter": (METER, other_meter, "meter", 'meter.chip = "ina226"'),
    "a meter backward": (METER, setting("meter.tracked.source", lambda: (18, -0.5)), "meter", "VIN\\+"),
    "too large a shunt": (METER, setting("meter.tracked.shunt_ohm", 9), "meter", "meter.shunt_ohm"),
    "motor wires swapped": (
        one_axis("potentiometer"), setting("motors.tilt.swapped", True), "tilt", "Swap the motor's two wires",
    ),
    "a motor that cannot move": (
        one_axis("inclinometer"), setting("motors.tilt.jammed", True), "tilt", "GP10.*tilt.forward_pin",
    ),
    "a dead reed": (one_axis("pulses"), setting("motors.tilt.sensor_dead", True), "tilt", "feedback_pin"),
    "a stuck servo": (MPU6050, setting("inclinometer.stuck", {"tilt"}), "tilt", r"GP15 \(pin 20\)"),
    "a cut wind wire": (
        {"wind.sensor": "analog", "wind.pin": 27},
        setting("analog_wind.broken", lambda: True), "wind", "GP27",
    ),
    "a wrong password": (WIFI, setting("network.password", "other"), "wifi", "wifi.password in secrets"),
    "no such network": (NTP, setting("network.in_range", False), "wifi", "wifi.ssid.*2.4 GHz"),
    "no such time server": (NTP, setting("network.lan.resolve", lambda _: None), "ntp", "ntp.host"),
    "no broker": (WIFI | {"mqtt.host": "broker.example"}, None, "mqtt", "mqtt.host and mqtt.port"),
    "the GPS's RX for its TX": (GPS, setting("gps.connected", False), "gps", r"TX.* GP1 \(pin 2\)"),
    "the GPS's baud": (GPS, setting("gps.baud", 38400), "gps", "gps.baud"),
    "the longitude's sign": (GPS, setting("gps.longitude", -11.5755), "gps", "site.longitude"),
    "damaged settings": ({}, damaged_settings, "settings_damaged", "suntrack flash"),
}  # fmt: skip


@pytest.mark.parametrize(("keys", "plant", "name", "advice"), MISTAKES.values(), ids=MISTAKES)
def test_a_planted_mistake_is_the_first_failure_and_has_its_advice(cli, bench, keys, plant, name, advice):
    bench(keys, plant, seconds=150 if "meter.chip" in keys else 30)
    checks = examine(cli, "--nudge")
    assert next(name for name, check in checks.items() if check["status"] == "fail") == name
    assert re.search(advice, checks[name]["advice"])
    assert not re.search(r"48\.1|11\.5|Oberdorf|Hausnetz|\.example", json.dumps(checks))


DOUBTS = {
    "a DS1307 for a DS3231": ({}, fitted("ds1307"), "clock_chip", '= "ds1307"'),
    "a switch that opens": (SWITCH, closed_switch, "wind", "closed = true.*GP16"),
    "one that closes": (SWITCH | {"wind.normally_closed": True}, None, "wind", "closed = false"),
    "a motor and no wind sensor": (one_axis("timed"), None, "wind", "wind.sensor"),
    "a clock a little out": ({}, lambda board: board.chip.set_time(board.now + 200), "clock", "time now"),
    "MicroPython 1.25": ({}, setting("version", (1, 25, 0)), "board", "hangs"),
    "little memory": ({}, setting("free_memory", 9000), "memory", "boot.py"),
    "little flash": ({}, nearly_full, "flash", "Delete"),
    "GPS indoors": (GPS, setting("gps.has_fix", False), "gps", "open sky"),
    "an ESP32's sleep": ({"board.sleep": True, "wind.sensor": "anemometer"}, None, "sleep", "wind.sensor"),
}  # fmt: skip


@pytest.mark.parametrize(("keys", "plant", "name", "advice"), DOUBTS.values(), ids=DOUBTS)
def test_a_doubt_is_the_only_warning(cli, bench, keys, plant, name, advice):
    esp32_pins = {"pan.pin": 18, "tilt.pin": 19, "clock.sda_pin": 21, "clock.scl_pin": 22, "wind.pin": 27}
    bench(*((keys | esp32_pins, plant, "esp32") if name == "sleep" else (keys, plant)))
    checks = examine(cli)
    assert unwell(checks) == {name: "warning"} and re.search(advice, checks[name]["advice"])


@pytest.mark.parametrize(("chip", "feedback"), list(zip(clock_chips.CHIPS, FEEDBACK, strict=True)))
def test_a_sound_tracker_with_every_part_passes(cli, bench, chip, feedback):
    parts = {"clock.chip": chip, "wind.sensor": "anemometer", "meter.reference_address": 0x44}
    keys = one_axis(feedback, reversed=chip != "ds1307")
    bench(keys | METER | GPS | NTP | parts, seconds=5)
    checks = examine(cli, "--nudge")
    assert not unwell(checks) and {"gps", "wifi", "ntp", "meter", "reference_meter"} < checks.keys()


@pytest.mark.parametrize("feedback", ["potentiometer", "inclinometer"])
def test_a_nudge_finds_swapped_wires_before_the_tracker_has_moved(cli, bench, feedback):
    board = bench(one_axis(feedback) | {"tracking.mode": "stow"}, setting("motors.tilt.swapped", True))
    assert examine(cli)["tilt"]["status"] == "ok"
    assert examine(cli, "--nudge")["tilt"]["detail"] == "it ran backward"
    assert abs(board.parts["motors"]["tilt"].angle) < 2


@pytest.mark.parametrize(("swapped", "status"), [(False, "ok"), (True, "fail")])
def test_a_person_is_the_feedback_of_a_timed_motor(bench, swapped, status):
    board = bench(one_axis("timed"), seconds=200)
    motor, first_ways = board.parts["motors"]["tilt"], []
    motor.swapped, motor.position = swapped, 0.5
    board.output_watchers.append(lambda _: motor.power and first_ways.append(motor.power))

    def watcher(question):
        return "move?" in question or ("extend first" in question) == (first_ways[0] > 0)

    checks = {check.name: check for check in Examination(None, lambda: True, watcher).checks("virtual")}
    assert checks["tilt"].status == status and ("Swap" in checks["tilt"].advice) == swapped


@pytest.mark.parametrize("command", ["stow", "move 20 30", "mode monthly", "resume"])
def test_it_moves_only_with_consent_and_leaves_the_mode_and_the_pose(cli, bench, command):
    board = bench()
    board.ask(command)
    before, angles = board.run(20).status, board.angles
    board.pulses.clear()
    examine(cli)
    assert all(abs(angle - angles[1]) < 2 for _, angle in board.track(TILT_PIN))
    examine(cli, "--nudge")
    for pin, angle in zip((PAN_PIN, TILT_PIN), angles, strict=True):
        assert 7 < max(abs(seen - angle) for _, seen in board.track(pin)) < 13
    after = board.run(20).status
    assert [after[key] for key in ("mode", "state", "boot")] == [
        before[key] for key in ("mode", "state", "boot")
    ]
    assert board.angles == pytest.approx(angles, abs=3)


def test_wind_outranks_consent(cli, bench):
    board = bench(SWITCH, closed_switch)
    assert "not moved" in examine(cli, "--nudge")["tilt"]["detail"]
    assert {round(angle) for _, angle in board.track(TILT_PIN)} == {0}


def test_a_reset_in_a_nudge_blames_the_supply(cli, bench):
    board = bench({"tracking.mode": "stow"})
    board.on_pulse = lambda pin, width: (
        abs(width - 1450) > 50 and not board.starts and board.after(0, board.reset)
    )
    assert "supply of their own" in examine(cli, "--nudge")["pan"]["advice"]


def test_a_stopped_board_is_still_probed(cli, bench):
    bench({"pan.pin": 25}, setting("i2c_pins", (5, 4)), "pico_w")
    checks = examine(cli)
    assert unwell(checks) == {"board": "fail", "i2c": "fail", "hardware": "fail"}
    assert all("pan.pin: pin 25" in checks[name]["advice"] for name in ("board", "hardware"))


def test_a_board_in_safe_mode_is_still_probed(cli, bench):
    board = bench()
    for _ in range(60):
        board.sabotage(lambda: 1 / 0)
        if board.run(20).records[-1].get("state") == "safe":
            break
    checks = examine(cli, "--nudge")
    assert unwell(checks) == {"crash_loop": "fail", "recent_faults": "warning"}
    assert checks["clock_chip"]["detail"] == "DS3231 at 0x68" and board.status["state"] == "safe"


def test_a_fault_that_has_cleared_is_recent_for_a_week(cli, bench):
    board = bench({"tracking.mode": "stow"})
    for board.chip.connected in (False, True) * 2:
        board.run(30)
    check = examine(cli)["recent_faults"]
    assert (check["status"], check["detail"]) == ("warning", "over now: clock_missing (2 times)")
    board.reset(off_s=8 * 86400)
    board.run(8 * 86400 + 30)
    assert not unwell(examine(cli))


def test_an_edit_that_was_not_flashed_is_named_and_calibration_is_not(cli, bench):
    board = bench()
    for command in ("set pan.min_us 600", "save"):
        board.ask(command)
    Path("tracker.toml").write_text(render_settings(settings_for(**SITE, tilt__pin=13)), "utf-8")
    assert "They differ in tilt.pin. " in examine(cli)["board_settings"]["advice"]


@pytest.mark.parametrize(
    "words", ["i2c 0x68", "i2c 0 0 1", "i2c 0x68 0 65", "i2c a b c", "i2c 9 0 1", "wind", "x"]
)
def test_a_bad_probe_is_refused_and_stops_nothing(rig, words):
    board = rig().run(5)
    assert board.ask(f"probe {words}")["ok"] is False
    assert (board.status["state"], board.status["boot"]) == ("tracking", 1)


def test_the_probe_leaves_the_pins_of_an_unused_bus_alone(rig):
    board = rig(clock__chip="board", **one_axis("timed", forward_pin=4, reverse_pin=5)).run(1)
    assert "not in use" in board.ask("probe i2c")["error"]


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("tracker.toml", "[site]\nlatitude = 148.1374\nlongitude = 11.5755"),
        ("tracker.toml", "[site]\nlatitude = 48,1374 # pan.pin\nlongitude = 11.5755"),
        ("tracker.toml", "[site]\nlat = 48.1374"),
        ("tracker.toml", "[wifi]\nssid = Hausnetz"),
        ("tracker.toml", '[wifi]\npassword = "hunter22"'),
        ("tracker.toml", '[pan]\nssid = "Hausnetz"'),
        ("secrets.toml", "[wifi]\npassword = hunter22"),
        ("secrets.toml", '[wifi]\npassword = "hunter22"'),
    ],
)
def test_the_json_gives_nothing_away(cli, bench, tmp_path, file, text):
    bench(WIFI | {"mqtt.host": "broker.example", "mqtt.username": "anna", "site.timezone": "Europe/Berlin"})
    Path(file).write_text(text)
    result = cli("doctor", tmp_path / "tracker.toml", "--port", "virtual", "--json")
    private = rf"48[.,]1|11\.5|Oberdorf|Berlin|Hausnetz|hunter22|anna|\.example|{re.escape(tmp_path.name)}"
    assert json.loads(result.out)["checks"] and not re.search(private, result.out)


def test_the_virtual_board_meets_a_broker_on_this_pc(cli):
    """It answers as mosquitto does to a wrong password: CONNACK, not authorised."""

    class Broker(StreamRequestHandler):
        def handle(self):
            self.request.recv(500)
            self.wfile.write(b"\x20\x02\x00\x05")
            self.rfile.read()

    with TCPServer(("127.0.0.1", 0), Broker) as server:
        Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        broker = {"mqtt.host": "127.0.0.1", "mqtt.port": server.server_address[1], "mqtt.username": "anna"}
        settings = settings_for(**WIFI, **broker, tracking__mode="stow")
        Path("tracker.toml").write_text(render_settings(settings), "utf-8")
        Path("secrets.toml").write_text('wifi.password = "hunter22"\nmqtt.password = "hunter23"')
        checks = examine(cli)
        server.shutdown()
    assert unwell(checks) == {"mqtt": "fail"} and "mqtt.password" in checks["mqtt"]["advice"]


def test_with_no_board_the_settings_are_still_checked(cli, monkeypatch):
    monkeypatch.setattr(ports.list_ports, "comports", list)
    assert unwell(examine(cli, port="auto")) == {"settings": "warning", "port": "fail"}
    assert "roof.toml does not exist" in examine(cli, "roof.toml", port="auto")["settings"]["advice"]
    Path("tracker.toml").write_text("[site]\nlatitude = 148.1\nlongitude = 2")
    result = cli("doctor")
    assert "settings, port failed" in result.error and re.search("(?s)not 148.1.*carries data", result.out)


def test_real_micropython_bare_then_running_then_at_its_prompt(cli, unix_board, monkeypatch):
    monkeypatch.setattr(repl, "_RESET_S", 0.3)
    cli("init", "--site", "basra")
    checks = examine(cli, port=unix_board.port)
    assert unwell(checks) == {"firmware": "fail"} and "MicroPython 1." in checks["board"]["detail"]
    assert cli("flash", "--port", unix_board.port).status == 0
    running = examine(cli, port=unix_board.port)
    assert {"memory", "i2c"} < running.keys() and running["clock"]["status"] == "ok"
    with closing(ports.open_port(unix_board.port)) as line:
        line.write(b"\x03")
        line.timeout = 10
        assert line.read_until(b">>> ").endswith(b">>> ")
    checks = examine(cli, port=unix_board.port)
    assert (checks["restart"]["status"], checks["tracker"]["status"]) == ("warning", "ok")
