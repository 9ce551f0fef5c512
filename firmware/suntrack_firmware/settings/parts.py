"""Which optional modules a set of settings calls for. `flash` sends these, and no other optional ones."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def optional_modules(settings: "dict[str, Any]") -> list[str]:
    chip, sensor, source = settings["clock.chip"], settings["wind.sensor"], settings["monthly.source"]
    pan_tilt = settings["mount.type"] == "pan_tilt"
    own = ["hardware.board_clock" if chip == "board" else "hardware." + chip]
    own += ["aiming.mounts.pan_tilt", "aiming.plans.two_axis"] if pan_tilt else ["aiming.mounts.hinge"]
    if not pan_tilt or settings["monthly.follow_azimuth"] or settings["monthly.park"]:
        own.append("aiming.plans.one_angle")
    if sensor != "none":
        own += ["safety.wind", "hardware.wind_switch" if sensor == "switch" else "hardware.anemometer"]
    modules = ["suntrack_firmware." + name for name in own]
    if settings["tracking.max_air_mass"] is not None:
        modules.append("sunmath.air_mass")
    if source == "ali":
        modules.append("sunmath.optimum_tilt")
    elif source == "daily" or settings["monthly.tilt"] is None:
        modules.append("sunmath.tilt")
    return modules
