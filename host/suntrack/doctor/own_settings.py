"""The settings file, and what a bug report may say of it."""

import re
from pathlib import Path
from typing import Any

from suntrack.doctor.checks import Check, Settings
from suntrack.errors import SuntrackError
from suntrack.secrets_file import network_files
from suntrack.settings_file import load_settings
from suntrack.settings_schema import SCHEMA

_PRIVATE_SECTIONS = ("site.", "wifi.", "ntp.", "mqtt.")
# These are often the latitude, or a step from it.
_TELLING = ("monthly.tilt", "mount.axis_tilt", "meter.reference_tilt")
_HARMLESS = ("mqtt.tls", "mqtt.control", "mqtt.port", "ntp.port")


def check_file(path: Path, named: bool) -> tuple[Check, Settings]:
    """The settings are empty if they cannot be had."""
    if not (named or path.exists() or Path(f"{path}.txt").exists()):
        advice = "Run `suntrack init`, or name your file. The board's own settings are checked."
        return Check("settings", "warning", f"there is no {path.name} here", advice), {}
    settings: Settings = {}
    try:
        settings = load_settings(path)
        network_files(settings, path)
    except SuntrackError as error:
        return Check("settings", "fail", "cannot be used", _public(str(error), path), str(error)), settings
    return Check("settings", "ok", "the file is valid"), settings


def _public(message: str, path: Path) -> str:
    """A refusal can quote the value, or the whole line."""
    if not path.exists():
        return message.replace(str(path), path.name)
    message = message.replace(str(path), "the settings")
    keys = [word for word in re.findall(r"\w+\.\w+", message) if word in SCHEMA or word.endswith(".password")]
    if keys and not any(map(_is_private, keys)) and "TOML" not in message:
        return message
    line = re.search(r"line \d+", message)
    file = "secrets.toml" if "secrets.toml" in message else "the settings file"
    where = ", ".join([file, *([line[0]] if line else []), *keys[:1]])
    return f"See {where}. `suntrack doctor` without --json gives the reason, which may be private."


def shareable(settings: Settings) -> dict[str, Any]:
    """Those that are not at their defaults. The site is given to the nearest 10°."""
    shown = {
        key: "(hidden)" if _is_private(key) else value
        for key, value in settings.items()
        if value != SCHEMA[key][0]
    }
    for key in {"site.latitude", "site.longitude"} & shown.keys():
        shown[key] = f"about {round(settings[key] / 10) * 10}"
    return shown


def _is_private(key: str) -> bool:
    return key not in _HARMLESS and key.startswith(_PRIVATE_SECTIONS + _TELLING)
