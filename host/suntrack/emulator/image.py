"""The MicroPython image that the emulator boots."""

import http.client
from pathlib import Path

from rp2040py.utils.firmware_retrieve import MICROPYTHON, retrieve

from suntrack.bare.images import VERSION, read_image
from suntrack.errors import SuntrackError

_ADVICE = (
    f"download the Pico's .uf2 (v{VERSION}; not the Pico W's or Pico 2's) from "
    "micropython.org/download/RPI_PICO and give it as --image"
)


def find_image(given: Path | None) -> Path:
    """The given file, or else one that rp2040py downloads once and keeps."""
    path = given or _download()
    try:
        if read_image(path).chip != "rp2040":
            raise SuntrackError(f"{path} is not an image for an RP2040")
    except SuntrackError as error:
        raise SuntrackError(f"{error}: {_ADVICE}") from None
    return path


def _download() -> Path:
    try:
        path = retrieve(MICROPYTHON, VERSION, "pico")
    except (OSError, http.client.HTTPException):
        path = None
    if path is None:
        raise SuntrackError(f"could not fetch a MicroPython image: {_ADVICE}")
    return path
