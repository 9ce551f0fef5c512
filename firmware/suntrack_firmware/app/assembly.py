"""Builds the tracker from the parts that the settings name."""

from ..hardware.clock import open_clock
from ..hardware.servo import Servo
from ..settings.axes import axis_names
from .tracker import Tracker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .loop import App


def add_tracker(app: "App") -> None:
    settings = app.settings
    if settings:
        try:
            pan = Servo(settings["pan.pin"]) if "pan" in axis_names(settings) else None
            parts = open_clock(settings), (pan, Servo(settings["tilt.pin"])), _wind_sensor(settings)
            app.tracker = Tracker(settings, app.checkpoint, *parts)
        except (ValueError, OSError, ImportError) as error:
            app.setup_fault = "hardware"
            app.note("fault", "hardware: %s" % error)


def _wind_sensor(settings: "dict[str, Any]") -> "Any":
    if settings["wind.sensor"] == "switch":
        from ..hardware.wind_switch import WindSwitch

        return WindSwitch(settings["wind.pin"], settings["wind.normally_closed"])
    if settings["wind.sensor"] == "anemometer":
        from ..hardware.anemometer import Anemometer

        return Anemometer(settings["wind.pin"], settings["wind.m_s_per_hz"], settings["wind.stow_m_s"])
    return None
