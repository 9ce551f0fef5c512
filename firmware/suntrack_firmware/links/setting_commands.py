"""The commands `set` and `save`. They need the validator, so they are loaded when first used."""

from ..hardware.pins import machine_name
from ..settings import SettingsError, validate
from ..settings.boards import identify
from ..settings.modules import optional_modules
from ..settings.parts import parts_in
from ..settings.validator import rule_for
from ..settings.wiring import check_wiring
from ..store.settings_files import save_settings
from .words import parse_value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .station import Answer, Settings, Station

_MEASURED = ("min_us", "max_us", "travel", "reversed", "center", "heading", "lean", "lean_azimuth")
_LIVE = ("site", "tracking", "monthly", "mount", "pan", "tilt", "servos", "power")
_NEEDS_RESTART = ("type", "pin", "power_pin", "drive", "feedback")  # in those sections


def change(station: "Station", before: "Settings", key: str, *words: str) -> "Answer":
    key = key.lower()
    given = dict(before)
    kind = rule_for(key)[1]
    assumed = kind is not str and words[1:] == ("assumed",)  # and so not calibration
    given[key] = parse_value(kind, words[0] if assumed else " ".join(words))
    try:
        settings = validate(given, identify(machine_name()) if _fits_board(before) else None)
        needed = optional_modules(before)
        for module in optional_modules(settings):
            if module not in needed:
                __import__(module)
    except ImportError:
        raise ValueError("what %s needs is not on the board: put this in tracker.toml and flash it" % key)
    tracker = station.tracker
    if tracker:
        tracker.reconfigure(_runnable(settings, tracker.settings))
    station.use_settings(settings)
    station.calibrated = [name for name in station.calibrated if name != key]
    name = key.split(".")[-1]
    measured = name in _MEASURED or any(name in part.MEASURED for part in parts_in(settings))
    if measured and given[key] is not None and not assumed:
        station.calibrated.append(key)
    return {"settings": {key: settings.get(key)}, "restart": not tracker or tracker.settings != settings}


def save(station: "Station", settings: "Settings") -> "Answer":
    try:
        save_settings(settings, station.calibrated, _fits_board(settings))
    except OSError as error:
        raise ValueError("could not write the flash: %s" % error)
    if station.fault == "settings_restored":
        station.fault = None
    station.note("saved")
    return {"saved": True}


def _runnable(wanted: "Settings", running: "Settings") -> "Settings":
    """The wanted settings on the wiring that is running. If that mixture is not valid, all must wait."""
    mixture, parts = dict(running), parts_in(running)
    for key in running:
        section, _, name = key.partition(".")
        lists = [part.LIVE for part in parts if key in part.KEYS]
        if name in lists[0] if lists else section in _LIVE and name not in _NEEDS_RESTART:
            mixture[key] = wanted.get(key)
    for key in wanted:
        if key.startswith("power."):  # only the simulator reads these
            mixture[key] = wanted[key]
    try:
        return validate(mixture)
    except SettingsError:
        return running


def _fits_board(settings: "Settings") -> bool:
    """Settings with several bad pins have to be mended one pin at a time."""
    try:
        check_wiring(settings, identify(machine_name()))
    except SettingsError:
        return False
    return True
