"""A reed switch or a Hall sensor that pulls a pin to ground as a motor turns."""

import sys

from machine import Pin

from .ticks import ticks_diff, ticks_us

_MASK = 0xFFFFF


class PulseCounter:
    """It counts both edges, so that a reversal neither gains nor loses one.

    An edge counts once the new level has lasted `quiet_us`, which bounce and a motor's spikes do not.
    """

    def __init__(self, pin: int) -> None:
        self.quiet_us = 500
        self._pin = Pin(pin, Pin.IN, Pin.PULL_UP)
        self._level = self._steady = self._pin.value()
        self._edge_us = ticks_us()
        self._count = self._taken = self._calls = 0
        edges = Pin.IRQ_FALLING | Pin.IRQ_RISING
        if sys.platform == "rp2":  # a soft handler would wait for the garbage collector
            self._pin.irq(self._edge, edges, hard=True)
        else:
            self._pin.irq(self._edge, edges)

    def take(self) -> int:
        """The edges since the last call."""
        calls = None
        while calls != self._calls:  # the handler ran in between
            calls = self._calls
            count = self._count + self._held(ticks_us())
        edges = (count - self._taken) & _MASK
        if edges == _MASK:  # one back: once in 18 minutes the clock wraps, and a steady level looks new
            return 0
        self._taken = count
        return edges

    def _held(self, now: int) -> bool:
        """Whether a new level has lasted. After a long rest the difference may have wrapped."""
        return self._level != self._steady and not 0 <= ticks_diff(now, self._edge_us) < self.quiet_us

    def _edge(self, pin: Pin) -> None:
        """It must not allocate."""
        now = ticks_us()
        if self._held(now):
            self._steady, self._count = self._level, (self._count + 1) & _MASK
        self._edge_us, self._level, self._calls = now, pin.value(), (self._calls + 1) & _MASK
