"""The comments in the tracker.toml that `init` writes."""

from typing import Any

from suntrack_firmware.settings.motor import motor_names

SECTIONS = {
    "site": "",
    "tracking": "",
    "monthly": 'For mode = "monthly". `suntrack schedule` finds the best table for your weather.',
    "mount": "`suntrack align` measures heading and lean on the real mount.",
    "pan": "Turns about the upright, clockwise from above. `suntrack calibrate` finds the servo's ends.",
    "tilt": "The hinge: 0 is flat. Its servo is set up like any other, with `suntrack calibrate`.",
    "servos": "",
    "clock": "",
    "wind": "A switch or a pulse anemometer between the pin and ground.",
    "board": "",
    "power": "Only for `suntrack simulate`: with panel_w, it works out the net energy.",
}
NOTES = {
    "site.latitude": 'north is positive; "33°20\'N" works too',
    "site.longitude": "east is positive",
    "site.altitude_m": "for the simulator's clear sky",
    "site.timezone": "for showing local times; the board runs on UTC",
    "tracking.mode": "live, monthly, manual or stow",
    "tracking.tolerance": "how far the panel may be off the sun; more means fewer moves",
    "tracking.max_air_mass": "hold still while the sun is lower than this air mass",
    "monthly.source": "table (below), daily (latitude minus declination) or ali (Ali's table)",
    "monthly.tilt": "January first. Toward the equator, or toward the pole if negative.",
    "monthly.min_tilt": "never flatter than this, so that dust slides off",
    "monthly.follow_azimuth": "pan follows the sun as well",
    "monthly.park": "go to the park angles at night",
    "mount.type": "pan_tilt, single_axis, tilt_only, tilt_roll or roll_tilt",
    "mount.heading": "compass direction that it tilts toward at pan 0; by default the equator",
    "mount.lean": "how far the base's upright leans",
    "mount.lean_azimuth": "and toward which compass direction",
    "mount.axis_tilt": "slope of the axis, down toward the heading",
    "mount.gcr": "panel width over row spacing; turns backtracking on",
    "servos.release_after_s": "stop the pulses this long after a move; by default they never stop",
    "clock.chip": "ds3231, ds1307, pcf8523, pcf8563, or board (no chip: lost at any reset)",
    "clock.bus": "which I2C bus the pins belong to",
    "clock.sda_pin": "GPIO number",
    "clock.load_pf": "what its crystal is made for: 12.5 or 7",
    "clock.holdover_h": "how long to go on tracking if the chip stops answering",
    "wind.sensor": "none, switch, anemometer (pulses) or analog",
    "wind.normally_closed": "for a switch that opens in wind",
    "wind.m_s_per_hz": "the anemometer's wind speed at one pulse a second",
    "wind.stow_m_s": "stow at this speed",
    "wind.resume_m_s": "resume below this one",
    "wind.dwell_s": "once it has been calm for this long",
    "board.type": "by default whichever is connected; `suntrack init --help` lists them",
    "board.led_pin": "GPIO number, or -1 for none; by default the on-board LED",
    "board.watchdog": "restart the board if it hangs",
    "power.panel_w": "the panel's rated watts",
    "power.servo_moving_w": "each servo",
}
AXIS_NOTES = {
    "pin": "GPIO number of the servo's signal",
    "min_us": "pulse at one end of the servo's travel",
    "max_us": "pulse at the other end",
    "travel": "how far the servo turns between them",
    "reversed": "true if it turns the wrong way",
    "gear_ratio": "servo degrees for one degree of the axis",
    "center": "the axis's angle at the middle of the travel",
    "min": "limits, if the axis cannot go as far as the servo",
    "speed": "degrees a second",
    "park": "at night",
    "stow": "in wind, or with no clock",
}
# In the order in which a motor's section shows them.
MOTOR_NOTES = {
    "drive": "",
    "bridge": "two_input (IBT-2, L298N, DRV8871), pwm_dir (Cytron) or relays",
    "forward_pin": "GPIO number that extends it; PWM on a pwm_dir bridge",
    "reverse_pin": "and that retracts it; DIR on a pwm_dir bridge",
    "active_low": "true for most relay boards",
    "stroke_s": "seconds from end to end: time yours, and `suntrack calibrate` refines it",
    "duty": "the share of the time that it may run",
    "feedback": "timed (none), pulses, potentiometer or inclinometer",
    "feedback_pin": "for pulses; a potentiometer needs an analogue pin",
    "pulses_per_stroke": "",
    "travel": "how far the axis turns from end to end, unless the linkage below is given",
    "center": AXIS_NOTES["center"],
    "reversed": "true if extending lowers the angle",
    "link_base_mm": "from the hinge to the actuator's fixed end",
    "link_arm_mm": "from the hinge to its moving end",
    "link_angle": "between those two, with the axis at 0",
    "retracted_mm": "the actuator's length, pin to pin",
    "stroke_mm": "",
    "min": "limits, if the axis must not go as far as the motor",
    "max": "",
    "park": AXIS_NOTES["park"],
    "stow": AXIS_NOTES["stow"],
}
_ROLL = "Rolls the panel to the right of the heading: west, if that is south. 0 is level."
_TIP = "Tips the panel toward the heading. 0 is flat."


def section_note(section: str, settings: dict[str, Any]) -> str:
    if settings["mount.type"] in ("tilt_roll", "roll_tilt") and section in ("pan", "tilt"):
        return _ROLL if section == "pan" else _TIP
    if section in motor_names(settings):
        return SECTIONS[section].partition(". ")[0] + ". docs/motors.md explains these."
    return SECTIONS.get(section, "")


def key_note(key: str, settings: dict[str, Any]) -> str:
    section, _, name = key.partition(".")
    if section in ("pan", "tilt"):
        return (MOTOR_NOTES if section in motor_names(settings) else AXIS_NOTES).get(name, "")
    if key == "mount.heading" and settings["mount.type"] == "single_axis":
        return "compass direction along the axis; by default toward the equator"
    return NOTES.get(key, "")
