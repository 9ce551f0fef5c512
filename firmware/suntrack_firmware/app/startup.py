"""Starts the firmware, and sees to how it ends. It imports little, so that little can fail outside it."""

import gc
import sys
import time

import machine
from micropython import const

from ..hardware import watchdog

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..hardware.repl import Attendant

_LAST_RESORT_S = const(300)
_COLLECT_EVERY_BYTES = const(16384)

_attendant: "Attendant | None" = None


def run() -> None:
    """Ends in a reset, or returns after a Ctrl-C."""
    life = None
    try:
        if _attendant:
            _attendant.dismiss()
        try:
            # Left until the heap is full, collection finds what lasts scattered over it, with no large gap.
            if hasattr(gc, "threshold"):
                gc.threshold(_COLLECT_EVERY_BYTES)
            from .life import Life

            life = Life()
            life.run()
            life.stop()
            time.sleep(0.1)  # let the last answer out
        except Exception as error:  # even safe mode cannot run
            _stop(life.stop if life else None)
            sys.print_exception(error)  # type: ignore[attr-defined]
            watchdog.stop()
            time.sleep(_LAST_RESORT_S)
        watchdog.stop()
        machine.reset()
    except KeyboardInterrupt:
        _stop(life.stop if life else None)
        _stop(_leave_for_repl)


def _leave_for_repl() -> None:
    from ..hardware import repl

    global _attendant
    _attendant = _attendant or repl.Attendant()
    _attendant.attend()
    watchdog.stop()
    print("\nsuntrack stopped. It restarts in %d s unless you press Enter, and on Ctrl-D." % repl.UNUSED_S)


def _stop(action: "Callable[[], None] | None") -> None:
    """Tools send Ctrl-C several times over, and none may cut this short."""
    while action:
        try:
            action()
            return
        except KeyboardInterrupt:
            pass
        except Exception:
            return
