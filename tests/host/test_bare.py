"""`flash` on a board with no MicroPython. The drive is a folder, and the download's server is on loopback."""

import json
import os
import struct
import subprocess
import threading
from contextlib import nullcontext
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from suntrack.bare import images, writing
from suntrack.board import flashing, ports
from suntrack.board.repl import Identity
from suntrack.board.versions import usb_hang_warning
from suntrack.errors import SuntrackError

RP2040, RP2350, ABSOLUTE, ESP32_S3 = 0xE48BFF56, 0xE48BFF59, 0xE48BFF57, 0xC47E5767
RUNNING = {"version": "1", "state": "tracking", "mode": "live", "time": None, "fault": None}


def uf2(family=RP2040, text=b"MicroPython\0Raspberry Pi Pico with RP2040"):
    program = bytes(250) + text  # so that the words lie across two blocks
    return b"".join(
        struct.pack("<8I", 0x0A324655, 0x9E5D5157, 0x2000, 0x10000000 + 256 * n, 256, n, 2, family)
        + program[256 * n : 256 * n + 256].ljust(476, b"\0")
        + struct.pack("<I", 0x0AB16F30)
        for n in range(2)
    )


def esp_bin(chip_id=0, offset=0x1000):
    program = (b"\xe9\x01" + bytes(10) + struct.pack("<H", chip_id)).ljust(24, b"\0")
    program += struct.pack("<II", 0x3F400020, 64) + b"MicroPython".ljust(64)
    return (program.ljust(0x8000 - offset, b"\xff") + b"\xaa\x50").ljust(0x10000 - offset, b"\xff") + program


