"""A motor's position from an inclinometer."""

from ...settings.linkage import geometry
from ...settings.motor import feedback_scale
from .absolute import Absolute

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .inclinometer import Inclinometer

_LEAST_DEGREES, _LEAP_DEGREES = 0.35, 20


class Incline(Absolute):
    """`raw` is the axis angle as the chip sees it."""

    LOOK_MS, BLEND_MS = 4000, 1500

    def __init__(self, inclinometer: "Inclinometer", name: str) -> None:
        super().__init__()
        self._inclinometer, self._name = inclinometer, name
        self.raw_step = 2 * _LEAST_DEGREES

    def configure(self, settings: "dict[str, Any]", name: str) -> None:
        super().configure(settings, name)
        self._inclinometer.configure(settings)
        self._geometry = geometry(settings, name)
        retracted, extended = self._geometry.angle(0), self._geometry.angle(1)
        first, last = feedback_scale(settings, name) or (retracted, extended)
        self._gain = (extended - retracted) / (last - first)
        self._offset = retracted - self._gain * first
        degree = 1 / abs(extended - retracted)
        self._floor, self.LEAP = _LEAST_DEGREES * degree, _LEAP_DEGREES * degree

    def _read(self) -> float | None:
        self.raw = angle = self._inclinometer.angle(self._name)
        self.lively = self._inclinometer.lively
        if angle is not None:
            return self._geometry.position(self._offset + self._gain * angle)
        # While the other axis hides this one, it goes on by time.
        return self.position if self._inclinometer.answers else None
