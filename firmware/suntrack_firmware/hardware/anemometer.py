"""A cup anemometer that pulses a pin to ground."""

from machine import Pin
from micropython import const

from .ticks import ticks_diff, ticks_us

_MAX_QUIET_US = const(2000)
_FASTEST_M_S = const(40)
_HALF_WINDOW_MS = const(400)
_SHORTEST_HOLD_MS, _LONGEST_HOLD_MS = 1000, 5000
_COUNT_MASK = const(0xFFFF)


class Anemometer:
    """Times the pulses of the last second or so, and is fresh every half."""

    LOOK_MS = 500

    def __init__(self, pin: int, m_s_per_hz: float) -> None:
        self.speed_m_s = 0.0
        self._m_s_per_hz = m_s_per_hz
        self._quiet_us = min(_MAX_QUIET_US, int(1e6 * m_s_per_hz / _FASTEST_M_S / 4))
        self._edge_us = self._burst_us = self._pulse_us = ticks_us()
        self._count = self._counted = self._ms = self._silent_ms = 0
        self._marks: list[tuple[int, int]] = []  # the count and its time, at the last looks that saw a pulse
        self._pin = Pin(pin, Pin.IN, Pin.PULL_UP)
        self._open = self._pin.value()
        self._pin.irq(self._edge, Pin.IRQ_FALLING | Pin.IRQ_RISING)

    def _edge(self, pin: Pin) -> None:
        """A reed bounces as it opens too, so a pulse is an edge that ends a quiet spell of being open."""
        now = ticks_us()
        if not 0 <= ticks_diff(now, self._edge_us) < self._quiet_us:  # negative after a long calm
            self._burst_us, counts = now, self._open
        else:
            counts = ticks_diff(now, self._burst_us) > 3 * self._quiet_us  # too fast to rest is not a calm
        if counts:
            self._burst_us = self._pulse_us = now
            self._count = (self._count + 1) & _COUNT_MASK
        self._edge_us, self._open = now, pin.value()

    def read(self, elapsed_ms: int) -> float:
        """When the pulses stop, the last speed stands for a moment, and then drops straight to zero."""
        self._ms += elapsed_ms
        if self._ms >= _HALF_WINDOW_MS:
            mark = self._count, self._pulse_us
            while mark[0] != self._count:  # the handler ran in between
                mark = self._count, self._pulse_us
            if mark[0] != self._counted:
                self._measure(mark)
            elif self._marks:
                self._wait(self._ms)
            self._ms = 0
        return self.speed_m_s

    def _measure(self, mark: tuple[int, int]) -> None:
        if self._marks:
            count, since_us = self._marks[0]
            hertz = 1e6 * ((mark[0] - count) & _COUNT_MASK) / max(1, ticks_diff(mark[1], since_us))
        else:  # the first pulses after a calm have no earlier one to be timed from
            hertz = 1000 * (((mark[0] - self._counted) & _COUNT_MASK) - 1) / self._ms
        self.speed_m_s = hertz * self._m_s_per_hz
        self._marks = self._marks[-1:] + [mark]
        self._counted, self._silent_ms = mark[0], 0

    def _wait(self, elapsed_ms: int) -> None:
        self._silent_ms += elapsed_ms
        self._marks = self._marks[-1:]
        missed_pulses = self.speed_m_s / self._m_s_per_hz * self._silent_ms / 1000
        if self._silent_ms >= _LONGEST_HOLD_MS:
            self.speed_m_s, self._marks = 0.0, []
        elif self._silent_ms >= _SHORTEST_HOLD_MS and missed_pulses > 3:
            self.speed_m_s = 0.0
