"""Setting a running tracker's clock to the PC's."""

import math
import time
from collections.abc import Callable

from suntrack.board.link import PATIENCE_S, Link
from suntrack.board.stream import Record

_WITHIN_S = 2
_TRIES = 3


def set_to_now(link: Link, warn: Callable[[str], None]) -> Record:
    """Returns the board's reply. If that keeps coming late, `warn` is told how far off the clock may be."""
    for _ in range(_TRIES):
        time.sleep(-link.clock() % 1)  # a chip keeps whole seconds, and starts one when it is written
        second = round(link.clock())
        reply = link.request(f"time {second}", PATIENCE_S)
        behind_s = link.clock() - second  # at most, since it was written before the answer came
        if behind_s < _WITHIN_S:
            return reply
    warn(
        f"the board answered slowly, so its clock may be up to {math.ceil(behind_s)} s behind. The sun moves "
        "1° in 240 s. To set it closer, run `suntrack send time now` when this PC is less busy"
    )
    return reply
