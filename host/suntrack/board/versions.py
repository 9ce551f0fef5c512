"""What is known to be wrong with a release of MicroPython."""

from collections.abc import Sequence

from suntrack.board.ports import has_own_usb


def usb_hang_warning(version: Sequence[int], platform: str, port: str) -> str | None:
    if (1, 24, 0) <= tuple(version) <= (1, 26, 0) and (platform == "rp2" or has_own_usb(port)):
        return (
            f"MicroPython {'.'.join(map(str, version))} hangs, until the watchdog resets it, if the USB "
            "cable is pulled while a program has the port open. `suntrack flash --download` replaces it"
        )
    return None
