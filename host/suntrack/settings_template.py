"""The tracker.toml that `init` writes: what most people change is set, and the rest waits in comments."""

import json
from collections.abc import Mapping
from typing import Any

from sunmath.tilt import abood_schedule
from suntrack.settings_notes import MOTOR_NOTES, SECTIONS, key_note, section_note
from suntrack.settings_schema import SCHEMA
from suntrack.starter import spare_pins
from suntrack_firmware import settings as core
from suntrack_firmware.aiming.mounts import equator_azimuth
from suntrack_firmware.settings.axes import axis_names
from suntrack_firmware.settings.boards import board_named
from suntrack_firmware.settings.motor import motor_names

_INTRODUCTION = """\
# Settings for suntrack. Angles are in degrees.
# To change a line that begins with #, remove the #. Its value is the default, or else an example.
# Try the changes with `suntrack simulate {name}`, and install them with `suntrack flash {name}`.
"""
_MORE = "# Motors, meters, GPS, Wi-Fi and sleep are optional: docs/settings.md leads to their settings."
_COMMENT_COLUMN = 29
_WIDTH = 108

_ALWAYS_SET = (
    "site.name", "site.latitude", "site.longitude", "tracking.mode", "tracking.tolerance", "monthly.tilt",
    "mount.type", "pan.pin", "tilt.pin", "clock.chip", "clock.sda_pin", "clock.scl_pin", "wind.sensor",
    "pan.bridge", "pan.feedback", "tilt.bridge", "tilt.feedback",
)  # fmt: skip
_ONLY_IF_SET = ("servos.power_pin", "board.sleep")
# Shown for the settings that have no default.
_EXAMPLES = {
    "site.altitude_m": 100, "site.timezone": "Europe/Rome", "tracking.max_air_mass": 10, "mount.gcr": 0.4,
    "pan.min": -80, "pan.max": 80, "tilt.min": -60, "tilt.max": 60, "servos.release_after_s": 2,
    "board.type": "pico", "board.led_pin": -1, "power.panel_w": 10,
}  # fmt: skip
_MOTOR_EXAMPLES = {
    "pulses_per_stroke": 900, "link_base_mm": 600, "link_arm_mm": 200, "link_angle": 90, "retracted_mm": 465,
    "stroke_mm": 299, "min": -40, "max": 40,
}  # fmt: skip


def render_settings(given: Mapping[str, Any], name: str = "tracker.toml") -> str:
    """A commented file with these settings, and a monthly table that suits the latitude."""
    settings = core.validate(dict(given))
    latitude = settings["site.latitude"]
    settings["monthly.tilt"] = settings["monthly.tilt"] or [round(tilt) for tilt in abood_schedule(latitude)]
    examples, pins = _examples(settings), board_named(settings["board.type"] or "pico").defaults
    lines = [_INTRODUCTION.format(name=name), f"format = {settings['format']}"]
    for section in dict.fromkeys([*SECTIONS, *(key.partition(".")[0] for key in SCHEMA if "." in key)]):
        own = [key for key in settings if key.startswith(section + ".")]
        changed = [key for key in own if settings[key] != pins.get(key, SCHEMA[key][0])]
        body = []
        for key in dict.fromkeys([*_offered(section, settings), *changed]):
            short, value = key.partition(".")[2], settings[key]
            if key in _ALWAYS_SET or key in changed:
                body += _with_note(f"{short} = {_spell(value)}", key_note(key, settings))
            elif (example := examples.get(key, value)) is not None:
                body += _with_note(f"# {short} = {_spell(example)}", key_note(key, settings))
        if body:
            about = section_note(section, settings)
            lines += ["", f"[{section}]", *[f"# {about}"] * bool(about), *body]
    return "\n".join([*lines, "", _MORE, ""])


def _examples(settings: dict[str, Any]) -> dict[str, Any]:
    examples = _EXAMPLES | {"mount.heading": equator_azimuth(settings["site.latitude"])}
    spare = spare_pins(settings)
    for axis in motor_names(settings):
        examples |= {f"{axis}.{name}": value for name, value in _MOTOR_EXAMPLES.items()}
        examples[f"{axis}.feedback_pin"] = next(spare, None)
    return examples


def _offered(section: str, settings: dict[str, Any]) -> list[str]:
    """The keys that this tracker's owner may want."""
    if section in motor_names(settings):
        return [f"{section}.{name}" for name in MOTOR_NOTES]
    return [key for key in core.SCHEMA if key.startswith(section + ".") and _applies(key, settings)]


def _applies(key: str, settings: dict[str, Any]) -> bool:
    if key.startswith("pan.") or key == "monthly.follow_azimuth":
        return "pan" in axis_names(settings)
    if key in ("mount.axis_tilt", "mount.gcr"):
        return bool(settings["mount.type"] == "single_axis")
    if key == "clock.load_pf":
        return bool(settings["clock.chip"] == "pcf8523")
    if key.startswith(("servos.", "power.servo_")) and len(motor_names(settings)) == len(
        axis_names(settings)
    ):
        return False
    return key not in _ONLY_IF_SET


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
