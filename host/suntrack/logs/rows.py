"""One pose as the checker sees it, whether it came from a board or from a file."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Self

from suntrack.logs.columns import HISTORY_KINDS, clean_pose
from suntrack.times import iso_utc


class Row(NamedTuple):
    time: int | None = None
    mode: str | None = None
    state: str | None = None
    sun_elevation: float | None = None
    sun_azimuth: float | None = None
    surface_tilt: float | None = None
    surface_azimuth: float | None = None
    pan: float | None = None
    tilt: float | None = None
    pan_us: float | None = None
    tilt_us: float | None = None
    moving: bool = False
    fault: str | None = None
    boot: float | None = None
    host_time: float | None = None
    measured: bool = False
    pan_commanded: float | None = None
    tilt_commanded: float | None = None
    pan_measured: float | None = None
    tilt_measured: float | None = None
    wind_m_s: float | None = None
    gust_m_s: float | None = None
    panel_v: float | None = None
    panel_w: float | None = None
    energy_wh: float | None = None
    reference_w: float | None = None
    reference_wh: float | None = None
    stows: float | None = None
    faults: str | None = None
    kind: str | None = None

    @classmethod
    def of(cls, record: Mapping[str, Any], host_time: float | None = None) -> Self:
        pose = clean_pose(record) | {"host_time": host_time}
        return cls._make(pose[name] for name in cls._fields)

    @property
    def from_history(self) -> bool:
        return self.kind in HISTORY_KINDS

    @property
    def all_faults(self) -> list[str]:
        """For a row of the history, all that there were in its quarter-hour or day."""
        return self.faults.split() if self.faults else [self.fault] if self.fault else []

    @property
    def as_commanded(self) -> Self:
        """The row as it would be with the axes where the controller sent them."""
        if self.pan_commanded is None and self.tilt_commanded is None:
            return self
        pan = self.pan if self.pan_commanded is None else self.pan_commanded
        tilt = self.tilt if self.tilt_commanded is None else self.tilt_commanded
        return self._replace(pan=pan, tilt=tilt, pan_commanded=None, tilt_commanded=None)

    @property
    def lags(self) -> dict[str, float]:
        """How far each axis that has a commanded angle is past it, by name."""
        axes = ("pan", self.pan, self.pan_commanded), ("tilt", self.tilt, self.tilt_commanded)
        return {name: angle - sent for name, angle, sent in axes if angle is not None and sent is not None}

    @property
    def axes(self) -> tuple[float, float] | None:
        return None if self.tilt is None else (self.pan or 0.0, self.tilt)

    @property
    def surface(self) -> tuple[float, float] | None:
        if self.surface_tilt is None or self.surface_azimuth is None:
            return None
        return self.surface_tilt, self.surface_azimuth

    @property
    def sun(self) -> tuple[float, float] | None:
        if self.sun_elevation is None or self.sun_azimuth is None:
            return None
        return self.sun_elevation, self.sun_azimuth

    @property
    def clock_error_s(self) -> float | None:
        """How far the board's clock is ahead of the PC's."""
        return None if self.time is None or self.host_time is None else self.time - int(self.host_time)

    @property
    def stamp(self) -> str | None:
        """When it was, by the PC's clock if the board had none."""
        moment = self.host_time if self.time is None else self.time
        return None if moment is None else iso_utc(moment)
