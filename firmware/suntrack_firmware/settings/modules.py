"""The optional modules that a set of settings calls for. `flash` sends these, and no others."""

from .axes import axis_names
from .parts import part_modules, part_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def optional_modules(settings: "dict[str, Any]") -> list[str]:
    chip, sensor, source = settings["clock.chip"], settings["wind.sensor"], settings["monthly.source"]
    hinge = len(axis_names(settings)) == 1
    own = ["hardware.board_clock" if chip == "board" else "hardware." + chip]
    if hinge:
        own.append("aiming.mounts.hinge")
    elif settings["mount.type"] == "pan_tilt":
        own += ["aiming.mounts.pan_tilt", "aiming.plans.two_axis"]
    else:
        own += ["aiming.mounts.tip_roll", "aiming.plans.tip_roll"]
    if hinge or settings["monthly.follow_azimuth"] or settings["monthly.park"]:
        own.append("aiming.plans.one_angle")
    if sensor != "none":
        own += ["app.wind_watch", "hardware.wind_switch" if sensor == "switch" else "safety.wind_sensor"]
    if sensor == "anemometer":
        own.append("hardware.anemometer")
    if any(settings.get(name + ".drive") != "motor" for name in axis_names(settings)):
        own += ["drives.servo", "hardware.servo_pin"]
    if settings["servos.power_pin"] is not None:
        own += ["drives.switched", "hardware.output_pin"]
    own += part_names(settings) + part_modules(settings)
    modules = ["suntrack_firmware." + name for name in own]
    if settings["tracking.max_air_mass"] is not None:
        modules.append("sunmath.air_mass")
    if source == "ali":
        modules.append("sunmath.optimum_tilt")
    elif source == "daily" or settings["monthly.tilt"] is None:
        modules.append("sunmath.tilt")
    return modules
