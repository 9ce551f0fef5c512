"""`suntrack calibrate`: each axis's direction, ends and zero."""

from typing import Annotated, Literal

from typer import Option

from suntrack.commands.options import Port
from suntrack.errors import SuntrackError
from suntrack.terminal import print_table, say


def calibrate(
    port: Port = None,
    axis: Annotated[
        Literal["pan", "tilt"] | None, Option("--axis", case_sensitive=False, help="Only this axis.")
    ] = None,
) -> None:
    """Find each axis's direction, ends and zero, and store them on the board.

    For a motor it also finds the stroke's time each way, and the feedback's scale.

    The panel moves, so keep it clear. Nothing is kept until you agree at the end; Ctrl-C puts
    everything back. The result outlasts `suntrack flash`.
    """
    from suntrack.board.connection import open_link
    from suntrack.calibration.borrowed import Borrowed
    from suntrack.calibration.dialogue import Dialogue
    from suntrack.calibration.procedure import calibrate_axes
    from suntrack.settings_schema import SCHEMA
    from suntrack_firmware.settings.axes import axis_names

    with open_link(port) as link, Borrowed(link) as tracker:
        before, names = tracker.before, axis_names(tracker.settings)
        if axis and axis not in names:
            raise SuntrackError(f"a {before['mount.type']} mount has only a tilt axis: leave out --axis")
        dialogue = Dialogue()
        say("The panel will move: keep it clear. Ctrl-C stops it, and puts everything back.")
        calibrate_axes(tracker, dialogue, (axis,) if axis else names)
        say()
        keys = sorted(tracker.measured, key=lambda key: (key.partition(".")[0], list(SCHEMA).index(key)))
        rows = [(key, _shown(before[key]), _shown(tracker.settings[key])) for key in keys]
        print_table(("setting", "before", "now"), rows)
        say()
        if not dialogue.confirm("Store this on the board?", True):
            say("Nothing was changed.")
            return
        tracker.save()
    say("Stored. Next, `suntrack align` finds how the base stands.")


def _shown(value: float | bool | None) -> str:
    return "-" if value is None else str(value).lower() if isinstance(value, bool) else f"{value:g}"
