"""The settings' one schema.

Settings are a flat dict keyed `section.name`, the names of tracker.toml. These keys are every
tracker's. An optional part keeps its own in a module that `parts` names.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

FORMAT = 1
MAX_TEXT = 60
BOARD_TYPES = ("pico", "pico_w", "pico2", "pico2_w", "esp32", "esp32_c3", "esp32_s2", "esp32_s3")

# key -> (default, kind, ...). Numbers carry their lowest and highest value; a tuple as the kind
# lists the choices. A default of None means "work it out" or "not given".
SCHEMA: "dict[str, tuple[Any, ...]]" = {
    "format": (FORMAT, int, 1, FORMAT),
    "site.name": ("", str),
    "site.latitude": (None, float, -90, 90),
    "site.longitude": (None, float, -180, 180),
    "site.altitude_m": (None, float, -500, 9000),
    "site.timezone": ("", str),
    "tracking.mode": ("live", ("live", "monthly", "manual", "stow")),
    "tracking.tolerance": (1.0, float, 0.1, 15),
    "tracking.max_air_mass": (None, float, 1, 38),
    "monthly.source": ("table", ("table", "daily", "ali")),
    "monthly.tilt": (None, list, -90, 90),
    "monthly.min_tilt": (0.0, float, 0, 90),
    "monthly.follow_azimuth": (False, bool),
    "monthly.park": (False, bool),
    "mount.type": ("pan_tilt", ("pan_tilt", "single_axis", "tilt_only", "tilt_roll", "roll_tilt")),
    "mount.heading": (None, float, 0, 360),
    "mount.lean": (0.0, float, 0, 45),
    "mount.lean_azimuth": (0.0, float, 0, 360),
    "mount.axis_tilt": (0.0, float, 0, 90),
    "mount.gcr": (None, float, 0.01, 1),
    "servos.release_after_s": (None, float, 0.1, 600),
    "servos.power_pin": (None, int, 0, 48),
    "clock.chip": ("ds3231", ("ds3231", "ds1307", "pcf8523", "pcf8563", "board")),
    "clock.bus": (0, int, 0, 1),
    "clock.sda_pin": (4, int, 0, 48),
    "clock.scl_pin": (5, int, 0, 48),
    "clock.load_pf": (12.5, float, 7, 12.5),
    "clock.holdover_h": (48.0, float, 0, 720),
    "wind.sensor": ("none", ("none", "switch", "anemometer", "analog")),
    "wind.pin": (16, int, 0, 48),
    "wind.normally_closed": (False, bool),
    "wind.m_s_per_hz": (0.667, float, 0.1, 5),
    "wind.stow_m_s": (12.0, float, 1, 60),
    "wind.resume_m_s": (8.0, float, 0.5, 60),
    "wind.dwell_s": (600, int, 0, 86400),
    "board.type": (None, BOARD_TYPES),
    "board.led_pin": (None, int, -1, 48),
    "board.watchdog": (True, bool),
    "board.sleep": (False, bool),
    "power.panel_w": (None, float, 0.01, 1000000),
    "power.controller_w": (0.1, float, 0, 1000),
    "power.servo_moving_w": (2.5, float, 0, 10000),
    "power.servo_holding_w": (0.05, float, 0, 1000),
}
for _axis, _pin, _reach in (("pan", 14, 360), ("tilt", 15, 90)):
    for _name, _rule in (
        ("pin", (_pin, int, 0, 48)),
        ("min_us", (500, int, 300, 2700)),
        ("max_us", (2400, int, 300, 2700)),
        ("travel", (180.0, float, 10, 3600)),
        ("reversed", (False, bool)),
        ("gear_ratio", (1.0, float, 0.1, 100)),
        ("center", (0.0, float, -_reach, _reach)),
        ("min", (None, float, -_reach, _reach)),
        ("max", (None, float, -_reach, _reach)),
        ("speed", (30.0, float, 1, 180)),
        ("park", (0.0, float, -_reach, _reach)),
        ("stow", (0.0, float, -_reach, _reach)),
    ):
        SCHEMA[_axis + "." + _name] = _rule


class SettingsError(ValueError):
    """A setting is unknown, missing or out of range. The message begins with its key."""
