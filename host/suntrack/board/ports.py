"""Finding a board's serial port, opening it, and finding it again after a reset."""

import errno
import os
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, Self

import serial
from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from suntrack.board.bootsel import find_drives
from suntrack.errors import SuntrackError
from suntrack.terminal import plain

if sys.platform == "win32":
    PORT_ERRORS: tuple[type[Exception], ...] = (OSError,)
else:
    import termios

    PORT_ERRORS = (OSError, termios.error)  # pyserial lets the second through when a port vanishes

BAUD = 115200
READ_TIMEOUT_S = 0.1
_WRITE_TIMEOUT_S = 5
_LOOK_AGAIN_S = 0.1
_EMULATOR_ON_WINDOWS = "socket://127.0.0.1:"
_DEVICE_ON_WINDOWS = "\\\\.\\"  # as in \\.\COM10
RASPBERRY_PI, _ESPRESSIF, _SILICON_LABS = 0x2E8A, 0x303A, 0x10C4

_VENDORS = {
    RASPBERRY_PI: "Raspberry Pi Pico",
    _ESPRESSIF: "ESP32",
    0xF055: "MicroPython board",
    0x239A: "Adafruit board",
    _SILICON_LABS: "CP210x bridge",
    0x1A86: "CH340 bridge",
    0x0403: "FTDI bridge",
    0x067B: "PL2303 bridge",
}
_DEBUG_PROBES = {(0x2E8A, 0x0004), (0x2E8A, 0x000C)}


def find_port(port: str | None) -> str:
    """The port that was given, or for None or `auto` the one USB port that looks like a board."""
    if port is not None and port != "auto":
        return port
    ports = sorted(_list_ports(), key=lambda info: info.device)
    boards = list(filter(_is_board, ports))
    if len(boards) == 1:
        return boards[0].device
    if not boards:
        for drive in find_drives():
            plain_one, with_radio = drive.boards
            raise SuntrackError(
                f"the Pico at {drive.folder.name or drive.folder} is waiting for MicroPython: "
                f"run `suntrack flash --download --board {plain_one}` ({with_radio} if it has Wi-Fi), "
                "or copy its .uf2 from micropython.org/download there"
            )
        others = ", ".join(info.device for info in ports if info.vid is not None)
        raise SuntrackError(
            "no board found: plug it in with a cable that carries data, not one that only charges. "
            "A new Pico, or one that shows as a drive (RPI-RP2, RP2350), needs MicroPython: hold BOOTSEL "
            "as you plug it in, and run `suntrack flash --download` to fetch it from micropython.org. "
            + (f"If it is on {others}, give that as --port. " if others else "")
            + "With no hardware, try `suntrack monitor --port virtual`"
        )
    if not (sys.stdin.isatty() and sys.stderr.isatty()):
        raise SuntrackError(f"several boards: choose with --port from {', '.join(map(_describe, boards))}")
    return _ask(boards)


def board_ports() -> list[str]:
    return [info.device for info in _list_ports() if _is_board(info)]


def has_own_usb(name: str) -> bool:
    """Whether the port is an ESP32's own, with no bridge chip between."""
    usb = PortIdentity.of(name).usb
    return usb is not None and usb[0] == _ESPRESSIF


def _is_board(info: ListPortInfo) -> bool:
    return info.vid in _VENDORS and (info.vid, info.pid) not in _DEBUG_PROBES


def _describe(info: ListPortInfo) -> str:
    number = f", serial number {info.serial_number}" if info.serial_number else ""
    return plain(f"{info.device} ({_VENDORS[info.vid or 0]}{number})")


def _ask(boards: Sequence[ListPortInfo]) -> str:
    choices = {str(number): info for number, info in enumerate(boards, 1)}
    for number, info in choices.items():
        print(f"  {number}  {_describe(info)}", file=sys.stderr)
    while True:
        print(f"Which board? [1-{len(boards)}] ", end="", file=sys.stderr, flush=True)
        if not (answer := sys.stdin.readline()):
            raise SuntrackError("no board chosen: give --port")
        if answer.strip() in choices:
            return choices[answer.strip()].device


def _list_ports() -> list[ListPortInfo]:
    # On Linux pyserial reads a port's USB numbers from files, and fails if it vanishes between two.
    with suppress(TypeError):
        return list(list_ports.comports())
    time.sleep(_LOOK_AGAIN_S)
    return list(list_ports.comports())


def open_port(name: str) -> serial.Serial:
    """Open it for this program alone, without resetting an ESP32: RTS is never on while DTR is off."""
    opener = serial.serial_for_url if name.startswith(_EMULATOR_ON_WINDOWS) else serial.Serial
    options: dict[str, Any] = {
        "timeout": READ_TIMEOUT_S,
        "write_timeout": _WRITE_TIMEOUT_S,
        "exclusive": True,
    }
    try:
        if _raises_lines_apart(name):
            return _open_with_lines_low(serial.Serial(None, BAUD, **options), name)
        return opener(name, BAUD, **options)
    except (ValueError, *PORT_ERRORS) as error:
        raise SuntrackError(_why_not(name, error)) from None


