"""From a settings file to a running tracker: install, restart, set the clock, and see it run."""

import math
import time
from typing import Any

from suntrack.board import bundle
from suntrack.board.connection import open_link
from suntrack.board.install import Installed, Say, Settings, install
from suntrack.board.link import Link
from suntrack.board.repl import open_repl
from suntrack.errors import SuntrackError

_LISTEN_S = 10
_PATIENCE_S = 60  # for an answer from a board that is booting, or through a busy PC
_SETTLE_S = 60
_CLOCK_WITHIN_S = 2
_CLOCK_TRIES = 3

_FAULT_ADVICE = {
    "clock_missing": "the clock chip does not answer. Check its wiring against the [clock] settings",
    "clock_stopped": "the clock is not running. Flash without --keep-clock, and check the chip's battery",
    "clock_invalid": "the clock holds an impossible date. Flash without --keep-clock, and check clock.chip",
    "hardware": "the board refused a pin or bus in the settings. `suntrack send events` says which",
}


def flash_board(
    settings: Settings,
    port: str | None,
    say: Say,
    *,
    set_clock: bool = True,
    keep_calibration: bool = True,
    warn: Say | None = None,
) -> dict[str, Any]:
    """Returns the running tracker's status. `say` is told of each step, and of warnings if `warn` is not."""
    warn = warn or say
    if port == "virtual":
        raise SuntrackError("the virtual board needs no flashing: run `suntrack monitor --port virtual`")
    bundle.firmware_files(settings)  # whatever can fail on the PC fails before the board is touched
    with open_repl(port) as repl:
        installed = install(repl, settings, say, set_clock=set_clock, keep_calibration=keep_calibration)
    with open_link(repl.port) as link:
        status = first_status(link)
        if status["state"] != "stopped":
            if set_clock and status["fault"] != "clock_missing":
                _set_clock(link, say, warn)
            _choose_mode(link, status["mode"], installed, warn)
        return _settled_status(link)


def problem_in(status: dict[str, Any]) -> str | None:
    """What keeps a flashed tracker from working, with the fix."""
    fault = status["fault"]
    return _FAULT_ADVICE.get(fault, f"it reports the fault {fault}") if fault else None


def first_status(link: Link) -> dict[str, Any]:
    """A tracker speaks first, once it has looked at its clock. What is sent while it boots can be lost."""
    link.listen(_LISTEN_S)
    return link.request("status", _PATIENCE_S)


def _set_clock(link: Link, say: Say, warn: Say) -> None:
    for _ in range(_CLOCK_TRIES):
        second = math.floor(time.time()) + 1
        time.sleep(max(0, second - time.time()))  # a chip starts its second when it is written
        link.request(f"time {second}", _PATIENCE_S)
        behind_s = time.time() - second  # at most, since it was written before the answer came
        if behind_s < _CLOCK_WITHIN_S:
            say("The clock is set to UTC.")
            return
    warn(
        f"the board answered slowly, so its clock may be up to {math.ceil(behind_s)} s behind. The sun moves "
        "1° in 240 s. To set it closer, run `suntrack send time now` when this PC is less busy"
    )


def _choose_mode(link: Link, mode: str, installed: Installed, warn: Say) -> None:
    """A flash ends a mode chosen at the console. An upgrade alone does not: a stowed panel stays stowed."""
    usual = installed.settings["tracking.mode"]
    if installed.new_firmware and not installed.new_mode and mode != usual:
        warn(
            f"the board stays in {mode} mode, as chosen at its console: "
            f"`suntrack send resume` returns it to {usual}"
        )
    else:
        link.request("resume", _PATIENCE_S)


def _settled_status(link: Link) -> dict[str, Any]:
    """The status once the first move is over. The tracker sends a pose when it is."""
    deadline = time.monotonic() + _SETTLE_S
    status = link.request("status", _PATIENCE_S)
    while (status["state"] == "starting" or status["moving"]) and time.monotonic() < deadline:
        received = link.receive()
        if received and received.record.get("type") == "pose" and received.record["seq"] > status["seq"]:
            status |= received.record
    return status