@pytest.fixture
def bench(cli, tmp_path, monkeypatch):
    """A Pico's drive, whose board gains a port once an image is on it. The firmware's own flash is noted."""
    near, far = os.openpty()
    bench = SimpleNamespace(drive=tmp_path / "RPI-RP2", port=os.ttyname(far), flashed=[], asked=[], others=[])
    bench.drive.mkdir()
    (bench.drive / "INFO_UF2.TXT").write_text(
        "UF2 Bootloader v3.0\nModel: Raspberry Pi RP2\nBoard-ID: RPI-RP2\n"
    )
    bench.mounted = [SimpleNamespace(mountpoint=str(bench.drive), fstype="vfat")]
    bench.copied = lambda: [path.read_bytes() for path in bench.drive.glob("*.uf2")]

    def listed():
        names = bench.others + [bench.port] * len(bench.copied())
        return [SimpleNamespace(device=n, vid=0x2E8A, pid=5, serial_number=n, location=n) for n in names]

    class Server(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            bench.asked.append(self.path)

        def log_message(self, *_):
            pass

    monkeypatch.setattr(psutil, "disk_partitions", lambda all: bench.mounted)
    monkeypatch.setattr(ports.list_ports, "comports", listed)
    monkeypatch.setattr(writing, "_BOOT_S", 0)
    monkeypatch.setattr(
        flashing, "flash_board", lambda _, port, *a, **k: bench.flashed.append(port) or RUNNING
    )
    cli("init", "--site", "basra")
    with HTTPServer(("127.0.0.1", 0), partial(Server, directory=tmp_path)) as server:
        monkeypatch.setenv("SUNTRACK_MICROPYTHON_URL", f"http://127.0.0.1:{server.server_port}")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield bench
        server.shutdown()
    os.close(near)
    os.close(far)


@pytest.fixture
def esptool(monkeypatch):
    """The arguments that it gets, with the file's contents in place of its name."""
    tool = SimpleNamespace(calls=[], status=0, says="")

    def run(command, **_):
        tool.calls.append([*command[1:-1], Path(command[-1]).read_bytes()])
        return SimpleNamespace(returncode=tool.status, stdout="Connecting...\n", stderr=tool.says)

    monkeypatch.setattr(subprocess, "run", run)
    monkeypatch.setattr(writing, "find_spec", lambda name: True)
    return tool


def test_a_waiting_pico_is_named_with_the_command_that_it_needs(bench):
    with pytest.raises(SuntrackError, match=r"RPI-RP2 is waiting.*flash --download --board pico`"):
        ports.find_port(None)
    assert not bench.asked and not bench.copied()


def test_a_file_goes_to_the_drive_and_the_firmware_to_the_port_that_appears(cli, bench):
    bench.others = ["/dev/a-board-that-was-there"]
    Path("mine.uf2").write_bytes(uf2())
    assert cli("flash", "--micropython", "mine.uf2").status == 0
    assert (bench.copied(), bench.flashed, bench.asked) == ([uf2()], [bench.port], [])


def test_a_download_is_the_boards_own_and_the_drive_may_be_named(cli, bench):
    (bench.drive / "INFO_UF2.TXT").write_text("UF2 Bootloader v1.0\nBoard-ID: RP2350\n")
    image = uf2(ABSOLUTE)[:512] + uf2(RP2350, b"MicroPython Raspberry Pi Pico 2 W with RP2350")
    Path("RPI_PICO2_W-20250911-v1.26.1.uf2").write_bytes(image)
    bench.mounted = []
    result = cli("flash", "--download", "--board", "Pico2-W", "--port", bench.drive, "--json")
    assert json.loads(result.out) == RUNNING
    assert (bench.copied(), bench.flashed) == ([image], [bench.port])


@pytest.mark.parametrize(
    ("image", "options", "message"),
    [
        (uf2(RP2350, b"MicroPython"), "", "would ignore an image for an RP2350"),
        (uf2(), "--board pico_w", "is for pico, and the board's type is pico_w"),
        (uf2(text=b"wipes the flash"), "", "not MicroPython"),
        (uf2(ESP32_S3), "", "an ESP32 takes the .bin"),
        (uf2()[:512], "", "cut short"),
        (uf2()[:-1], "", "cut short"),
        (esp_bin()[:-1], "", "cut short"),
        (esp_bin()[:0x9000], "", "cut short"),
        (esp_bin()[0xF000:], "", "not the .app-bin"),
        (esp_bin(13), "", "not an image for an ESP32"),
        (esp_bin(), "--board pico", "is for esp32"),
        (b"<html>", "", "not an image"),
        (b"", "", "not an image"),
        (uf2(), "--erase", "only for an ESP32"),
        (uf2(), "--download", "either"),
        (uf2(), "--board uno", "board.type must be one of"),
        (uf2(), "--port .", "hold BOOTSEL"),
        (uf2(), "--port virtual", "needs no MicroPython"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_wrong_image_touches_nothing(cli, bench, esptool, image, options, message):
    Path("image").write_bytes(image)
    assert message in cli("flash", "--micropython", "image", *options.split()).error
    assert not (bench.copied() or bench.flashed or bench.asked or esptool.calls)


def test_a_download_that_fails_says_where_to_get_the_file(cli, bench):
    assert "--board" in cli("flash", "--download").error
    assert "either --download" in cli("flash", "--erase").error
    assert "would ignore" in cli("flash", "--download", "--board", "pico2").error and not bench.asked
    error = cli("flash", "--download", "--board", "pico").error
    assert "404" in error and "micropython.org/download/RPI_PICO," in error
    Path("RPI_PICO-20250911-v1.26.1.uf2").write_text("<html>Log in to use this network")
    assert "not an image" in cli("flash", "--download", "--board", "pico").error
    assert not bench.copied()


@pytest.mark.parametrize(
    ("board", "chip", "chip_id", "offset"),
    [
        ("esp32", "esp32", 0, 0x1000),
        ("esp32_s2", "esp32s2", 2, 0x1000),
        ("esp32_c3", "esp32c3", 5, 0),
        ("esp32_s3", "esp32s3", 9, 0),
    ],
)
def test_esptool_gets_the_chip_and_its_offset_and_erases_only_when_told(
    cli, bench, esptool, board, chip, chip_id, offset
):
    """The offsets are those of each board's board.json in MicroPython."""
    image = esp_bin(chip_id, offset)
    Path(f"ESP32_GENERIC{board[5:].upper()}-20250911-v1.26.1.bin").write_bytes(image)
    cli("init", "--site", "basra", "--board", board, "--force")
    for options in ((), ("--erase",)):
        assert cli("flash", "--download", "--port", bench.port, *options).status == 0
    start = ["-m", "esptool", "--chip", chip, "--port", bench.port, "write-flash"]
    assert esptool.calls == [[*start, hex(offset), image], [*start, "--erase-all", hex(offset), image]]
    assert bench.flashed == [bench.port] * 2


def test_esptools_failure_or_absence_is_one_line(cli, bench, esptool, monkeypatch):
    Path("e.bin").write_bytes(esp_bin())
    command = "flash", "--micropython", "e.bin", "--port", bench.port
    esptool.status, esptool.says = 2, "A fatal error occurred: Failed to connect to ESP32\nSee the manual\n"
    assert "Failed to connect to ESP32\": hold the board's BOOT button" in cli(*command).error
    monkeypatch.setattr(writing, "find_spec", lambda name: None)
    assert ".[esp32]" in cli(*command).error and not bench.flashed


def test_a_real_image_is_known(pico_image):
    assert images.read_image(pico_image)[1:] == ("rp2040", True, "pico")


@pytest.mark.parametrize(
    ("version", "vendor", "warned"),
    [
        ((1, 23, 0), 0x2E8A, False),
        ((1, 24, 0), 0x2E8A, True),
        ((1, 26, 0), 0x303A, True),
        ((1, 26, 0), 0x10C4, False),
        ((1, 26, 1), 0x2E8A, False),
    ],
)
def test_only_a_release_that_hangs_on_its_own_usb_is_warned_of(monkeypatch, version, vendor, warned):
    port = SimpleNamespace(device="COM3", vid=vendor, pid=5, serial_number="1", location="1")
    monkeypatch.setattr(ports.list_ports, "comports", lambda: [port])
    assert bool(usb_hang_warning(version, "rp2" if vendor == 0x2E8A else "esp32", "COM3")) == warned


def test_flash_warns_of_it_before_it_installs(cli, monkeypatch):
    def install(*_, **__):
        raise SuntrackError("far enough")

    pico = SimpleNamespace(port="COM3", identity=Identity("micropython", (1, 25, 0), "rp2", "Pico", 6))
    pico.heap_bytes = lambda: 240_000
    monkeypatch.setattr(flashing, "open_repl", lambda _: nullcontext(pico))
    monkeypatch.setattr(flashing.bundle, "firmware_files", lambda _: {})
    monkeypatch.setattr(flashing, "install", install)
    cli("init", "--site", "basra")
    assert cli("flash", "--json").err.startswith("warning: MicroPython 1.25.0 hangs")