def _raises_lines_apart(name: str) -> bool:
    """Windows' driver for a CP210x does, at its first open. Other systems raise DTR and RTS together."""
    if sys.platform == "win32":
        usb = PortIdentity.of(name).usb
        return usb is not None and usb[0] == _SILICON_LABS
    return False


def _open_with_lines_low(port: serial.Serial, name: str) -> serial.Serial:
    port.port, port.dtr, port.rts = name, False, False
    port.open()
    port.dtr = True
    port.rts = True
    return port


def _why_not(name: str, error: Exception) -> str:
    code, text = getattr(error, "errno", None), str(error)
    # On Windows pyserial keeps only the words of the cause, and a busy port is a PermissionError.
    if code in (errno.EBUSY, errno.EAGAIN) or (code is None and "PermissionError" in text):
        return (
            f"{name} is busy: close Thonny, mpremote, a serial terminal or another suntrack that has it open"
        )
    if code in (errno.EACCES, errno.EPERM):
        return f"no permission to open {name}: {_permission_fix(name)}"
    if code in (errno.ENOENT, errno.ENODEV, errno.ENXIO) or "FileNotFoundError" in text:
        return f"there is no port {name}: plug the board in, or use --port auto to have it found"
    if code == errno.EISDIR or "configure port" in text:
        return f"{name} is not a serial port: give one like /dev/ttyACM0 or COM3, or --port auto"
    return f"cannot open {name} ({text}): unplug the board and plug it in again"


def _permission_fix(name: str) -> str:
    group = "dialout"
    with suppress(OSError, KeyError, NotImplementedError):
        owner = Path(name).group()
        group = group if owner in ("root", "tty") else owner
    return f"run `sudo usermod -aG {group} $USER`, then log out and in again"


def close_port(port: serial.Serial) -> None:
    """Close a port, also one that has vanished."""
    with suppress(*PORT_ERRORS):  # a pty has no such lines
        port.rts = False  # first, since RTS without DTR resets an ESP32
        port.dtr = False
    with suppress(*PORT_ERRORS):
        port.close()


class PortIdentity(NamedTuple):
    """Which board is on a port. Native USB vanishes on a reset, and may return under another name."""

    name: str
    usb: tuple[int | None, int | None, str | None] | None = None  # vendor, product and serial number
    location: str | None = None
    # Cheap bridges have no serial number, or all the same one: these sockets hold such a twin.
    twins: frozenset[str] = frozenset()

    @classmethod
    def of(cls, name: str) -> Self:
        """Call this while the board is there."""
        ports = [info for info in _list_ports() if info.vid is not None]
        wanted = {name.removeprefix(_DEVICE_ON_WINDOWS).casefold(), os.path.realpath(name).casefold()}
        own = next((info for info in ports if info.device.casefold() in wanted), None)
        if own is None:
            return cls(name)
        twins = (info for info in ports if info is not own and _usb(info) == _usb(own))
        return cls(name, _usb(own), own.location, frozenset(map(_socket, twins)))

    @property
    def serial_number(self) -> str:
        """Empty if the port has none."""
        return (self.usb and self.usb[2]) or ""

    def locate(self) -> str | None:
        """Its name now, or None while it is away."""
        if self.name.startswith(_EMULATOR_ON_WINDOWS):
            return self.name
        if self.usb is None:
            listed = any(info.device.casefold() == self.name.casefold() for info in _list_ports())
            return self.name if listed or Path(self.name).exists() else None
        found = [i for i in _list_ports() if _usb(i) == self.usb and _socket(i) not in self.twins]
        found.sort(key=lambda info: (info.location != self.location, info.device != self.name))
        return found[0].device if found else None

    def wait(self, timeout_s: float = 15) -> str:
        """Its name, once it is back and can be opened: a new port is forbidden or busy for a moment."""
        deadline = time.monotonic() + timeout_s
        while True:
            try:
                name = self.locate()
                if name is None:
                    raise SuntrackError(
                        f"{self.name} did not come back: unplug the board and plug it in again"
                    )
                close_port(open_port(name))
                return name
            except SuntrackError:
                if time.monotonic() > deadline:
                    raise
            time.sleep(_LOOK_AGAIN_S)


def _usb(info: ListPortInfo) -> tuple[int | None, int | None, str | None]:
    return info.vid, info.pid, info.serial_number


def _socket(info: ListPortInfo) -> str:
    return info.location or info.device
