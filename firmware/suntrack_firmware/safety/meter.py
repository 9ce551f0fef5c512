"""Whether to believe a current sensor, and the energy that its readings add up to."""

_MISSES = 3  # in a row: fewer are a glitch on the bus
_LONGEST_BRIDGE_MS = 120000  # a longer gap between readings counts for nothing
_HELD_MS = 90000  # a fault that comes and goes is one fault, and is in at least one record
_REVERSED_SHARE, _REVERSED_MS = 0.01, 60000  # of the chip's range, and for how long


class Tally:
    """`volts` and `watts` are None while they cannot be right. `name` begins its faults' names."""

    def __init__(self, name: str, energy_wh: float) -> None:
        self.energy_wh = energy_wh
        self.volts: float | None = None
        self.watts: float | None = None
        self.fault: str | None = None
        self._name = name
        self._counted_w = 0.0
        self._unread_ms = _LONGEST_BRIDGE_MS + 1
        self._misses = self._held_ms = self._reversed_ms = 0

    def age(self, elapsed_ms: int) -> None:
        self._unread_ms = min(self._unread_ms + elapsed_ms, _LONGEST_BRIDGE_MS + 1)
        self._held_ms = max(0, self._held_ms - elapsed_ms)

    def miss(self) -> None:
        self._misses += 1
        if self._misses >= _MISSES:
            self.volts = self.watts = None
            self.doubt("missing")

    def doubt(self, why: str) -> None:
        self.fault, self._held_ms = self._name + "_" + why, _HELD_MS

    def add(self, volts: float, amperes: float, saturated: bool, most_a: float, daylight: bool) -> None:
        """What flows back into the panel is not counted. A saturated reading is, as the least there was."""
        gap_ms = self._unread_ms if self._unread_ms <= _LONGEST_BRIDGE_MS else 0
        watts = max(0, volts * amperes)
        self.energy_wh += (self._counted_w + watts) * gap_ms / 7200000
        self._counted_w, self._unread_ms, self._misses = watts, 0, 0
        self.volts, self.watts = (None, None) if saturated else (volts, volts * amperes)
        backward = daylight and amperes < -_REVERSED_SHARE * most_a
        self._reversed_ms = min(self._reversed_ms + gap_ms, _REVERSED_MS) if backward else 0
        if saturated:
            self.doubt("saturated")
        elif self._reversed_ms == _REVERSED_MS:
            self.doubt("reversed")
        elif not self._held_ms:
            self.fault = None
