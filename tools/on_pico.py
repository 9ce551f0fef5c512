"""Drive an emulated Pico in this process, in its own time, for benchmarks and tests."""

import json
import struct
from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from typing import Any

from littlefs import LittleFS, UserContext

from suntrack.board import bundle
from suntrack.emulator.pico import Pico
from suntrack.virtual.clock_chips import DS3231
from suntrack_firmware.settings import validate
from tools.accuracy import Case

_PATIENCE_S = 120  # of the Pico's time
FILESYSTEM_BYTES, _FLASH_END = 352 * 4096, 2048 * 1024
_RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"


class Board:
    """Boots with these files. Without a `main.py` among them, it is at its prompt."""

    def __init__(self, image: Path, unix_time: int, files: dict[str, bytes]) -> None:
        self.pico = Pico(image, DS3231, unix_time)
        self.pico.mcu.flash[_FLASH_END - FILESYSTEM_BYTES : _FLASH_END] = bytes(
            filesystem(files).context.buffer
        )
        self._heard = b""

    def wait_for(self, ending: bytes) -> bytes:
        """All that it prints up to the ending."""
        deadline = self.pico.seconds + _PATIENCE_S
        while ending not in self._heard:
            if self.pico.seconds > deadline:
                raise TimeoutError(f"no {ending!r} in {self._heard[-500:]!r}")
            self.pico.run_briefly()
            self._heard += self.pico.read()
        before, _, self._heard = self._heard.partition(ending)
        return before

    def idle(self, seconds: float) -> None:
        end = self.pico.seconds + seconds
        while self.pico.seconds < end:
            self.pico.run_briefly()
        self._heard += self.pico.read()

    def start(self, code: str) -> None:
        """Begin running code, from a prompt."""
        self.pico.send(b"\r\x01")
        self.wait_for(_RAW_PROMPT)
        self.pico.send(code.encode() + b"\x04")
        self.wait_for(b"OK")

    def run(self, code: str) -> str:
        self.start(code)
        printed, error = self.wait_for(b"\x04"), self.wait_for(b"\x04>")
        if error:
            raise RuntimeError(error.decode())
        return printed.decode().strip()

    def soft_reset(self) -> None:
        """From the raw REPL, as mpremote does: the heap is emptied and `main.py` is not run."""
        self.pico.send(b"\x04")
        self.wait_for(_RAW_PROMPT)

    def ask(self, command: str) -> dict[str, Any]:
        """The running tracker's reply."""
        self.pico.send(f"\x15#1 {command}\r".encode())
        head = self.wait_for(b'"type":"reply",').rpartition(b"{")[2]
        reply: dict[str, Any] = json.loads(b"{" + head + self.wait_for(b"\r\n"))
        return reply


def firmware(given: dict[str, Any]) -> dict[str, bytes]:
    """The files that `flash` would leave."""
    settings = validate(given)
    stored = bundle.settings_files(settings, [], "Raspberry Pi Pico with RP2040")
    return bundle.firmware_files(settings) | stored | {"main.py": bundle.main_py()}


def sunmath() -> dict[str, bytes]:
    names = bundle.with_imports(["sunmath"])
    return {bundle.board_path(name) + ".mpy": bundle.compile_module(name) for name in names}


def filesystem(files: dict[str, bytes], flash: UserContext | None = None) -> LittleFS:
    """littlefs as MicroPython sets it up on a Pico. Copying through the emulated USB would take a minute."""
    made = LittleFS(
        flash,
        block_size=4096,
        block_count=FILESYSTEM_BYTES // 4096,
        prog_size=256,
        read_size=32,
        cache_size=1024,
        lookahead_size=32,
        block_cycles=100,
        disk_version=0x20000,
    )
    for path, data in files.items():
        made.makedirs(str(PurePosixPath("/", path).parent), exist_ok=True)
        with made.open(path, "wb") as file:
            file.write(data)
    return made


def sun_positions(board: Board, cases: Sequence[Case], module: str = "sunmath") -> list[tuple[float, float]]:
    """What an installed module's `sun_position` gives on the board, to the last bit."""
    printed = board.run(
        f"import binascii, struct, {module}\n"
        f"for case in {list(cases)}:\n"
        f" print(binascii.hexlify(struct.pack('<ff', *{module}.sun_position(*case))).decode())"
    )
    return list(struct.iter_unpack("<ff", bytes.fromhex(printed)))
