"""An accelerometer on the panel, as a source of axis angles."""

from math import cos, radians, sin

from ...aiming.gravity import Gravity

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ...hardware.accelerometer import Accelerometer

_FROZEN_SAMPLES = 50  # a working chip's noise changes some bit sooner than this


class Inclinometer:
    """`pan` gives that axis's angle, which gravity cannot."""

    def __init__(self, chip: "Accelerometer", pan: "Callable[[], float]") -> None:
        self.chip, self._pan = chip, pan
        self._last: tuple[float, float, float] | None = None
        self._repeats = 0

    @property
    def answers(self) -> bool:
        return self._last is not None

    @property
    def lively(self) -> bool:
        return self.answers and self._repeats < _FROZEN_SAMPLES

    def configure(self, settings: "dict[str, Any]") -> None:
        self._gravity = Gravity(settings)
        self._offsets = [settings["inclinometer.%s_offset_g" % axis] for axis in "xyz"]
        self._flip = -1 if settings["inclinometer.face_down"] else 1
        turn = radians(settings["inclinometer.turn"])
        self._cos, self._sin = cos(turn), sin(turn)

    def angle(self, name: str) -> float | None:
        """From one fresh sample. None if the chip does not answer, or the pose hides the axis."""
        sample = self.chip.read()
        self._repeats = min(_FROZEN_SAMPLES, self._repeats + 1) if sample == self._last else 0
        self._last = sample
        if sample is None:
            return None
        x, y, z = (g - offset for g, offset in zip(sample, self._offsets))
        y, z = y * self._flip, z * self._flip
        up = x * self._cos - y * self._sin, x * self._sin + y * self._cos, z
        return self._gravity.angle(name, up, self._pan())
