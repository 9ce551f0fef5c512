"""The tracker.toml that `init` writes: what most people change is set, and the rest waits in comments."""

import json
from collections.abc import Mapping
from typing import Any

from sunmath.tilt import abood_schedule
from suntrack_firmware.aiming.mounts import equator_azimuth
from suntrack_firmware.settings import SCHEMA, validate
from suntrack_firmware.settings.axes import axis_names

_INTRODUCTION = """\
# Settings for suntrack. Angles are in degrees.
# To change a line that begins with #, remove the #. Its value is the default, or else an example.
# Try the changes with `suntrack simulate {name}`, and install them with `suntrack flash {name}`.
"""
_COMMENT_COLUMN = 29
_WIDTH = 108

_ALWAYS_SET = (
    "site.name", "site.latitude", "site.longitude", "tracking.mode", "tracking.tolerance", "monthly.tilt",
    "mount.type", "pan.pin", "tilt.pin", "clock.chip", "clock.sda_pin", "clock.scl_pin", "wind.sensor",
)  # fmt: skip
# Shown for the settings that have no default.
_EXAMPLES = {
    "site.altitude_m": 100, "site.timezone": "Europe/Rome", "tracking.max_air_mass": 10, "mount.gcr": 0.4,
    "pan.min": -80, "pan.max": 80, "tilt.min": -60, "tilt.max": 60, "servos.release_after_s": 2,
    "board.led_pin": 25, "power.panel_w": 10,
}  # fmt: skip
_SECTIONS = {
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
_NOTES = {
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
    "mount.type": "pan_tilt, single_axis or tilt_only",
    "mount.heading": "compass direction that it tilts toward at pan 0; by default the equator",
    "mount.lean": "how far the base's upright leans",
    "mount.lean_azimuth": "and toward which compass direction",
    "mount.axis_tilt": "slope of the axis, down toward the heading",
    "mount.gcr": "panel width over row spacing; turns backtracking on",
    "servos.release_after_s": "stop the pulses this long after a move; by default they never stop",
    "clock.chip": "ds3231, ds1307, pcf8523, pcf8563, or board (no chip: lost at any reset)",
    "clock.bus": "which I2C bus the pins belong to",
    "clock.sda_pin": "GPIO number",
    "clock.holdover_h": "how long to go on tracking if the chip stops answering",
    "wind.sensor": "none, switch or anemometer",
    "wind.normally_closed": "for a switch that opens in wind",
    "wind.m_s_per_hz": "the anemometer's wind speed at one pulse a second",
    "wind.stow_m_s": "stow at this speed",
    "wind.resume_m_s": "resume below this one",
    "wind.dwell_s": "once it has been calm for this long",
    "board.led_pin": "by default the on-board LED; -1 for none",
    "board.watchdog": "restart the board if it hangs",
    "power.panel_w": "the panel's rated watts",
    "power.servo_moving_w": "each servo",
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
_SINGLE_AXIS_NOTES = {"mount.heading": "compass direction along the axis; by default toward the equator"}


def render_settings(given: Mapping[str, Any], name: str = "tracker.toml") -> str:
    """A commented file with these settings, and a monthly table that suits the latitude."""
    settings = validate(dict(given))
    latitude = settings["site.latitude"]
    settings["monthly.tilt"] = settings["monthly.tilt"] or [round(tilt) for tilt in abood_schedule(latitude)]
    examples = _EXAMPLES | {"mount.heading": equator_azimuth(latitude)}
    notes = _NOTES | (_SINGLE_AXIS_NOTES if settings["mount.type"] == "single_axis" else {})
    lines = [_INTRODUCTION.format(name=name), f"format = {settings['format']}"]
    for section, about in _SECTIONS.items():
        keys = [key for key in SCHEMA if key.startswith(section + ".") and _applies(key, settings)]
        if keys:
            lines += ["", f"[{section}]", *[f"# {about}"] * bool(about)]
        for key in keys:
            short, value = key.partition(".")[2], settings[key]
            if key in _ALWAYS_SET or value != SCHEMA[key][0]:
                line = f"{short} = {_spell(value)}"
            else:
                line = f"# {short} = {_spell(examples.get(key, value))}"
            lines += _with_note(line, notes.get(key) or notes.get(short, "") * (section in ("pan", "tilt")))
    return "\n".join(lines) + "\n"


def _applies(key: str, settings: dict[str, Any]) -> bool:
    if key.startswith("pan.") or key == "monthly.follow_azimuth":
        return "pan" in axis_names(settings)
    if key in ("mount.axis_tilt", "mount.gcr"):
        return bool(settings["mount.type"] == "single_axis")
    return True


def _with_note(line: str, note: str) -> list[str]:
    beside = f"{line:{_COMMENT_COLUMN}} # {note}"
    return [line] if not note else [beside] if len(beside) <= _WIDTH else [f"# {note}", line]


def _spell(value: Any) -> str:
    """JSON spells these values as TOML does."""
    if isinstance(value, list):
        return f"[{', '.join(map(_spell, value))}]"
    if isinstance(value, float):
        value = int(value) if value.is_integer() else round(value, 5)
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
