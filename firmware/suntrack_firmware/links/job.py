"""A service whose work can fail, and is then tried again for ever. Its failure never stops the tracker."""

from .service import Service

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Any

    from .station import Station

    Steps = Generator[int, None, None]  # yields the milliseconds to wait

_DAY_MS = 86400000


class Trouble(Exception):
    """Its one argument names the cause."""


class Job(Service):
    """`condition` is "ok" or a cause. A `pose` record carries it, under the job's name."""

    NAME = ""
    FIRST_REST_MS, LONGEST_REST_MS = 2000, 120000

    def __init__(self, station: "Station") -> None:
        self.station, self.condition = station, "starting"
        self.run_ms = self.back_off_ms = 0
        self._steps: Steps | None = None
        self._wait_ms = 0
        self._warned: dict[str, int] = {}
        self._owes_news = False

    def work(self) -> "Steps":
        """Goes on until it raises. It clears `back_off_ms` once it has proved itself."""
        raise NotImplementedError

    def update(self, elapsed_ms: int) -> int:
        self.run_ms += elapsed_ms
        self._wait_ms -= elapsed_ms
        if self._wait_ms <= 0:
            try:
                self._steps = self._steps or self.work()
                self._wait_ms = next(self._steps)
            except Exception as error:
                self._steps = None
                self.back_off_ms = max(self.FIRST_REST_MS, min(2 * self.back_off_ms, self.LONGEST_REST_MS))
                self._wait_ms = self.back_off_ms
                if isinstance(error, Trouble):
                    self.warn(error.args[0])
                else:  # only its kind is told, since its words could hold a password
                    self.warn(
                        "no_memory" if isinstance(error, MemoryError) else "error", type(error).__name__
                    )
        return self._wait_ms

    def describe(self, fields: "dict[str, Any]") -> None:
        fields[self.NAME] = self.condition

    def stop(self) -> None:
        """The next `update` begins afresh."""
        steps, self._steps, self._wait_ms = self._steps, None, 0
        if steps:
            steps.close()

    def warn(self, cause: str, detail: str = "") -> None:
        """Each cause gets one event a day, so that a flapping link cannot crowd out the wind's."""
        self.condition = cause
        if self.run_ms >= self._warned.get(cause, 0):
            self._warned[cause], self._owes_news = self.run_ms + _DAY_MS, True
            self.station.note("warning", "%s: %s%s" % (self.NAME, cause, detail and " (%s)" % detail))

    def all_well(self) -> None:
        self.condition = "ok"
        if self._owes_news:
            self._owes_news = False
            self.station.note("recovered", self.NAME)
