"""The heap of a tracker with every option on, on the emulated Pico.

That board has no radio, so it is given stand-ins for `network`, `socket` and `ssl`: a broker that accepts
all and a time server that says nothing. They are loaded before the count begins. On a Pico W, mbedTLS takes
its buffers from the same heap, so the stand-in holds as many bytes; its smaller structures are not counted.
"""

import os
from collections.abc import Iterator
from pathlib import Path

from suntrack.board import bundle
from suntrack.board.memory import TLS_BYTES, needed_bytes
from suntrack_firmware.settings import validate
from suntrack_firmware.store.files import pack
from suntrack_firmware.store.secrets import AUTHORITY_FILE, SECRETS_FILE
from tools import on_pico
from tools.bench import Row, pico

TARGET_KB = 140
_NOON = 1782032400  # 21 June 2026, at the site
_SECTIONS: dict[str, dict[str, object]] = {
    "site": {"name": "Baghdad", "latitude": 33.31, "longitude": 44.36},
    "mount": {"type": "tilt_roll"},
    "tracking": {"max_air_mass": 10},
    "pan": {"drive": "motor", "forward_pin": 10, "reverse_pin": 11, "stroke_s": 30, "travel": 100}
    | {"feedback": "pulses", "feedback_pin": 6, "pulses_per_stroke": 900},
    "tilt": {"drive": "motor", "forward_pin": 14, "reverse_pin": 15, "stroke_s": 30}
    | {"feedback": "inclinometer", "link_base_mm": 500, "link_arm_mm": 300}
    | {"link_angle": 60, "retracted_mm": 350, "stroke_mm": 300},
    "servos": {"power_pin": 18},
    "inclinometer": {"chip": "adxl345"},
    "wind": {"sensor": "anemometer"},
    "meter": {"chip": "ina226", "reference_address": 0x41},
    "gps": {"rx_pin": 1},
    "wifi": {"ssid": "home"},
    "ntp": {"host": "192.0.2.1"},
    "mqtt": {"host": "192.0.2.1", "username": "panel", "tls": True, "control": True},
}
_STAND_INS = rf"""
import io, sys
class WLAN:
    def __init__(self, _): pass
    def active(self, *_): return True
    connect = disconnect = isconnected = active
class socket(io.IOBase):
    def __init__(self, *_): self.unread = None
    def ioctl(self, request, flags): return flags & 4
    def write(self, data):
        self.unread = b'\xd0\0' if data[-2:] == b'\xc0\0' else b'\x20\2\0\0' if len(data) > 1 else None
        return len(data)
    def read(self, _):
        data, self.unread = self.unread, None
        return data
    def recvfrom(self, _): raise OSError(11)
    def close(self, *_): pass
    connect = sendto = setblocking = close
class SSLContext:
    def __init__(self, _): pass
    def load_verify_locations(self, cadata): self.authority = cadata
    def wrap_socket(self, plain, **_):
        plain.tls = self, bytearray(16384), bytearray({TLS_BYTES} - 16384)
        return plain
def getaddrinfo(*address): return [(address,)]
STA_IF = AF_INET = SOCK_DGRAM = PROTOCOL_TLS_CLIENT = CERT_REQUIRED = 0
sys.modules['network'] = sys.modules['socket'] = sys.modules['ssl'] = sys.modules[__name__]
"""


def rows() -> Iterator[Row]:
    given = {f"{name}.{key}": value for name, section in _SECTIONS.items() for key, value in section.items()}
    settings = validate(given)
    files = bundle.firmware_files(settings) | {"no_radio.py": _STAND_INS.encode()}
    files |= bundle.settings_files(settings, [], "Raspberry Pi Pico W with RP2040")
    files |= {SECRETS_FILE: pack({"mqtt.password": "x" * 20}), AUTHORITY_FILE: bytes(1000)}
    board = on_pico.Board(Path(os.environ["SUNTRACK_PICO_IMAGE"]), _NOON, files)
    board.run("import no_radio")
    used_kb, fresh_kb = pico.heap_kb(board, lambda: board.ask("status")["mqtt"] == "ok")
    without_kb = used_kb - TLS_BYTES / 1000
    for what, kb in (("heap with every option on, Pico", without_kb), ("  and TLS's buffers", used_kb)):
        yield Row(what, f"{kb:.1f} kB", f"{fresh_kb:.0f} kB free before", f"< {TARGET_KB} kB", kb < TARGET_KB)
    guess_kb = needed_bytes(settings) / 1000
    yield Row(
        "  what flash expects", f"{guess_kb:.0f} kB", f"{used_kb:.0f} kB", "no less", guess_kb >= used_kb
    )
