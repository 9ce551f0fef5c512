"""A cup anemometer that pulses a pin to ground."""

from machine import Pin
from micropython import const

from .ticks import ticks_diff, ticks_us

_MAX_BOUNCE_US = const(5000)
_HALF_WINDOW_MS = const(400)
_COUNT_MASK = const(0xFFFF)


class Anemometer:
    """Averages over the last second or so, and is fresh every half."""

    LOOK_MS = 500

    def __init__(self, pin: int, m_s_per_hz: float, stow_m_s: float) -> None:
        self.speed_m_s = 0.0
        self._m_s_per_hz = m_s_per_hz
        # Short enough that even a wind that outruns the filter still reads above the threshold.
        self._bounce_us = min(_MAX_BOUNCE_US, int(1e6 * m_s_per_hz / stow_m_s / 3))
        self._edge_us = ticks_us()
        self._count = self._counted = self._ms = self._earlier_pulses = self._earlier_ms = 0
        self._pin = Pin(pin, Pin.IN, Pin.PULL_UP)
        self._pin.irq(self._pulse, Pin.IRQ_FALLING)

    def _pulse(self, _: Pin) -> None:
        now = ticks_us()
        if not 0 <= ticks_diff(now, self._edge_us) < self._bounce_us:  # negative after a long calm
            self._edge_us = now
            self._count = (self._count + 1) & _COUNT_MASK

    def read(self, elapsed_ms: int) -> float:
        self._ms += elapsed_ms
        if self._ms >= _HALF_WINDOW_MS:
            count = self._count  # only the handler writes it, so no pulse is lost to a race
            pulses = (count - self._counted) & _COUNT_MASK
            hertz = 1000 * (pulses + self._earlier_pulses) / (self._ms + self._earlier_ms)
            self.speed_m_s = hertz * self._m_s_per_hz
            self._counted, self._earlier_pulses, self._earlier_ms, self._ms = count, pulses, self._ms, 0
        return self.speed_m_s
