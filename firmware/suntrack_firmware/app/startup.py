"""Starts the app, and sees to what happens when it stops."""

import io
import sys
import time

import machine
from micropython import const

from ..hardware import watchdog
from ..hardware.serial_port import SerialPort
from .loop import App

_CRASH_PAUSE_S = const(20)  # room for Ctrl-C, and it spares the flash if the crash repeats
_INTERRUPTED_MINUTES = const(30)

_restart_timer = None


def run() -> None:
    app = None
    _cancel_restart()
    try:
        try:
            app = App(SerialPort(), watchdog.reset_cause())
            _add_tracker(app)
            guarded = app.settings and app.settings["board.watchdog"]
            app.run(watchdog.start().feed if guarded else lambda: None)
        except Exception as error:
            watchdog.stop()
            _report_crash(app, error)
            time.sleep(_CRASH_PAUSE_S)
        finally:
            watchdog.stop()
            if app and app.tracker:
                app.tracker.stop()
        time.sleep(0.1)  # let the last answer out
        machine.reset()
    except KeyboardInterrupt:
        _restart_later()
        print("\nsuntrack stopped. It restarts on Ctrl-D, or in %d minutes." % _INTERRUPTED_MINUTES)


def _add_tracker(app: App) -> None:
    from .assembly import add_tracker  # here, so that nothing holds on to it afterwards

    add_tracker(app)


def _report_crash(app: App | None, error: Exception) -> None:
    text = io.StringIO()
    sys.print_exception(error, text)  # type: ignore[attr-defined]
    try:
        if app:
            app.note("crash", text.getvalue().strip())
    except Exception:
        pass  # nothing may stand between a crash and the restart
    print(text.getvalue())


def _restart_later() -> None:
    """A Ctrl-C may have been line noise. A soft reset, which every tool sends, cancels the timer."""
    global _restart_timer
    _restart_timer = machine.Timer(-1 if sys.platform == "rp2" else 0)
    _restart_timer.init(
        mode=machine.Timer.ONE_SHOT, period=_INTERRUPTED_MINUTES * 60000, callback=lambda _: machine.reset()
    )


def _cancel_restart() -> None:
    if _restart_timer:
        _restart_timer.deinit()
