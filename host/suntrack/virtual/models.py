"""The boards that the fakes can be, from MicroPython's ports. Nothing here is the firmware's own table."""

from collections.abc import Container
from typing import NamedTuple


class Model(NamedTuple):
    platform: str
    machine: str  # as `os.uname()` gives it
    pins: Container[int]
    analog: Container[int]
    native_usb: bool
    input_only: Container[int] = ()
    led: int | None = None  # the pin behind Pin("LED"); a radio's is numbered past the chip's own


def _pico(name: str, chip: str, led: int) -> Model:
    return Model("rp2", f"Raspberry Pi {name} with {chip}", range(30), range(26, 30), True, led=led)


_S_PINS = {*range(22), *range(26, 49)}
MODELS = {
    "pico": _pico("Pico", "RP2040", 25),
    "pico_w": _pico("Pico W", "RP2040", 100),
    "pico2": _pico("Pico2", "RP2350", 25),
    "pico2_w": _pico("Pico 2 W", "RP2350", 100),
    "esp32": Model(
        "esp32",
        "Generic ESP32 module with ESP32",
        set(range(40)) - {24, 28, 29, 30, 31},
        {0, 2, 4, 12, 13, 14, 15, 25, 26, 27, *range(32, 40)},
        False,
        range(34, 40),
    ),
    "esp32_c3": Model("esp32", "ESP32C3 module with ESP32C3", {*range(14), 20, 21}, range(6), False),
    "esp32_s2": Model(
        "esp32", "Generic ESP32S2 module with ESP32S2", _S_PINS - {47, 48}, range(1, 21), True, {46}
    ),
    "esp32_s3": Model("esp32", "Generic ESP32S3 module with ESP32S3", _S_PINS, range(1, 21), True),
}
