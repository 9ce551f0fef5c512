"""MicroPython's tick counters, which CPython's `time` lacks."""

import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

ticks_ms: "Callable[[], int]" = time.ticks_ms  # type: ignore[attr-defined]
ticks_us: "Callable[[], int]" = time.ticks_us  # type: ignore[attr-defined]
ticks_diff: "Callable[[int, int], int]" = time.ticks_diff  # type: ignore[attr-defined]
