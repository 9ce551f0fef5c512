"""The settings that a new tracker starts from, with pins that its board can give."""

from collections.abc import Iterator, Mapping
from typing import Any

from suntrack.settings_file import check_settings
from suntrack_firmware.settings.axes import axis_names
from suntrack_firmware.settings.boards import board_named
from suntrack_firmware.settings.wiring import pins_in_use, unfit

STROKE_S = 60  # 300 mm at 5 mm a second
_TRAVEL = 90
# Of the pins that a board allows, these come first on the headers of its common modules. An ESP32's
# 16 and 17 are left out for a WROVER's RAM, and its 2 for the LED.
_PREFERRED = (10, 11, 12, 13, 18, 19, 23, 25, 26, 6, 7, 0, 1, 3, 32, 33)


def starting_settings(given: Mapping[str, Any], drive: str, stroke_s: float = STROKE_S) -> dict[str, Any]:
    """`given`, completed. With `drive` "motor", each axis has one."""
    settings = check_settings(given)
    if drive != "motor":
        return check_settings({**given, "tilt.drive": drive})
    motors: dict[str, Any] = {}
    spare = spare_pins(settings, replaced=("pan.pin", "tilt.pin"))
    for axis in axis_names(settings):
        own = {"drive": drive, "forward_pin": next(spare), "reverse_pin": next(spare), "stroke_s": stroke_s}
        if axis == "tilt" or settings["mount.type"] != "pan_tilt":
            own["travel"] = _TRAVEL
        motors |= {f"{axis}.{name}": value for name, value in own.items()}
    return check_settings({**given, **motors})


def spare_pins(settings: dict[str, Any], replaced: tuple[str, ...] = ()) -> Iterator[int]:
    """Those that are safe for a motor. The wind sensor's is kept for it, even while there is none."""
    board = board_named(settings["board.type"] or "pico")
    taken = {settings[key] for key, _ in pins_in_use(settings) if key not in replaced}
    taken.add(settings["wind.pin"])
    return (pin for pin in _PREFERRED if pin not in taken and not unfit(settings, board, pin, "motor_pwm"))
