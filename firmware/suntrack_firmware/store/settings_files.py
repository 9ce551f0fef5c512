"""The settings in the board's flash: two copies, so that one damaged file loses nothing."""

from .. import __version__
from ..settings import validate
from ..settings.parts import with_defaults
from .files import pack, read, replace
from .sealed import unseal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

SETTINGS_FILES = ("suntrack-settings.json", "suntrack-settings.bak")


def pack_settings(settings: "dict[str, Any]", calibrated: list[str], fits_board: bool = False) -> bytes:
    """`calibrated` lists the keys measured on the board, which a later flash must keep.

    Settings that are known to fit the board are marked as checked by this version, which then starts on
    them without loading the validator.
    """
    from ..settings.validator import changed

    return pack(
        {"settings": changed(settings), "calibrated": calibrated, "checked": fits_board and __version__}
    )


def unpack_settings(data: bytes) -> "tuple[dict[str, Any], list[str]]":
    """Raises ValueError if they are damaged."""
    stored = unseal(data)
    if not isinstance(stored.get("settings"), dict):
        raise ValueError("no settings")
    return validate(stored["settings"]), stored.get("calibrated", [])


class StoredSettings:
    """From the spare copy if the first is damaged. `checked` is whether they are known to fit this board."""

    def __init__(self) -> None:
        self.values: dict[str, Any] | None = None
        self.calibrated: list[str] = []
        self.fault: str | None = "settings_missing"
        self.checked = False
        for name in SETTINGS_FILES:
            try:
                self._open(read(name))
                self.fault = None if name == SETTINGS_FILES[0] else "settings_restored"
                return
            except OSError:
                pass
            except ValueError:
                self.fault = "settings_damaged"

    def _open(self, data: bytes) -> None:
        stored = unseal(data)
        self.checked = stored.get("checked") == __version__
        if self.checked:
            self.values, self.calibrated = with_defaults(stored["settings"]), stored["calibrated"]
        else:
            self.values, self.calibrated = unpack_settings(data)


def save_settings(settings: "dict[str, Any]", calibrated: list[str], fits_board: bool) -> None:
    data = pack_settings(settings, calibrated, fits_board)
    for name in SETTINGS_FILES:
        replace(name, data)
