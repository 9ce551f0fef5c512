"""The mean of a swaying, noisy reading."""

MOST_STEP_MS = 100  # one sample stands for no longer than this, however late it comes


class Look:
    """The middle weighs most, which leaves under a twentieth of any sway that swings twice in it."""

    def __init__(self, length_ms: int) -> None:
        self._length_ms, self._ms = length_ms, 0
        self.mean = self._weight = 0.0
        self._low, self._high = 1e9, -1e9

    @property
    def sway(self) -> float:
        return (self._high - self._low) / 2

    def add(self, reading: float, elapsed_ms: int) -> bool:
        """Returns whether the look is over."""
        step_ms = min(elapsed_ms, MOST_STEP_MS)
        self._ms += step_ms
        weight = step_ms * max(1, min(self._ms, self._length_ms - self._ms))
        self._weight += weight
        self.mean += (reading - self.mean) * weight / (self._weight or 1)
        self._low, self._high = min(self._low, reading), max(self._high, reading)
        return self._ms >= self._length_ms
