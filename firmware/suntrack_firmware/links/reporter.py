"""Tells the outside what has changed: events, `pose` records and the LED."""

from ..hardware import led
from .telemetry import PERIOD_S

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .station import Station

_PERIOD_MS = PERIOD_S * 1000


class Reporter:
    def __init__(self, station: "Station", light: led.Led) -> None:
        self._station, self._light = station, light
        self._due_in_ms = _PERIOD_MS
        self._seen: tuple[str, list[str], bool, bool] = ("starting", [], False, False)
        self._pattern: tuple[int, ...] = led.WORKING

    def update(self, elapsed_ms: int) -> int:
        """Returns the milliseconds until the LED next changes or, while it is dark, a record is due."""
        station = self._station
        tracker = station.tracker
        if tracker:
            seen = tracker.state, station.faults(), tracker.windy, tracker.settled
        else:
            seen = station.state, station.faults(), False, True
        self._due_in_ms -= elapsed_ms
        due = self._due_in_ms <= 0
        if due:
            self._due_in_ms = self._due_in_ms % _PERIOD_MS or _PERIOD_MS
            station.events.age(_PERIOD_MS)
        if seen != self._seen and seen[0] != "starting":  # by then the boot event can carry a time
            due = self._note_changes(*seen) or due
            self._seen = seen
        if due:
            station.send("pose", station.status())
        wait_ms = self._light.show(led.DARK if station.dark else self._pattern, elapsed_ms)
        return self._due_in_ms if station.dark else wait_ms

    def _note_changes(self, state: str, faults: list[str], windy: bool, settled: bool) -> bool:
        """Records what is new. Returns whether it is worth a pose record."""
        station = self._station
        old_state, old_faults, was_windy, was_settled = self._seen
        station.note_boot()
        for fault in old_faults:
            # One clock fault that turns into another has not cleared.
            if not any(fault == new or fault[:6] == new[:6] == "clock_" for new in faults):
                station.note("cleared", fault, fault == "brown_out")  # the restarts themselves store nothing
        for fault in faults:
            if fault not in old_faults:
                station.note("fault", fault + ": " + station.why if fault == "hardware" else fault)
        if windy != was_windy:
            station.note("wind", "stow" if windy else "calm")
        if windy and "wind_sensor" not in faults:
            self._pattern = led.WIND
        elif faults:
            self._pattern = led.CLOCK_FAULT if faults[0].startswith("clock") else led.OTHER_FAULT
        else:
            self._pattern = led.BY_COMMAND if state in ("manual", "stowed") else led.WORKING
        return state != old_state or faults != old_faults or (settled and not was_settled)
