"""MicroPython's images: which chip one is for, whether it is whole, and where to get one."""

import re
import struct
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from suntrack.errors import SuntrackError
from suntrack_firmware.settings.boards import identify

VERSION, _BUILT = "1.26.1", "20250911"
MAX_BYTES = 8 << 20
PAGE = "micropython.org/download"

_BUILDS = {
    "pico": "RPI_PICO", "pico_w": "RPI_PICO_W", "pico2": "RPI_PICO2", "pico2_w": "RPI_PICO2_W",
    "esp32": "ESP32_GENERIC", "esp32_c3": "ESP32_GENERIC_C3", "esp32_s2": "ESP32_GENERIC_S2",
    "esp32_s3": "ESP32_GENERIC_S3",
}  # fmt: skip
# Two magic numbers, flags, address, length, number, count and family; then the data, and a last magic number.
_UF2_BLOCK = struct.Struct("<8s6I476s4x")
_UF2_MAGIC = b"UF2\nWQ]\x9e"
_UF2_FAMILIES = {0xE48BFF56: "rp2040", 0xE48BFF59: "rp2350", 0xE48BFF5A: "rp2350"}
_ESP_MAGIC, _PARTITION_MAGIC = b"\xe9", b"\xaa\x50"
_ESP_CHIPS = {0: "esp32", 2: "esp32s2", 5: "esp32c3", 9: "esp32s3"}
ESP_OFFSETS = {"esp32": 0x1000, "esp32s2": 0x1000, "esp32c3": 0, "esp32s3": 0}  # of the bootloader
_PARTITIONS_AT, _PROGRAM_AT = 0x8000, 0x10000
_DOWNLOAD_S = 600


class Image(NamedTuple):
    data: bytes
    chip: str  # as esptool spells it, or rp2040 or rp2350
    is_micropython: bool
    board: str | None = None  # which Pico, if it says


def chip_of(board: str) -> str:
    if board.startswith("pico"):
        return "rp2350" if board.startswith("pico2") else "rp2040"
    return board.replace("_", "")


def read_image(path: Path) -> Image:
    if not path.is_file():
        raise SuntrackError(f"there is no file {path}")
    with path.open("rb") as file:
        return parse_image(file.read(MAX_BYTES + 1), str(path))


def parse_image(data: bytes, name: str) -> Image:
    if len(data) > MAX_BYTES:
        raise SuntrackError(f"{name} is not an image: it is over {MAX_BYTES >> 20} MB")
    if data.startswith(_UF2_MAGIC):
        return _parse_uf2(data, name)
    if data.startswith(_ESP_MAGIC):
        return _parse_bin(data, name)
    raise SuntrackError(f"{name} is not an image: neither a Pico's .uf2 nor an ESP32's .bin")


def _parse_uf2(data: bytes, name: str) -> Image:
    """An RP2350's may begin with a block of another family, which works around a fault of that chip."""
    blocks = list(_UF2_BLOCK.iter_unpack(data[: len(data) - len(data) % _UF2_BLOCK.size]))
    own = [block for block in blocks if block[0] == _UF2_MAGIC and block[6] in _UF2_FAMILIES]
    if len(data) % _UF2_BLOCK.size or (own and len(own) < own[0][5]):
        raise SuntrackError(f"{name} is cut short")
    if not own:
        raise SuntrackError(f"{name} is not an image for a Pico: an ESP32 takes the .bin")
    program = b"".join(block[7][: block[3]] for block in own)
    machine = re.search(rb"Raspberry Pi Pico[ 2W]* with RP2\d+", program)
    board = identify(machine[0].decode()) if machine else None
    return Image(data, _UF2_FAMILIES[own[0][6]], b"MicroPython" in program, board.name if board else None)


def _parse_bin(data: bytes, name: str) -> Image:
    chip = _ESP_CHIPS.get(int.from_bytes(data[12:14], "little"))
    if chip is None:
        raise SuntrackError(f"{name} is not an image for an ESP32, or its C3, S2 or S3")
    flash = bytes(ESP_OFFSETS[chip]) + data
    if not flash.startswith(_PARTITION_MAGIC, _PARTITIONS_AT):
        raise SuntrackError(
            f"{name} has no bootloader and partition table: it takes the .bin, not the .app-bin"
        )
    end = _PROGRAM_AT + 24  # past the header, each segment has its address and its length
    for _ in range(sum(flash[_PROGRAM_AT + 1 : _PROGRAM_AT + 2])):
        end += 8 + int.from_bytes(flash[end + 4 : end + 8], "little")
    if end > len(flash):
        raise SuntrackError(f"{name} is cut short")
    return Image(data, chip, b"MicroPython" in data)


def download_name(board: str) -> str:
    return f"{_BUILDS[board]}-{_BUILT}-v{VERSION}.{'uf2' if board.startswith('pico') else 'bin'}"


def page_for(board: str | None) -> str:
    return f"{PAGE}/{_BUILDS[board]}" if board else PAGE


def download_image(board: str) -> Image:
    import requests

    from suntrack.services.web import CONNECT_S, SILENCE_S, Service

    site = Service(
        "micropython.org", "https://micropython.org/resources/firmware", "SUNTRACK_MICROPYTHON_URL"
    )
    name, data, deadline = download_name(board), b"", monotonic() + _DOWNLOAD_S
    try:
        with requests.get(f"{site.base}/{name}", timeout=(CONNECT_S, SILENCE_S), stream=True) as reply:
            if reply.status_code != 200:
                raise SuntrackError(f"{site.name} refused {name} (HTTP {reply.status_code})")
            for chunk in reply.iter_content(1 << 16):
                data += chunk
                if len(data) > MAX_BYTES or monotonic() > deadline:
                    break
    except (OSError, ValueError):
        raise SuntrackError(f"could not download {name}, so this computer may be offline") from None
    return parse_image(data, "the download")
