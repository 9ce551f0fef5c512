"""The settings of motors and their feedback."""

from .axes import axis_names, reach
from .linkage import DIMENSIONS, Linkage
from .schema import SCHEMA, SettingsError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

KEYS: "dict[str, tuple[Any, ...]]" = {}
for _name, _rule in (
    ("drive", ("servo", ("servo", "motor"))),
    ("bridge", ("two_input", ("two_input", "pwm_dir", "relays"))),
    ("forward_pin", (None, int, 0, 48)),
    ("reverse_pin", (None, int, 0, 48)),
    ("active_low", (False, bool)),
    ("swap_wires", (False, bool)),
    ("stroke_s", (None, float, 2, 3600)),
    ("reverse_stroke_s", (None, float, 2, 3600)),
    ("coast_s", (None, float, -0.5, 1)),
    ("duty", (0.2, float, 0.01, 1)),
    ("feedback", ("timed", ("timed", "pulses", "potentiometer", "inclinometer"))),
    ("feedback_pin", (None, int, 0, 48)),
    ("pulses_per_stroke", (None, int, 10, 1000000)),
    ("feedback_retracted", (None, float, -360, 360)),
    ("feedback_extended", (None, float, -360, 360)),
    ("link_base_mm", (None, float, 5, 10000)),
    ("link_arm_mm", (None, float, 5, 10000)),
    ("link_angle", (None, float, -360, 540)),
    ("retracted_mm", (None, float, 5, 10000)),
    ("stroke_mm", (None, float, 5, 10000)),
):
    KEYS["pan." + _name] = KEYS["tilt." + _name] = _rule
SCALE = (
    "swap_wires",
    "stroke_s",
    "reverse_stroke_s",
    "pulses_per_stroke",
    "feedback_retracted",
    "feedback_extended",
)
MEASURED = SCALE + ("link_angle",)
LIVE = SCALE + DIMENSIONS + ("coast_s", "duty")

_SUPPLY_V = 3.3
_DEAD_POINT = 5  # degrees from a straight line, within which an actuator has next to no leverage
_LIMIT_SLACK = 0.5  # for a limit that was rounded
_FASTEST_HZ = 500
_TIMED_TOLERANCE = 2.0
_FEEDBACK_MODULES = {
    "timed": [],
    "pulses": ["drives.feedback.pulses", "hardware.pulse_counter"],
    "potentiometer": ["drives.feedback.potentiometer", "hardware.analog_pin"],
    "inclinometer": ["drives.feedback.incline"],
}


def motor_names(values: "dict[str, Any]") -> list[str]:
    return [name for name in axis_names(values) if values.get(name + ".drive") == "motor"]


def feedback_scale(values: "dict[str, Any]", name: str) -> tuple[float, float] | None:
    """What the sensor reads at the two ends, if that is known."""
    if values[name + ".feedback"] == "potentiometer":
        return potentiometer_scale(values, name)
    ends = values[name + ".feedback_retracted"], values[name + ".feedback_extended"]
    return None if None in ends else ends


def potentiometer_scale(values: "dict[str, Any]", name: str) -> tuple[float, float]:
    extended_v = values[name + ".feedback_extended"]
    return values[name + ".feedback_retracted"] or 0.0, _SUPPLY_V if extended_v is None else extended_v


def check(values: "dict[str, Any]") -> None:
    """It also widens a tolerance that is at its default, if the feedback needs that."""
    motors, tolerance = motor_names(values), SCHEMA["tracking.tolerance"][0]
    needed = tolerance
    for name in ("pan", "tilt"):
        if values[name + ".feedback"] == "inclinometer":
            _require(values, "inclinometer.chip", "by %s.feedback" % name)
        if name in motors:
            _check_motor(values, name)
            _check_geometry(values, name)
            needed = max(needed, _check_feedback(values, name))
        elif values[name + ".drive"] == "motor":
            raise SettingsError("%s.drive: this mount has one axis, which is called tilt" % name)
        elif values[name + ".feedback"] in ("pulses", "potentiometer"):
            raise SettingsError("%s.feedback: needs %s.drive motor" % (name, name))
        elif values[name + ".forward_pin"] is not None:
            raise SettingsError("%s.forward_pin: needs %s.drive motor" % (name, name))
    if values["tracking.tolerance"] == tolerance:
        values["tracking.tolerance"] = needed


