"""Running the firmware's controller from one wake-up to the next, and what its poses collect."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from suntrack.simulator.light import Light, OnPanel, unit_vector
from suntrack.simulator.mean_year import MeanYear, Span
from suntrack.times import DAY_S
from suntrack.userfiles.dates import Integers
from suntrack.weather.series import month_of
from suntrack.weather.sun import Floats
from suntrack_firmware.aiming.controller import Controller

_STOWED = ("wind", "stowed")
_A_DAY_LATER = np.array([DAY_S, 0, 0, 0, 0, 0])  # to add to a row of `_poses`
_ALIKE_DAYS = 8  # four runs a month: between them and any day, the sun's path moves by under 2°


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
        first, last = np.searchsorted(self.times, light.times[[0, -1]], "right") - 1
        normal = unit_vector(self.surface_tilt[first : last + 1], self.surface_azimuth[first : last + 1])
        # Each pose lasts for so many samples, which is quicker to find than each sample's pose.
        begins = np.searchsorted(light.times, self.times[first : last + 1])
        samples = np.diff(begins, append=len(light.times))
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
    controller, edges = Controller(dict(settings)), np.ravel(stows)
    # From a second early, so that a move at the very start is seen as one.
    return _joined([_poses(controller, start - 1, end, edges) for start, end in spans], spans)


def run_some_days(settings: Mapping[str, Any], spans: Sequence[Span]) -> Timeline:
    """As `run_controller` in calm weather, but one day's poses serve for a few days round it."""
    controller, calm = Controller(dict(settings)), np.zeros(0, np.int64)
    stretches = []
    for start, end in spans:
        (first, midnight), (last, _) = map(controller.sky.solar_day, (start - 1, end - 1))
        days = np.arange(last - first + 1)
        copies = []
        for month in np.split(days, np.flatnonzero(np.diff(month_of(first + days))) + 1):
            for alike in np.array_split(month, ceil(len(month) / _ALIKE_DAYS)):
                middle = int(alike[len(alike) // 2])
                poses = _poses(controller, midnight + middle * DAY_S, midnight + (middle + 1) * DAY_S, calm)
                copies += [poses + _A_DAY_LATER * (day - middle) for day in alike]
        poses = np.concatenate(copies)
        begun, ended = np.searchsorted(poses[:, 0], (start, end))
        poses[begun - 1, 0] = start - 1
        stretches.append(poses[begun - 1 : ended])
    return _joined(stretches, spans)


def _poses(controller: Controller, start: int, end: int, edges: Integers) -> Floats:
    """A row for each new pose: time, pan, tilt, stowed, surface tilt and surface azimuth."""
    surface, before = controller.mount.surface, None
    rows = array("d")  # ten years have half a million poses, which as tuples would be ten times the size
    for piece_start, piece_end, windy in _split_by_wind(start, end, edges):
        for now, state, pan, tilt in wake_ups(controller, piece_start, piece_end, windy):
            if (pose := (pan, tilt, state in _STOWED)) != before:
                rows.extend((now, *pose, *surface(pan, tilt)))
                before = pose
    return np.frombuffer(rows).reshape(-1, len(_A_DAY_LATER))


def _joined(stretches: list[Floats], spans: Sequence[Span]) -> Timeline:
    """From the poses of each span."""
    times, pan, tilt, stowed, surface_tilt, surface_azimuth = np.concatenate(stretches).T
    lasts = np.cumsum([len(poses) for poses in stretches]) - 1
    until = np.roll(times, -1).astype(np.int64)
    until[lasts] = [end for _, end in spans]
    moved = (pan != np.roll(pan, 1)) | (tilt != np.roll(tilt, 1))
    moved[(lasts + 1) % len(times)] = False
    return Timeline(
        times.astype(np.int64), until, pan, tilt, surface_tilt, surface_azimuth, moved, stowed > 0
    )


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
