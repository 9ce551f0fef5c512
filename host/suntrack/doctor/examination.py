"""The checks, in the order in which a newcomer should put things right."""

from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

from suntrack.board.connection import open_link
from suntrack.board.flashing import first_status
from suntrack.board.leftovers import is_our_main
from suntrack.board.link import Link
from suntrack.board.ports import close_port, find_port, open_port
from suntrack.board.repl import open_repl
from suntrack.board.stream import Record
from suntrack.doctor.board import check_board, check_room, check_software
from suntrack.doctor.checks import Check, Patient, Settings
from suntrack.doctor.chips import check_chips
from suntrack.doctor.faults import check_faults
from suntrack.doctor.links import check_links
from suntrack.doctor.nudges import Ask, check_axes
from suntrack.doctor.own_settings import check_file
from suntrack.doctor.sensors import check_clock, check_wind
from suntrack.errors import SuntrackError
from suntrack.userfiles import USUAL_SETTINGS

_START_S = 30


class Examination:
    """Nothing is moved unless `consent` says so. `settings` end as the board's, or else the file's."""

    def __init__(self, path: Path | None, consent: Callable[[], bool], ask: Ask | None = None) -> None:
        self._path, self._consent, self._ask = path, consent, ask
        self.settings: Settings = {}

    def checks(self, port: str | None) -> Iterator[Check]:
        of_file, self.settings = check_file(self._path or USUAL_SETTINGS, self._path is not None)
        yield of_file
        try:
            if port != "virtual":
                yield from self._on_port(port)
            elif of_file.status != "fail":  # it is built from them
                yield from self._on_virtual()
        except SuntrackError as error:
            yield Check("connection", "fail", "the checks were cut short", str(error))

    def _on_virtual(self) -> Iterator[Check]:
        from suntrack.board.virtual import VirtualConnection, virtual_settings

        settings = self.settings or virtual_settings()
        if settings.get("wifi.ssid"):  # on the PC's network, which runs in real time
            connection = VirtualConnection(settings, speed=1, settings_path=self._path)
        else:
            connection = VirtualConnection(settings, warm=True)
        with closing(connection):
            yield Check("port", "ok", connection.name)
            if not connection.board.ms:
                first_status(connection.link)
            yield from self._of_tracker(connection.link, "virtual")

    def _on_port(self, port: str | None) -> Iterator[Check]:
        try:
            name = find_port(port)
            close_port(open_port(name))
        except SuntrackError as error:
            yield Check("port", "fail", "no board can be reached", str(error))
            return
        yield Check("port", "ok", f"{name} opens")
        with open_link(name) as link:
            if _runs_tracker(link):
                yield from self._of_tracker(link, name)
                return
        yield from self._at_prompt(name)

    def _at_prompt(self, port: str) -> Iterator[Check]:
        """Leaving the REPL restarts the board, and with it the tracker, if it has one."""
        try:
            with open_repl(port) as repl:
                board, installed = repl.identity, is_our_main(repl.hashes(["main.py"])["main.py"])
        except SuntrackError as error:
            yield Check("board", "fail", "it has no MicroPython that will do", str(error))
            return
        if not installed:
            yield check_board(board.machine, board.version, board.platform, repl.port, self.settings)
            yield Check("firmware", "fail", "suntrack is not on the board", "Run `suntrack flash`.")
            return
        advice = "Ctrl-C, Thonny and mpremote stop it. After them, press Ctrl-D or reset the board."
        yield Check("restart", "warning", "the tracker was not running, and has been started", advice)
        with open_link(repl.port) as link:
            first_status(link)
            yield from self._of_tracker(link, repl.port)

    def _of_tracker(self, link: Link, port: str) -> Iterator[Check]:
        patient, wanted = Patient(link, port), self.settings
        self.settings = patient.settings or wanted
        patient.wait_until(_has_started, _START_S)
        yield from check_software(patient, wanted)
        explained = []
        if patient.settings:
            chips = list(check_chips(patient))
            yield from chips
            failed = {check.name for check in chips if check.status == "fail"}
            explained = patient.faults("meter_", "reference_meter_") if chips[1:] else []
            if patient.tracking:
                yield check_clock(patient, chip_is_sound=not failed & {"i2c", "clock_chip"})
            yield check_wind(patient)
        if patient.tracking:
            yield from check_links(patient)
            yield from check_axes(patient, self._consent, self._ask)
            explained += patient.faults("clock_", "wind_", "pan_", "tilt_")
        yield from check_room(patient)
        yield from check_faults(patient, explained)


def _has_started(status: Record) -> bool:
    """A tracker watches its clock run before it has a time, even while it says that it is stowed."""
    return status["state"] != "starting" and (status["time"] is not None or bool(status["fault"]))


def _runs_tracker(link: Link) -> bool:
    """False if the board is silent or at its prompt."""
    try:
        link.request("status")
    except SuntrackError:
        if link.crashed or not link.trouble:
            raise
        return False
    return True
