"""What to do about each fault, and a look through the board's record for recent ones."""

import re
from collections import Counter
from collections.abc import Collection, Iterator

from suntrack.doctor.checks import Check, Patient

_RECENT_DAYS = 7
_SET_TIME = "run `suntrack send time now`"
_REPORT = "`suntrack send events` has the details: please report them, with `suntrack doctor --json`."
_SUPPLY = (
    "Give the servos or motors a stronger supply of their own, thicker wires, and 1000 µF near them. "
    "Join its GND to the board's."
)
# {a.key} stands for that key's pin, and AXIS for pan or tilt.
_ADVICE = {
    "clock_missing": "Check clock.chip, and the clock's four wires: VCC, GND, SDA to {clock.sda_pin}, "
    "and SCL to {clock.scl_pin}. The last two may be swapped.",
    "clock_stopped": f"Change the clock's cell, and {_SET_TIME}. If it comes back, check clock.chip.",
    "clock_invalid": f"Check clock.chip, and {_SET_TIME}.",
    "clock_jump": f"Check the clock's SDA and SCL wires for a loose one, change its cell, and {_SET_TIME}.",
    "clock_rate": "The clock runs fast or slow. Change the module, or for a PCF8523 check clock.load_pf.",
    "wind_sensor": "Check the wind sensor's supply, and its wire to {wind.pin}. Then `suntrack send resume`.",
    "brown_out": f"The board keeps losing its power. {_SUPPLY}",
    "storage": "The flash is full or worn. Delete files that are not suntrack's: `mpremote ls` lists them.",
    "settings_missing": "Run `suntrack flash`.",
    "settings_damaged": "Run `suntrack flash`.",
    "settings_restored": "It is using its spare copy of the settings. `suntrack flash` mends the first.",
    "hardware": "The board refuses a pin. Change that setting, and run `suntrack flash`.",
    "crash_loop": f"It keeps crashing, and has stowed. Run `suntrack flash`. If that is no cure, {_REPORT}",
    "crash": _REPORT,
    "watchdog": f"It hung, and was reset. A pulled USB cable or a weak supply can do that. If not, {_REPORT}",
    "meter_missing": "Check the meter's four wires, and meter.chip and meter.address.",
    "meter_reset": "The meter's supply dips: check its VCC and GND wires.",
    "meter_saturated": "The panel is past the meter's range: fit a smaller shunt, and set meter.shunt_ohm.",
    "meter_reversed": "Swap the meter's VIN+ and VIN- wires: VIN+ goes to the panel.",
    "motor_swapped": "Swap the motor's two wires at its bridge, or change AXIS.swap_wires. If it does extend "
    "when told forward, the sensor reads backward instead: `suntrack calibrate` measures both.",
    "motor_jam": "Look for something in its way. Then check the motor's supply and its two wires, the "
    "bridge's inputs from {AXIS.forward_pin} and {AXIS.reverse_pin}, and AXIS.bridge and AXIS.active_low.",
    "motor_runaway": "Cut the motor's supply. A relay or the bridge is stuck, or AXIS.active_low is wrong.",
    "servo_jam": "Look for something in its way. Then check the servo's 5 V and GND, and its signal wire to "
    "{AXIS.pin}. If it does turn, `suntrack calibrate` finds AXIS.reversed and how the inclinometer lies.",
}
_SENSORS = {
    "pulses": "Check the pulse sensor's wires, to GND and to {AXIS.feedback_pin}.",
    "potentiometer": "The potentiometer's ends go to 3V3 and GND, and its wiper to {AXIS.feedback_pin}.",
    "inclinometer": "Check the inclinometer's four wires, and inclinometer.chip.",
}


def advice_for(fault: str, patient: Patient) -> str:
    axis, _, trouble = fault.partition("_")
    if axis in ("pan", "tilt"):
        motor = patient.settings.get(f"{axis}.drive") == "motor"
        sensor = _SENSORS.get(patient.settings[f"{axis}.feedback"] if motor else "inclinometer", "")
        words = sensor if trouble == "feedback" else _ADVICE.get(f"{'motor' if motor else 'servo'}_{trouble}")
        if motor and trouble == "jam":  # a dead sensor shows no movement either
            words = f"{words} {sensor}".strip()
    else:
        words = _ADVICE.get(fault.removeprefix("reference_"))
    return re.sub(r"\{(.*?)\}", lambda key: patient.pin(key[1]), (words or _REPORT).replace("AXIS", axis))


def check_faults(patient: Patient, explained: Collection[str]) -> Iterator[Check]:
    """Those that stand and that no other check has `explained`, and then those of the last days."""
    standing = patient.faults()
    for fault in standing:
        if fault not in explained:
            why = patient.status.get("why") if fault == "hardware" else None
            advice = advice_for(fault, patient)
            yield Check(fault, "fail", "a standing fault", f"{why}. {advice}" if why else advice)
    past = Counter(name for name in _recent(patient) if name not in standing)
    if past:
        detail = "over now: " + ", ".join(name + f" ({n} times)" * (n > 1) for name, n in past.most_common())
        advice = (
            f"If {past.most_common(1)[0][0]} comes back: {advice_for(past.most_common(1)[0][0], patient)}"
        )
        yield Check("recent_faults", "warning", detail, advice)
    else:
        yield Check("recent_faults", "ok", f"{'no others' if standing else 'none'} in {_RECENT_DAYS} days")


def _recent(patient: Patient) -> Iterator[str]:
    """An event with no time is taken to be as old as the one before it."""
    since, recent = patient.link.clock() - _RECENT_DAYS * 86400, True
    for time, event, detail in patient.ask("events").get("events", []):
        recent = recent if time is None else time >= since
        if recent and (event in ("fault", "crash") or (event, detail) == ("boot", "watchdog")):
            yield "crash" if event == "crash" else detail.partition(":")[0]
