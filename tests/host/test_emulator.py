"""The emulated Pico. Most of these need SUNTRACK_PICO_IMAGE, and take minutes."""

import csv
import sys
from contextlib import closing

import pytest

from suntrack.board.connection import open_link
from suntrack.emulator import image
from suntrack.emulator.local_port import SocketPort
from tests.support.emulated_pico import EmulatedPico
from tests.support.rig import unix
from tools import accuracy, on_pico
from tools.float32 import Float32


def test_offline_it_says_what_to_download(cli, monkeypatch):
    def offline(*_):
        raise OSError("Name or service not known")

    monkeypatch.delenv("SUNTRACK_PICO_IMAGE", raising=False)
    monkeypatch.setattr(image, "retrieve", offline)
    assert "micropython.org/download/RPI_PICO" in cli("emulate").error


def test_a_file_that_is_no_image_is_refused(cli, tmp_path):
    (tmp_path / "page.uf2").write_bytes(b"<html>".ljust(1024))
    assert "not an image" in cli("emulate", "--image", "page.uf2").error
    assert "no file" in cli("emulate", "--image", "other.uf2").error
    assert "2020 to 2099" in cli("emulate", "--time", "2001-01-01T00:00Z").error


def test_without_the_extra_it_says_how_to_install_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "suntrack.emulator.image", None)
    assert ".[emulator]" in cli("emulate").error


def test_the_socket_that_stands_in_for_a_pty_serves_one_program_after_another():
    from suntrack.board.ports import PortIdentity, open_port

    with closing(SocketPort()) as port:
        for word in (b"first", b"second"):
            assert PortIdentity.of(port.name).locate() == port.name
            with closing(open_port(port.name)) as client:
                client.write(word)
                assert b"".join(port.read(0.05) for _ in range(4)) == word
                port.write(word.upper())
                assert client.read(len(word)) == word.upper()


def simulated_pulses(cli, tmp_path, moment):
    """What `simulate --day` logs last before that moment."""
    assert cli("simulate", "tracker.toml", "--day", "2026-06-21", "--log", "simulated.csv").status == 0
    with (tmp_path / "simulated.csv").open(newline="", encoding="utf-8-sig") as file:
        row = [row for row in csv.DictReader(file) if row["time"] <= moment][-1]
    return pytest.approx((float(row["pan_us"]), float(row["tilt_us"])), abs=3)


@pytest.mark.soak
def test_a_new_user_from_emulate_to_check_with_the_simulators_pulses_in_both_modes(cli, pico_image, tmp_path):
    def pulses(servos):
        return servos["pan_us"], servos["tilt_us"]

    with closing(EmulatedPico(pico_image, tmp_path)) as pico:
        port = "--port", pico.port
        assert cli("init", "--lat", "33.31", "--lon", "44.36").status == 0
        flashed = cli("flash", *port, "--json").json
        assert (flashed["platform"], flashed["fault"]) == ("rp2", None)
        checks = {check["name"]: check for check in cli("doctor", *port, "--nudge", "--json").json["checks"]}
        # On a busy PC the emulated clock falls behind.
        assert {name for name, check in checks.items() if check["status"] != "ok"} <= {"clock"}
        assert checks["clock_chip"]["detail"] == "DS3231 at 0x68" and "Pico" in checks["board"]["detail"]
        assert cli("monitor", *port, "--log", "log.csv", "--count", "2").status == 0
        assert len((tmp_path / "log.csv").read_text(encoding="utf-8").splitlines()) == 3
        fetched = cli("history", *port, "--log", "log.csv")
        assert fetched.status == 0, fetched.err
        checked = cli("check", "log.csv")
        assert checked.status == 0, checked.out

        # Early in one of the day's poses, with the sun north of east: the panel tilts past flat.
        moment = "2026-06-21T04:03:40Z"
        for mode in ("live", "monthly"):
            assert cli("init", "--lat", "33.31", "--lon", "44.36", "--mode", mode, "--force").status == 0
            expected = simulated_pulses(cli, tmp_path, moment)
            if mode == "monthly":
                assert cli("flash", *port, "--keep-clock").status == 0
            assert cli("send", *port, "time", moment).status == 0
            with open_link(pico.port) as link:
                boot = link.request("status")["boot"]
            pico.servos = {}
            assert cli("send", *port, "reboot").status == 0
            assert pulses(pico.wait_for_servos(lambda servos, e=expected: pulses(servos) == e)) == expected
            with open_link(pico.port) as link:
                status = link.request("status", 300)
            assert (status["boot"], status["mode"]) == (boot + 1, mode)


HANG_ON_SET = b"""
import time
from suntrack_firmware.links.station import Station
def hang(*_):
    print("hanging")
    while True:
        time.sleep(1)
Station.use_settings = hang
"""


@pytest.mark.soak
def test_a_hang_ends_in_a_recorded_watchdog_reset_and_ctrl_c_does_not(pico_image):
    files = on_pico.firmware({"site.latitude": 33.31, "site.longitude": 44.36, "tracking.mode": "stow"})
    board = on_pico.Board(pico_image, unix("2026-06-21T09:00Z"), files | {"boot.py": HANG_ON_SET})
    board.wait_for(b'"moving":false')
    board.pico.send(b"set tracking.tolerance 2\r")
    board.wait_for(b"hanging")
    hung_at = board.pico.seconds
    board.wait_for(b'"boot":2,')
    assert 6 < board.pico.seconds - hung_at < 12  # the watchdog's 8 s began at the last feed
    assert [entry[1:] for entry in board.ask("events")["events"]] == [["boot", "power"], ["boot", "watchdog"]]
    board.idle(3)
    assert board.pico.pulse_us(15) == pytest.approx(1450, abs=1)

    board.pico.send(b"\x03")
    board.wait_for(b">>> ")
    board.pico.send(b"alive = 6 * 7\r")
    board.idle(30)
    assert board.pico.pulse_us(15) == 0
    assert board.run("print(alive)") == "42"
    board.soft_reset()
    assert board.run("import time; time.sleep(10); print('copied')") == "copied"


@pytest.mark.soak
def test_a_uart_can_be_opened_as_for_a_gps(pico_image):
    board = on_pico.Board(pico_image, 0, {})
    assert board.run("import machine; print(machine.UART(0, 9600).any())") == "0"


@pytest.mark.soak
def test_a_chip_that_is_missing_does_not_spoil_the_next_read_of_the_clock(pico_image):
    board = on_pico.Board(pico_image, unix("2026-06-21T09:00Z"), {})
    board.run("import machine; bus = machine.I2C(0, sda=4, scl=5)")
    with pytest.raises(RuntimeError, match="EIO"):
        board.run("bus.readfrom_mem(0x40, 0, 2)")
    assert board.run("print(bus.readfrom_mem(0x68, 2, 1)[0])") == "9"


@pytest.mark.soak
def test_the_float32_harness_predicts_the_emulated_pico(pico_image):
    cases = accuracy.random_cases(40, 3)
    on_board = on_pico.sun_positions(on_pico.Board(pico_image, 0, on_pico.sunmath()), cases)
    harness = Float32().load("sunmath")
    predicted = [harness.sun_position(*case) for case in cases]
    assert accuracy.separation(on_board, accuracy.reference(cases)).max() <= 0.002
    assert accuracy.separation(on_board, predicted).max() <= 0.0001
