"""The drive that a Pico shows while it waits for a program."""

import re
from pathlib import Path
from typing import NamedTuple

_CHIPS = {b"RPI-RP2": "rp2040", b"RP2350": "rp2350"}


class Drive(NamedTuple):
    folder: Path
    chip: str

    @property
    def boards(self) -> tuple[str, str]:
        """Its bootloader cannot tell which."""
        return ("pico", "pico_w") if self.chip == "rp2040" else ("pico2", "pico2_w")


def drive_at(folder: Path) -> Drive | None:
    try:
        with (folder / "INFO_UF2.TXT").open("rb") as file:
            named = re.search(rb"Board-ID: (RPI-RP2|RP2350)", file.read(512))
    except OSError:
        return None
    return Drive(folder, _CHIPS[named[1]]) if named else None


def find_drives() -> list[Drive]:
    """Only FAT drives are looked into, since a network's can hang. macOS may call them lifs."""
    import psutil

    mounted = [
        part for part in psutil.disk_partitions(all=True) if re.search("(?i)fat|dos|lifs", part.fstype)
    ]
    return [drive for part in mounted if (drive := drive_at(Path(part.mountpoint)))]
