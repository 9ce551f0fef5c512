"""The settings in the board's flash: two copies, so that one damaged file loses nothing."""

from ..settings import changed, validate
from .files import pack, read, replace
from .sealed import unseal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

SETTINGS_FILES = ("suntrack-settings.json", "suntrack-settings.bak")


def pack_settings(settings: "dict[str, Any]", calibrated: list[str]) -> bytes:
    """`calibrated` lists the keys measured on the board, which a later flash must keep."""
    return pack({"settings": changed(settings), "calibrated": calibrated})


def unpack_settings(data: bytes) -> "tuple[dict[str, Any], list[str]]":
    """Raises ValueError if they are damaged."""
    stored = unseal(data)
    if not isinstance(stored.get("settings"), dict):
        raise ValueError("no settings")
    return validate(stored["settings"]), stored.get("calibrated", [])


def load_settings() -> "tuple[dict[str, Any] | None, list[str], str | None]":
    """(settings, calibrated keys, fault), from the spare copy if the first is damaged."""
    fault = "settings_missing"
    for name in SETTINGS_FILES:
        try:
            return unpack_settings(read(name)) + (None if name == SETTINGS_FILES[0] else "settings_restored",)
        except OSError:
            pass
        except ValueError:
            fault = "settings_damaged"
    return None, [], fault


def save_settings(settings: "dict[str, Any]", calibrated: list[str]) -> None:
    data = pack_settings(settings, calibrated)
    for name in SETTINGS_FILES:
        replace(name, data)
