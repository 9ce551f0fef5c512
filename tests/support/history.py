"""Months of a board's history in a second: the firmware's own recorder, told of poses with no loop."""

from types import SimpleNamespace

from suntrack_firmware.aiming.controller import Controller
from suntrack_firmware.links.telemetry import pose_fields


class Recorder:
    """Writes to a virtual board's flash while that board is paused."""

    def __init__(self, board, settings, config=0):
        self.faults, self.config = [], config
        self._board, self._controller = board, Controller(settings)
        self.restart()

    def restart(self):
        load = self._board.runtime.load
        self.checkpoint = checkpoint = load("suntrack_firmware.store.checkpoint").Checkpoint()
        self._station = SimpleNamespace(checkpoint=checkpoint, seq=0, faults=lambda: self.faults)
        tracker = SimpleNamespace(controller=self._controller)
        self.service = load("suntrack_firmware.app.history").make_service(None, self._station, tracker)

    def pose(self, time, **more):
        fields = pose_fields(self._controller, time, *self._controller.step(time)[:3])
        self._station.seq += 1
        self.service.hear("pose", fields | {"moving": False, "config": self.config} | more)


def stored(board, kind):
    """The lines of the history's files, oldest first."""
    names = [name for name in board.flash.files if name.startswith("suntrack-history-" + kind)]
    names.sort(key=lambda name: int(name[len("suntrack-history-q") :]))
    return [line for name in names for line in board.flash.files[name].split(b"\n") if line]
