"""Running the firmware's controller from one wake-up to the next, and what its poses collect."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from suntrack.simulator.light import Light, OnPanel, unit_vector
from suntrack.simulator.mean_year import MeanYear, Span
from suntrack.userfiles.dates import Integers
from suntrack.weather.sun import Floats
from suntrack_firmware.aiming.controller import Controller

_STOWED = ("wind", "stowed")
_COLUMNS = 7


class Timeline(NamedTuple):
    """The poses in turn. A move takes no time in it."""

    times: Integers
    until: Integers
    pan: Floats
    tilt: Floats
    surface_tilt: Floats
    surface_azimuth: Floats
    moved: NDArray[np.bool_]  # false for the pose that a stretch of weather finds the panel in
    stowed: NDArray[np.bool_]

    def collect(self, light: Light) -> OnPanel:
        """What the poses get of each of the light's samples."""
        # Each pose lasts for so many samples, which is quicker to find than each sample's pose.
        samples = np.diff(np.searchsorted(light.times, self.times[1:]), prepend=0, append=len(light.times))
        normal = unit_vector(self.surface_tilt, self.surface_azimuth)
        return light.on_panel(*(np.repeat(part, samples) for part in normal))

    def moves(self, year: MeanYear) -> int:
        return round(float(year.run_weight(self.times[self.moved]).sum()))

    def turns(self) -> tuple[Floats, Floats]:
        """How far the pan and the tilt turn to reach each pose."""
        pan, tilt = (abs(np.diff(angles, prepend=0)) * self.moved for angles in (self.pan, self.tilt))
        return pan, tilt


def run_controller(
    settings: Mapping[str, Any], spans: Sequence[Span], stows: Sequence[Span] = ()
) -> Timeline:
    """The poses during the spans, with wind during the stows. Both are in order."""
    controller = Controller(dict(settings))
    surface = controller.mount.surface
    rows = array("d")  # ten years have half a million poses, which as tuples would be ten times the size
    edges = np.ravel(stows)
    ends: list[tuple[int, int]] = []
    for start, end in spans:
        pose = was_stowed = None
        # From a second early, so that a move at the very start is seen as one.
        for piece_start, piece_end, windy in _split_by_wind(start - 1, end, edges):
            for now, state, pan, tilt in wake_ups(controller, piece_start, piece_end, windy):
                stowed = state in _STOWED
                if (pan, tilt) != pose or stowed != was_stowed:
                    moved = pose is not None and (pan, tilt) != pose
                    rows.extend((now, pan, tilt, *surface(pan, tilt), moved, stowed))
                    pose, was_stowed = (pan, tilt), stowed
        ends.append((len(rows) // _COLUMNS - 1, end))
    columns = np.frombuffer(rows).reshape(-1, _COLUMNS).T
    times = columns[0].astype(np.int64)
    until = np.roll(times, -1)
    np.put(until, *np.transpose(ends))
    pans, tilts, surface_tilt, surface_azimuth = columns[1:5]
    return Timeline(times, until, pans, tilts, surface_tilt, surface_azimuth, columns[5] > 0, columns[6] > 0)


def wake_ups(
    controller: Controller, now: int, end: int, windy: bool = False
) -> Iterator[tuple[int, str, float, float]]:
    """The controller's (time, state, pan, tilt) each time it asks to run."""
    while now < end:
        state, pan, tilt, wake = controller.step(now, windy)
        yield now, state, pan, tilt
        now = end if wake is None else wake


def _split_by_wind(start: int, end: int, edges: Integers) -> Iterator[tuple[int, int, bool]]:
    """`edges` are the moments at which wind begins and ends, in turn."""
    passed, last = np.searchsorted(edges, [start, end - 1], "right").tolist()
    for edge in (*edges[passed:last].tolist(), end):
        yield start, edge, passed % 2 == 1
        start, passed = edge, passed + 1
