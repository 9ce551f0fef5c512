"""The monitor's loop. A pose is logged as it arrives, then checked and shown with its neighbours."""

import time
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from suntrack.board.connection import Connection
from suntrack.board.link import ANSWER_S, Disconnected, Received, Refused, settings_in
from suntrack.board.stream import Record
from suntrack.errors import SuntrackError
from suntrack.logs.checker import Checked, Checker
from suntrack.logs.columns import clean_word
from suntrack.logs.rows import Row
from suntrack.logs.writer import LogWriter

_SHOW_EVERY_S = 0.25
_MAX_BATCH = 500
_UNKNOWN = object()


class View(Protocol):
    def poses(self, poses: Sequence[Checked]) -> None:
        """Called a few times a second, also with none."""

    def notice(self, moment: float | None, text: str) -> None: ...


class Session:
    """`settings` are used only while the board has not told its own."""

    def __init__(
        self,
        connection: Connection,
        checker: Checker,
        log: LogWriter | None = None,
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        self.connection, self.checker, self.log = connection, checker, log
        self.poses = self.poses_off = 0
        self.trouble: str | None = None
        self.troubled_parts: dict[str, str] = {}  # what the last pose said of those that are not faults
        self._link = connection.link
        self._fallback = self.settings = settings
        self._connected = True
        self._unshown: list[Row] = []
        self._shown_at = 0.0
        # Settings are asked for at the start, and when a pose's `config` is not the one they came with.
        self._config: object = _UNKNOWN
        self._told_in_boot: object = None
        self._get_id: int | None = None
        self._status_id: int | None = None
        self._asked_at, self._asked_in = 0.0, self._epoch
        self._held: Received | None = None  # one pose at most waits for the settings
        self._use(settings)

    def run(self, view: View, count: int | None = None) -> None:
        """Until `count` poses have come, or Ctrl-C."""
        self._view, self._count = view, count
        try:
            self._get_id = self._ask("get")
            while not self._done:
                self._step()
                if len(self._unshown) >= _MAX_BATCH or time.monotonic() - self._shown_at > _SHOW_EVERY_S:
                    self._show()
        finally:
            self._release()
            self._show()

    @property
    def _done(self) -> bool:
        return self._count is not None and self.poses >= self._count

    def _step(self) -> None:
        if not self._connected:
            self._reconnect()
            return
        try:
            received = self._link.receive()
        except Disconnected:
            self._connected = False
            self.connection.close()  # at once, or the board comes back under another name
            self._report("the board has gone from its port: waiting for it")
            return
        if received:
            self._handle(received)
        elif self._link.trouble and not self._link.counts.received and not self._link.crashed:
            raise SuntrackError(self._link.trouble)
        if self._held and time.monotonic() - self._asked_at > ANSWER_S:
            self._release()
        self._report(self._link.trouble)

    def _reconnect(self) -> None:
        if received := self._link.receive(wait=False):
            self._handle(received)
            return
        try:
            self.connection.reopen()
        except SuntrackError as error:
            self.trouble = str(error)
            return
        self._connected, self.trouble = True, None
        self._notice(None, f"the board is back on {self.connection.name}")

    def _handle(self, received: Received) -> None:
        record = received.record
        if record.get("type") == "pose":
            self._pose(received)
        elif record.get("type") == "event":
            detail = f": {record['detail']}" if record.get("detail") else ""
            self._notice(received.host_time, f"{record.get('event')}{detail}")
        elif record.get("type") != "reply" or record.get("id") is None:
            return
        elif record["id"] == self._get_id:
            self._told(record)
        elif record["id"] == self._status_id and not self.poses and not self._held:
            self._first_pose(received)

    def _first_pose(self, status: Received) -> None:
        if status.record.get("state") not in (None, "starting"):  # a board that is starting soon sends one
            self._pose(status)

    def _pose(self, received: Received) -> None:
        self._release()
        record = received.record
        if self._told_in_boot == record["boot"]:
            self._config, self._told_in_boot = record.get("config"), None
        if record.get("config") == self._config:
            self._take(received)
            return
        self._config = _UNKNOWN
        self._use(self._fallback)
        awaited = self._get_id is not None and time.monotonic() - self._asked_at < ANSWER_S
        if not awaited or self._asked_in != self._epoch:
            self._get_id = self._ask("get")
        self._held = received

    def _told(self, reply: Record) -> None:
        self._get_id = None
        try:
            self._use(settings_in(reply))
        except Refused as error:
            self._notice(None, str(error))
        if self._held:
            self._config = self._held.record.get("config")
            self._release()
            return
        self._told_in_boot = reply["boot"]
        if not self.poses:
            self._status_id = self._ask("status")  # or the first pose could be a minute away

    @property
    def _epoch(self) -> tuple[int, int]:
        """It changes when a reply may have been lost."""
        return self._link.counts.resets, self._link.counts.missed

    def _ask(self, command: str) -> int | None:
        self._asked_at, self._asked_in = time.monotonic(), self._epoch
        if not self._connected or not self._link.ready:
            return None
        try:
            return self._link.ask(command)
        except SuntrackError:
            return None  # the next read meets the same trouble, and reports it

    def _use(self, settings: Mapping[str, Any] | None) -> None:
        if self._unshown and settings != self.settings:
            self._show()
        self.settings = settings
        self.checker.use(settings)
        if self.log:
            self.log.use_settings(settings)

    def _release(self) -> None:
        held, self._held = self._held, None
        if held:
            self._take(held)

    def _take(self, received: Received) -> None:
        if self._done:
            return
        if self.log:
            self.log.write(*received)
        self.poses += 1
        said = {name: received.record.get(name) for name in ("gps", "wifi", "ntp", "mqtt")}
        self.troubled_parts = {name: clean_word(it) for name, it in said.items() if it not in (None, "ok")}
        self._unshown.append(Row.of(*received))

    def _report(self, trouble: str | None) -> None:
        if trouble and trouble != self.trouble:
            self._notice(None, trouble)
        self.trouble = trouble

    def _notice(self, moment: float | None, text: str) -> None:
        if self._unshown:
            self._show()
        self._view.notice(moment or self._link.clock(), text)

    def _show(self) -> None:
        rows, self._unshown = self._unshown, []
        checked = self.checker.check(rows)
        self.poses_off += sum(bool(pose.problems) for pose in checked)
        self._view.poses(checked)
        self._shown_at = time.monotonic()
