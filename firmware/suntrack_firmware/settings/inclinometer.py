"""The settings of an inclinometer."""

from .axes import axis_names
from .schema import SettingsError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ADDRESSES = {"adxl345": (0x53, 0x1D), "lis3dh": (0x18, 0x19), "mpu6050": (0x68, 0x69)}
_CLOCKS_AT_0X68 = ("ds3231", "ds1307", "pcf8523")
_STEEPEST_AXIS = 70  # gravity shows a third of a turn about an axis this steep

KEYS: "dict[str, tuple[Any, ...]]" = {
    "inclinometer.chip": (None, ("adxl345", "lis3dh", "mpu6050")),
    "inclinometer.address": (None, int, 0x08, 0x77),
    "inclinometer.turn": (0.0, float, -360, 360),
    "inclinometer.face_down": (False, bool),
    "inclinometer.x_offset_g": (0.0, float, -0.5, 0.5),
    "inclinometer.y_offset_g": (0.0, float, -0.5, 0.5),
    "inclinometer.z_offset_g": (0.0, float, -0.5, 0.5),
    "inclinometer.servo_error": (10.0, float, 1, 360),
}
MEASURED = ("turn", "face_down", "x_offset_g", "y_offset_g", "z_offset_g")
LIVE = MEASURED + ("servo_error",)


def addresses(values: "dict[str, Any]") -> list[int]:
    """Where the chip may be."""
    given, taken = values["inclinometer.address"], 0x68 if values["clock.chip"] in _CLOCKS_AT_0X68 else None
    return [at for at in _ADDRESSES[values["inclinometer.chip"]] if at != taken and given in (None, at)]


def visible_axes(values: "dict[str, Any]") -> list[str]:
    """Gravity cannot show a turn about the vertical."""
    if values["mount.axis_tilt"] > _STEEPEST_AXIS:
        return []
    return ["tilt"] if values["mount.type"] == "pan_tilt" else list(axis_names(values))


def checked_servos(values: "dict[str, Any]") -> list[str]:
    return [name for name in visible_axes(values) if values.get(name + ".drive") != "motor"]


def check(values: "dict[str, Any]") -> None:
    chip = values["inclinometer.chip"]
    if chip is None:
        raise SettingsError("inclinometer.chip: is required: adxl345, lis3dh or mpu6050")
    if not addresses(values):
        if (chip, values["inclinometer.address"]) == ("mpu6050", 0x68):
            raise SettingsError("inclinometer.address: 0x68 is the clock's; tie AD0 high, and use 0x69")
        raise SettingsError("inclinometer.address: must be 0x%02x or 0x%02x for this chip" % _ADDRESSES[chip])
    users = [name for name in ("pan", "tilt") if values.get(name + ".feedback") == "inclinometer"]
    for name in users:
        if name not in visible_axes(values):
            raise SettingsError(
                "%s.feedback: an inclinometer cannot see an upright axis turn; choose another feedback" % name
            )
    if not (users or checked_servos(values)):
        raise SettingsError("inclinometer.chip: has no axis to measure; set tilt.feedback to inclinometer")


def pins(values: "dict[str, Any]") -> list[tuple[str, str]]:
    return [("clock.sda_pin", "sda"), ("clock.scl_pin", "scl")]


def modules(values: "dict[str, Any]") -> list[str]:
    names = ["app.inclinometer", "hardware." + values["inclinometer.chip"]]
    if all(values.get(name + ".drive") != "motor" for name in axis_names(values)):
        names.append("app.feedback")  # which a motor brings anyway
    return names + ["drives.checked_servo"] * bool(checked_servos(values))
