"""What each of the board's faults means, and what to do about it."""

SET_CLOCK = "run `suntrack send time now`"
_ADVICE = {
    "clock_missing": "the clock chip does not answer: check its wires, its power and `clock.chip`",
    "clock_stopped": f"the clock chip stopped or was never set: check its battery, then {SET_CLOCK}",
    "clock_invalid": f"the clock chip holds an impossible date: check `clock.chip`, then {SET_CLOCK}",
    "clock_jump": f"the clock chip jumped: check its battery and wires, then {SET_CLOCK}",
    "settings_restored": "the settings were damaged, and the last good ones are in use: run `suntrack flash`",
    "settings_missing": "the board has no settings: run `suntrack flash`",
    "settings_damaged": "the board's settings are damaged: run `suntrack flash`",
    "hardware": "the board refused a pin or bus in the settings: see `suntrack send events`",
    "storage": "the board cannot write its flash, which may be full",
    "clock_rate": f"the clock chip runs fast or slow: check its crystal or replace it, then {SET_CLOCK}",
    "wind_sensor": "the wind sensor reads what no wind gives, so the panel is stowed: check its cups, wires "
    "and supply, then run `suntrack send resume`",
    "brown_out": "the board restarts when the drives start: give them a stronger supply, or one of their own",
    "crash_loop": "the firmware kept crashing, so it is stowed in safe mode: `suntrack send events` shows "
    "why, and `suntrack flash` puts the firmware back",
}
for _axis in ("pan", "tilt"):
    _ADVICE |= {
        f"{_axis}_jam": f"the {_axis} axis is driven and does not turn: look for ice, something in its "
        "way, a blown fuse or a dead sensor, then run `suntrack send resume`",
        f"{_axis}_runaway": f"the {_axis} axis turns undriven, or finds no end switch: cut its supply, "
        "and check for a welded relay, a shorted bridge or gears that slip",
        f"{_axis}_swapped": f"the {_axis} axis turns the wrong way: swap its motor's wires, or run "
        "`suntrack calibrate`",
        f"{_axis}_feedback": f"the {_axis} axis's sensor gives no reading that can be right: check its wires "
        "and supply, then run `suntrack send resume`",
    }
for _meter, _name, _key in (
    ("meter", "the meter", "meter.address"),
    ("reference_meter", "the fixed panel's meter", "meter.reference_address"),
):
    _ADVICE |= {
        f"{_meter}_missing": f"{_name} does not answer, so no energy is counted: check its wires, "
        f"`meter.chip` and `{_key}`",
        f"{_meter}_reset": f"{_name} lost its set-up, and was set up again: if it recurs, check its supply",
        f"{_meter}_saturated": f"{_name} is past its range, so the energy is too low: check the panel's "
        "voltage against the chip's limit, or fit a smaller shunt",
        f"{_meter}_reversed": f"current flows backward through {_name}: swap its IN+ and IN- wires",
    }


def fault_cause(fault: str) -> str:
    return f"fault {fault}: {_ADVICE.get(fault, 'see `suntrack send events`')}"


def stops_drives(fault: str) -> bool:
    return fault.startswith(("pan_", "tilt_", "brown_out"))