def pins(values: "dict[str, Any]") -> list[tuple[str, str]]:
    used = []
    for name in motor_names(values):
        bridge, feedback = values[name + ".bridge"], values[name + ".feedback"]
        used.append((name + ".forward_pin", "power" if bridge == "relays" else "motor_pwm"))
        used.append((name + ".reverse_pin", "motor_pwm" if bridge == "two_input" else "power"))
        if feedback in ("pulses", "potentiometer"):
            used.append((name + ".feedback_pin", "contact" if feedback == "pulses" else "analog"))
    return used


def modules(values: "dict[str, Any]") -> list[str]:
    motors = motor_names(values)
    names = ["hardware.motor_pins", "app.motors", "app.feedback"] if motors else []
    for name in motors:
        names += _FEEDBACK_MODULES[values[name + ".feedback"]]
    return names


def _require(values: "dict[str, Any]", key: str, why: str) -> None:
    if values.get(key) is None:
        raise SettingsError("%s: is required %s" % (key, why))


def _check_motor(values: "dict[str, Any]", name: str) -> None:
    _require(values, name + ".forward_pin", "for a motor")
    _require(values, name + ".reverse_pin", "for a motor")
    _require(values, name + ".stroke_s", "for a motor: the seconds from end to end, which calibrate refines")
    if values[name + ".gear_ratio"] != 1:
        raise SettingsError("%s.gear_ratio: is for a servo; give the axis's own %s.travel" % (name, name))


def _check_geometry(values: "dict[str, Any]", name: str) -> None:
    if any(values[name + "." + key] is not None for key in DIMENSIONS):
        for key in DIMENSIONS:
            _require(values, name + "." + key, "for a linkage")
        link, retracted = Linkage(values, name), values[name + ".retracted_mm"]
        shortest, longest = link.length_mm(_DEAD_POINT), link.length_mm(180 - _DEAD_POINT)
        if retracted < shortest or retracted + values[name + ".stroke_mm"] > longest:
            key = "stroke_mm" if shortest <= retracted < longest else "retracted_mm"
            raise SettingsError(
                "%s.%s: takes the linkage to a dead point; the actuator must stay from %.0f to %.0f mm long"
                % (name, key, shortest, longest)
            )
    low, high = reach(values, name)
    for key in (name + ".min", name + ".max", name + ".stow", name + ".park"):
        if values[key] != SCHEMA[key][0] and not low - _LIMIT_SLACK <= values[key] <= high + _LIMIT_SLACK:
            raise SettingsError("%s: is out of the motor's reach, which is %.1f to %.1f" % (key, low, high))


def _check_feedback(values: "dict[str, Any]", name: str) -> float:
    """Returns the finest tolerance that suits it."""
    feedback, scale = values[name + ".feedback"], feedback_scale(values, name)
    if feedback in ("pulses", "potentiometer"):
        _require(values, name + ".feedback_pin", "for " + feedback)
    if feedback == "pulses":
        key = name + ".pulses_per_stroke"
        _require(values, key, "for pulses: an estimate will do, which calibrate refines")
        if values[key] > _FASTEST_HZ * values[name + ".stroke_s"]:
            raise SettingsError("%s: is over %d a second, too fast to count" % (key, _FASTEST_HZ))
        low, high = reach(values, name)
        return float(min(15, round((high - low) / values[key], 1)))
    if scale and feedback == "potentiometer":
        for key, volts in zip(("retracted", "extended"), scale):
            if not 0 <= volts <= _SUPPLY_V:
                raise SettingsError("%s.feedback_%s: must be from 0 to %g volts" % (name, key, _SUPPLY_V))
    if scale and abs(scale[1] - scale[0]) < (0.1 if feedback == "potentiometer" else 5):
        raise SettingsError("%s.feedback_extended: is too near to %s.feedback_retracted" % (name, name))
    return _TIMED_TOLERANCE if feedback == "timed" else 0.0
