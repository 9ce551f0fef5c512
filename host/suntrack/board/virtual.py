"""`--port virtual`: the whole firmware on fake hardware, inside this process."""

import math
import time
from pathlib import Path
from typing import Any

from suntrack.board.link import Link
from suntrack.secrets_file import network_files
from suntrack.settings_file import load_settings
from suntrack.sites import Site, find_site
from suntrack.userfiles import USUAL_SETTINGS
from suntrack.virtual.board import VirtualBoard
from suntrack.virtual.pc_network import join_pc
from suntrack.virtual.port import VirtualPort
from suntrack_firmware.settings import validate

_START_UP_S = 30


def virtual_settings(path: Path | None = None, site: Site | None = None) -> dict[str, Any]:
    """Those of the file, moved to the site. With neither, ./tracker.toml, or else Baghdad's defaults."""
    if path is None and site is None:
        path, site = (USUAL_SETTINGS, None) if USUAL_SETTINGS.exists() else (None, find_site("baghdad"))
    settings = load_settings(path) if path else {}
    if site:
        settings |= {f"site.{name}": value for name, value in site._asdict().items()}
    return validate(settings)


class VirtualConnection:
    """`warm` lets the board start and settle before anyone listens.

    One that runs at a finite `speed` is on the PC's network, with the passwords beside `settings_path`.
    """

    name = "a virtual board"

    def __init__(
        self,
        settings: dict[str, Any],
        start: float | None = None,
        speed: float = math.inf,
        warm: bool = False,
        settings_path: Path | None = None,
    ) -> None:
        real_time, online = start is None and speed == 1, settings.get("wifi.ssid") and math.isfinite(speed)
        secrets = network_files(settings, settings_path or USUAL_SETTINGS) if online else {}
        start = time.time() if start is None else start
        self.board = board = VirtualBoard(settings, int(start) - _START_UP_S * warm)
        if online:
            board.flash.files |= secrets
            join_pc(board.parts["network"].lan, real_time)
        if warm:
            board.run_for(_START_UP_S)
            board.read()
        self.link = Link(VirtualPort(board, speed), lambda: board.now)

    def close(self) -> None:
        self.board.close()

    def reopen(self) -> None:
        """It never leaves its port."""
