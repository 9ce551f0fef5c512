"""Writing an image to a Pico's drive, or through esptool to an ESP32, and finding the board afterwards."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from suntrack.bare.images import (
    ESP_OFFSETS,
    VERSION,
    Image,
    chip_of,
    download_image,
    page_for,
    read_image,
)
from suntrack.board.bootsel import Drive, drive_at, find_drives
from suntrack.board.ports import PortIdentity, board_ports, close_port, find_port, open_port
from suntrack.errors import SuntrackError

_RETURN_S, _LOOK_AGAIN_S, _BOOT_S = 30, 0.2, 3  # the first start formats the flash
_ESPTOOL_S = 900


def put_micropython(
    file: Path | None, board: str | None, port: str | None, say: Callable[[str], None], *, erase: bool = False
) -> str:
    """From the file, or with None from micropython.org. Returns the port that the board then has."""
    if not (file or board):
        raise SuntrackError("--download needs to know the board: give --board, such as pico, pico_w or esp32")
    image = _checked(lambda: read_image(file), board) if file else None
    chip = image.chip if image else chip_of(board or "")
    port = None if port == "auto" else port
    # Whatever can be refused is, before the download.
    target = _esp32_port(port) if chip in ESP_OFFSETS else _pico_drive(port, chip, erase)
    if image is None:
        say(f"Downloading MicroPython {VERSION}.")
        image = _checked(lambda: download_image(board or ""), board)
    others = set(board_ports()) - {target}
    if isinstance(target, Drive):
        say(f"Copying MicroPython to {target.folder}.")
        _copy(image, target)
        return _wait_for_port(None if port and Path(port).is_dir() else port, others)
    say(f"{'Erasing the board and writing' if erase else 'Writing'} MicroPython on {target}.")
    _run_esptool(image, target, erase)
    return _wait_for_port(target, others)


def _checked(get: Callable[[], Image], board: str | None) -> Image:
    try:
        image = get()
        if not image.is_micropython:
            raise SuntrackError("that image is not MicroPython")
        if board and (image.chip != chip_of(board) or image.board not in (None, board)):
            raise SuntrackError(
                f"that image is for {image.board or image.chip}, and the board's type is {board}"
            )
    except SuntrackError as error:
        raise SuntrackError(
            f"{error}: get one from {page_for(board)}, and give it as --micropython"
        ) from None
    return image


def _pico_drive(port: str | None, chip: str, erase: bool) -> Drive:
    if erase:
        raise SuntrackError("--erase is only for an ESP32: a Pico needs none, so leave it out")
    drives = [drive_at(Path(port))] if port and Path(port).is_dir() else [*find_drives()]
    if len(drives) > 1:
        folders = ", ".join(str(drive.folder) for drive in drives if drive)
        raise SuntrackError(f"several Picos are waiting: choose with --port from {folders}")
    if not (drives and drives[0]):
        raise SuntrackError(
            "no Pico is waiting for MicroPython: unplug it, and hold BOOTSEL as you plug it in. "
            "If its drive (RPI-RP2 or RP2350) does not mount by itself, mount it and give that as --port"
        )
    if drives[0].chip != chip:
        raise SuntrackError(
            f"the board at {drives[0].folder} is a {' or '.join(drives[0].boards)}, which would ignore "
            f"an image for an {chip.upper()}: check board.type, --board and the image"
        )
    return drives[0]


def _copy(image: Image, drive: Drive) -> None:
    try:
        with (drive.folder / "micropython.uf2").open("wb") as file:
            file.write(image.data)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        time.sleep(1)
        if drive_at(drive.folder):  # if it has gone, the Pico has restarted at the last block, as it should
            raise SuntrackError(
                f"cannot write to {drive.folder} ({error.strerror}): copy the image there yourself"
            ) from None


def _esp32_port(port: str | None) -> str:
    if find_spec("esptool") is None:
        raise SuntrackError('an ESP32 needs esptool: in the project, run pip install ".[esp32]"')
    name = find_port(port)
    close_port(open_port(name))  # for its clearer reasons
    return name


def _run_esptool(image: Image, port: str, erase: bool) -> None:
    """As a program of its own: its licence is the GPL. It refuses a chip other than the one named."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "micropython.bin")
        file.write_bytes(image.data)
        command = [sys.executable, "-m", "esptool", "--chip", image.chip, "--port", port, "write-flash"]
        command += [*["--erase-all"] * erase, hex(ESP_OFFSETS[image.chip]), str(file)]
        try:
            done = subprocess.run(
                command, capture_output=True, text=True, errors="replace", timeout=_ESPTOOL_S
            )
        except subprocess.TimeoutExpired:
            raise SuntrackError("esptool did not finish: try another cable, and run this again") from None
    if done.returncode:
        lines = (done.stdout + done.stderr).strip().splitlines() or ["nothing"]
        reason = next((line for line in reversed(lines) if "error" in line.lower()), lines[-1]).strip()
        fix = "check board.type" if "Wrong chip" in reason else "hold the board's BOOT button as it starts"
        raise SuntrackError(f'esptool says "{reason[:200]}": {fix}, and run this again')


def _wait_for_port(expected: str | None, others: set[str]) -> str:
    """A board with USB of its own comes back as a new device. One that was there before is not ours."""
    time.sleep(_BOOT_S)
    deadline = time.monotonic() + _RETURN_S
    while time.monotonic() < deadline:
        name = expected and PortIdentity(expected).locate()
        if name := name or min(set(board_ports()) - others, default=None):
            return PortIdentity.of(name).wait()
        time.sleep(_LOOK_AGAIN_S)
    raise SuntrackError(
        "MicroPython is written, but the board has not come back: unplug it, plug it in again, "
        "and run `suntrack flash`"
    )
