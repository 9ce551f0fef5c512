"""Keeps a `pose` record of each quarter-hour and each solar day, with a tally of what happened in it."""

from ..links.service import Service
from ..store.journal import Journal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..links.station import Station
    from .tracker import Tracker

# An entry is a tally, the record's seq and boot, and these. Their order is stored: add only at the end.
FIELDS = (
    "time config mode state moving pan tilt wind_m_s panel_v panel_w energy_wh reference_wh "
    "measured pan_commanded tilt_commanded"
)
_QUARTER_S = 900
_POSES_IN_QUARTER, _POSES_OF_PATIENCE = 15, 3


class History(Service):
    """A tally is [stows, highest gust, faults, quarter-hours, pan at noon, tilt at noon].

    The day so far is kept in the checkpoint, as [solar day, its last record, its tally].
    """

    def __init__(self, station: "Station", tracker: "Tracker") -> None:
        self._station, self._tracker = station, tracker
        self._quarters, self._days = Journal("q"), Journal("d")
        self._day = station.checkpoint.kept.setdefault("history", [None, "", _tally()])
        self._tally, self._saved = _tally(), self._day[2][:3]
        self._quarter = self._poses = self._put_off = 0

    def hear(self, kind: str, fields: "dict[str, Any]") -> None:
        for tally in self._tally, self._day[2]:
            tally[0] += fields.get("event") == "wind" and fields["detail"] == "stow"
            if kind == "pose":
                if fields.get("gust_m_s") is not None:
                    tally[1] = max(tally[1] or 0, fields["gust_m_s"])
                for fault in self._station.faults():
                    if fault not in tally[2].split():
                        tally[2] = (tally[2] + " " + fault).strip()
        if kind == "pose":
            # Writing the flash holds off interrupts, so it waits a while for a move to end.
            self._put_off = self._put_off + 1 if fields["moving"] else 0
            if not 0 < self._put_off <= _POSES_OF_PATIENCE:
                self._keep(fields)

    def _keep(self, fields: "dict[str, Any]") -> None:
        station, today, now = self._station, self._day, fields["time"]
        record = _text([station.seq, station.checkpoint.boot] + [fields.get(name) for name in FIELDS.split()])
        self._poses += 1
        due = self._poses >= _POSES_IN_QUARTER
        if now is not None:
            day, midnight = self._tracker.controller.sky.solar_day(now)
            ended = today[0] not in (None, day)
            if ended:
                self._days.append(_text(today[2]) + "," + today[1])
                today[2] = _tally()
            today[:2] = day, record.rstrip(",")
            if now - midnight < 43200 or today[2][5] is None:
                today[2][4:] = fields["pan"], fields["tilt"]
            if ended:
                station.checkpoint.save()
            # A start writes nothing, so restarts in a loop cannot wear the flash.
            due, self._quarter = self._quarter not in (0, now // _QUARTER_S), now // _QUARTER_S
        if due:
            self._quarters.append(_text(self._tally) + "," + record.rstrip(","))
            self._tally, self._poses = _tally(), 0
            today[2][3] += 1
            if today[2][:3] != self._saved:
                self._saved = today[2][:3]
                station.checkpoint.save()


def make_service(kit: object, station: "Station", tracker: "Tracker") -> History:
    return History(station, tracker)


def _tally() -> "list[Any]":
    return [0, None, "", 0, None, None]


def _text(values: "list[Any]") -> str:
    return ",".join(["" if v is None or v is False else "1" if v is True else str(v) for v in values])
