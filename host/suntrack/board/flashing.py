"""From a settings file to a running tracker: install, restart, set the clock, and see it run."""

import time
from typing import Any

from suntrack.board import bundle
from suntrack.board.clock import set_to_now
from suntrack.board.connection import open_link
from suntrack.board.install import Installed, Say, Settings, install
from suntrack.board.link import PATIENCE_S, Link
from suntrack.board.memory import memory_warning
from suntrack.board.repl import open_repl
from suntrack.board.versions import usb_hang_warning
from suntrack.errors import SuntrackError

_LISTEN_S = 10
_BOOT_S = 180  # a chip needs a second or two, and an emulated one on a busy PC can need over a minute
_SETTLE_S = 60
_JOIN_S = 45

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
    network_files: dict[str, bytes] | None = None,
) -> dict[str, Any]:
    """Returns the running tracker's status. `say` is told of each step, and of warnings if `warn` is not."""
    warn = warn or say
    if port == "virtual":
        raise SuntrackError("the virtual board needs no flashing: run `suntrack monitor --port virtual`")
    bundle.firmware_files(settings)  # whatever can fail on the PC fails before the board is touched
    with open_repl(port) as repl:
        if warning := usb_hang_warning(repl.identity.version, repl.identity.platform, repl.port):
            warn(warning)
        if warning := memory_warning(settings, repl.heap_bytes()):
            warn(warning)
        installed = install(
            repl,
            settings,
            say,
            set_clock=set_clock,
            keep_calibration=keep_calibration,
            network_files=network_files,
        )
    say("Starting the tracker.")
    with open_link(repl.port) as link:
        status = first_status(link)
        if status["state"] != "stopped":
            if set_clock and status["fault"] != "clock_missing":
                set_to_now(link, warn)
                say("The clock is set to UTC.")
            _choose_mode(link, status["mode"], installed, warn)
        return _with_network(link, _settled_status(link), warn)


def problem_in(status: dict[str, Any]) -> str | None:
    """What keeps a flashed tracker from working, with the fix."""
    fault = status["fault"]
    return _FAULT_ADVICE.get(fault, f"it reports the fault {fault}") if fault else None


def first_status(link: Link) -> dict[str, Any]:
    """A tracker speaks first, once it has looked at its clock. What is sent while it boots can be lost."""
    link.listen(_LISTEN_S)
    return link.request("status", _BOOT_S)


def _choose_mode(link: Link, mode: str, installed: Installed, warn: Say) -> None:
    """A flash ends a mode chosen at the console. An upgrade alone does not: a stowed panel stays stowed."""
    usual = installed.settings["tracking.mode"]
    if installed.new_firmware and not installed.new_mode and mode != usual:
        warn(
            f"the board stays in {mode} mode, as chosen at its console: "
            f"`suntrack send resume` returns it to {usual}"
        )
    else:
        link.request("resume", PATIENCE_S)


def _settled_status(link: Link) -> dict[str, Any]:
    """The status once the first move is over. The tracker sends a pose when it is."""
    deadline = time.monotonic() + _SETTLE_S
    status = link.request("status", PATIENCE_S)
    while (status["state"] == "starting" or status["moving"]) and time.monotonic() < deadline:
        received = link.receive()
        if received and received.record.get("type") == "pose" and received.record["seq"] > status["seq"]:
            status |= received.record
    return status


def _with_network(link: Link, status: dict[str, Any], warn: Say) -> dict[str, Any]:
    """The status once each of the network's jobs has worked or failed. The tracker runs either way."""

    def unwell() -> dict[str, str]:
        jobs = ("wifi", "ntp", "mqtt") if status.get("wifi") == "ok" else ("wifi",)
        return {job: status[job] for job in jobs if status.get(job, "ok") != "ok"}

    deadline = time.monotonic() + _JOIN_S
    while {"starting", "no_wifi"} & set(unwell().values()) and time.monotonic() < deadline:
        link.listen(1)
        status = link.request("status", _JOIN_S)
    for job, condition in unwell().items():
        warn(f"{job} is not working ({condition}), and the board keeps trying: `suntrack doctor` has advice")
    return status
