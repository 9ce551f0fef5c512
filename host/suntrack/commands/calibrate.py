"""`suntrack calibrate`: each servo's direction, end points and zero."""

from typing import Annotated, Literal

from typer import Option

from suntrack.commands.options import Port
from suntrack.errors import SuntrackError
from suntrack.terminal import print_table, say


def calibrate(
    port: Port = None,
    axis: Annotated[
        Literal["pan", "tilt"] | None, Option("--axis", case_sensitive=False, help="Only this servo.")
    ] = None,
) -> None:
    """Find each servo's direction, end points and zero, and store them on the board.

    The panel moves, so keep it clear. Nothing is kept until you agree at the end; Ctrl-C puts
    everything back. The result outlasts `suntrack flash`.
    """
    from suntrack.board.connection import open_link
    from suntrack.calibration.borrowed import Borrowed
    from suntrack.calibration.dialogue import Dialogue
    from suntrack.calibration.servos import KEYS, ServoWalk
    from suntrack_firmware.settings.axes import axis_names

    with open_link(port) as link, Borrowed(link) as tracker:
        before, names = dict(tracker.settings), axis_names(tracker.settings)
        if axis and axis not in names:
            raise SuntrackError(f"a {before['mount.type']} mount has only a tilt servo: leave out --axis")
        names = (axis,) if axis else names
        dialogue = Dialogue()
        say("The panel will move: keep it clear. Ctrl-C puts everything back.")
        for name in names:
            ServoWalk(tracker, dialogue, name).run()
        say()
        keys = [f"{name}.{key}" for name in names for key in KEYS]
        rows = [(key, _shown(before[key]), _shown(tracker.settings[key])) for key in keys]
        print_table(("setting", "before", "now"), rows)
        say()
        if not dialogue.confirm("Store this on the board?", True):
            say("Nothing was changed.")
            return
        tracker.save()
    then = " Next, `suntrack align` finds how the base stands." if before["mount.type"] == "pan_tilt" else ""
    say(f"Stored.{then}")


def _shown(value: float | bool) -> str:
    return str(value).lower() if isinstance(value, bool) else f"{value:g}"
