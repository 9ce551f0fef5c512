"""Keeps the loop looking at a drive's sensor, and puts commanded beside measured in the records."""

from ..links.service import NEVER_MS, Service

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..links.station import Station
    from .assembly import Kit
    from .tracker import Tracker

_WATCH_MS = 50


class Feedback(Service):
    def __init__(self, tracker: "Tracker") -> None:
        self._tracker = tracker

    def update(self, elapsed_ms: int) -> int:
        pan, tilt = self._tracker.motion.drives
        return _WATCH_MS if pan.watching or tilt.watching else NEVER_MS

    def describe(self, fields: "dict[str, Any]") -> None:
        motion, best = self._tracker.motion, []
        fields["measured"] = True
        for axis, drive, target in zip(motion.axes, motion.drives, motion.target or motion.position):
            best.append(drive.angle if drive.reading is None else drive.reading)
            fields[axis.name], fields[axis.name + "_commanded"] = round(best[-1], 3), round(target, 3)
            fields[axis.name + "_measured"] = drive.reading and round(drive.reading, 3)
            if axis.driven and drive.reading is None:
                fields["measured"] = False
        tilt, azimuth = self._tracker.controller.mount.surface(*best)
        fields["surface_tilt"], fields["surface_azimuth"] = round(tilt, 3), round(azimuth, 3)


def make_service(kit: "Kit", station: "Station", tracker: "Tracker") -> Service:
    return Feedback(tracker)
