"""The commands `get`, `set` and `save`."""

from ..hardware.pins import this_board
from ..settings import SettingsError, rule_for, validate
from ..settings.parts import optional_modules, parts_in
from ..settings.wiring import check_wiring
from ..store.settings_files import save_settings
from .words import parse_value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .station import Answer, Settings, Station

_MEASURED = ("min_us", "max_us", "travel", "reversed", "center", "heading", "lean", "lean_azimuth")
_LIVE = ("site", "tracking", "monthly", "mount", "pan", "tilt", "servos", "power")
_NEEDS_RESTART = ("type", "pin", "power_pin", "drive", "feedback")  # in those sections


def get(station: "Station", name: str = "") -> "Answer":
    name = name.lower()
    found = {key: value for key, value in _settings(station).items() if name in ("", key, key.split(".")[0])}
    if not found:
        raise ValueError("no such setting; get lists them")
    return {"settings": found, "calibrated": [key for key in station.calibrated if key in found]}


def change(station: "Station", key: str, *words: str) -> "Answer":
    key, before = key.lower(), _settings(station)
    given = dict(before)
    given[key] = parse_value(rule_for(key)[1], " ".join(words))
    try:
        settings = validate(given, this_board() if _fits_board(before) else None)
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
    if given[key] is not None and (name in _MEASURED or any(name in p.MEASURED for p in parts_in(settings))):
        station.calibrated.append(key)
    return {"settings": {key: settings.get(key)}, "restart": not tracker or tracker.settings != settings}


def save(station: "Station") -> "Answer":
    try:
        save_settings(_settings(station), station.calibrated)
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
        check_wiring(settings, this_board())
    except SettingsError:
        return False
    return True


def _settings(station: "Station") -> "Settings":
    if station.settings is None:
        raise ValueError("no settings (%s): run suntrack flash" % station.fault)
    return station.settings
