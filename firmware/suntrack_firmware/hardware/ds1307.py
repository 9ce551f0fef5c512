"""The DS1307, whose registers are the common layout. Its flag in the seconds also halts it."""

from .clock_chip import ClockChip


class DS1307(ClockChip):
    pass
