"""Put the firmware and its settings on a board, in an order that is safe to cut at any point.

`main.py` goes first and comes back last. In between the board starts nothing, so it never runs a
mixture of two versions, or tracks on a clock that another program set.
"""

import itertools
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from suntrack.board import bundle
from suntrack.board.leftovers import is_our_main, stale_paths
from suntrack.board.repl import BoardError, Repl, sha256
from suntrack.errors import SuntrackError
from suntrack_firmware.settings import SettingsError, validate
from suntrack_firmware.store import files, settings_files
from suntrack_firmware.store.sealed import compact
from suntrack_firmware.store.secrets import AUTHORITY_FILE, SECRETS_FILE

Settings = dict[str, Any]
Say = Callable[[str], None]

_MAIN = "main.py"
_NETWORK_FILES = (SECRETS_FILE, AUTHORITY_FILE)
_PLATFORMS = ("rp2", "esp32", "linux", "darwin")  # the last two are the unix port, which tests use


class Installed(NamedTuple):
    settings: Settings  # those given, under the board's own calibration
    new_firmware: bool  # false if this very firmware was there already, and whole
    new_mode: bool  # the board's settings held another `tracking.mode`


def install(
    repl: Repl,
    settings: Settings,
    say: Say,
    *,
    set_clock: bool = True,
    keep_calibration: bool = True,
    network_files: dict[str, bytes] | None = None,
) -> Installed:
    """`network_files` replace the board's passwords and certificate. With None, those in use stay."""
    _check_board(repl, say)
    earlier, calibrated = _settings_on_board(repl)
    calibrated = [key for key in calibrated if keep_calibration and key in earlier and key in settings]
    settings = _merge(settings, earlier, calibrated, say)
    code = bundle.firmware_files(settings)
    stored = bundle.settings_files(settings, calibrated, repl.identity.machine)
    stored |= network_files or {}
    wanted = code | stored
    on_board = {path: is_folder for name in bundle.PACKAGES for path, is_folder in repl.tree(name).items()}
    present = repl.hashes([*(path for path in on_board if path in code), *stored, *_NETWORK_FILES, _MAIN])
    changed = {path: data for path, data in wanted.items() if present.get(path) != sha256(data)}
    stale = stale_paths(on_board, code)
    new_firmware = present[_MAIN] != sha256(bundle.main_py()) or any(
        path in code and path in on_board for path in changed
    )

    has_main = present[_MAIN] is not None
    if has_main and (new_firmware or changed or stale):
        _take_main_away(repl, present[_MAIN], say)
        has_main = False
    repl.remove(*stale)
    if network_files is not None or not settings.get("wifi.ssid"):
        repl.remove(*(name for name in _NETWORK_FILES if name not in stored and present[name]))
    for folder in sorted({path.rpartition("/")[0] for path in changed} - {""}):
        repl.make_dirs(folder)
    if changed:
        say(
            f"Sending {len(changed)} of {len(wanted)} files, {sum(map(len, changed.values())) / 1000:.1f} kB."
        )
    else:
        say("The firmware and its settings are up to date.")
    repl.write_files(changed)
    if set_clock and settings["clock.chip"] != "board":
        _set_chip(repl, settings)
    if not has_main:
        repl.write_file(_MAIN, bundle.main_py())
    return Installed(settings, new_firmware, earlier.get("tracking.mode") != settings["tracking.mode"])


def _check_board(repl: Repl, say: Say) -> None:
    board = repl.identity
    say(f"{board.machine} on {repl.port}, MicroPython {'.'.join(map(str, board.version))}.")
    if board.platform not in _PLATFORMS:
        raise SuntrackError(
            f"the firmware does not run on {board.platform}: use a Pico, Pico W, Pico 2 or ESP32"
        )
    if board.mpy_version != bundle.MPY_VERSION:
        raise SuntrackError(
            f"this MicroPython loads bytecode version {board.mpy_version}, not {bundle.MPY_VERSION}: "
            "upgrade suntrack, or put MicroPython 1.23 to 1.29 on the board"
        )


def _merge(settings: Settings, on_board: Settings, calibrated: list[str], say: Say) -> Settings:
    kept = {key: on_board[key] for key in calibrated}
    try:
        merged = validate(settings | kept)
    except SettingsError as error:
        raise SuntrackError(
            f"the board's calibration does not fit these settings ({error}): "
            "change them, or flash with --reset-calibration"
        ) from None
    if overriding := [f"{key} = {compact(value)}" for key, value in kept.items() if value != settings[key]]:
        say(f"Keeping the board's calibration: {', '.join(overriding)}. --reset-calibration uses the file's.")
    for key, old in on_board.items():
        if key in merged and not same_value(old, merged[key]):
            say(f"{key}: {_shown(old)} becomes {_shown(merged[key])}")
    for section in sorted({key.partition(".")[0] for key in on_board if key not in merged}):
        say(f"[{section}]: settings that are no longer in the file are dropped.")
    return merged


def _settings_on_board(repl: Repl) -> tuple[Settings, list[str]]:
    for name in settings_files.SETTINGS_FILES:
        data = repl.read_file(name, files.MAX_BYTES)
        try:
            return settings_files.unpack_settings(data or b"")
        except SettingsError as error:  # whole, yet not understood: overwriting them would lose something
            raise SuntrackError(f"the board's settings cannot be read ({error}): upgrade suntrack") from None
        except ValueError:
            continue
    return {}, []


def same_value(old: Any, new: Any) -> bool:
    """A board that saved its settings has rounded them to float32."""
    if isinstance(old, list) and isinstance(new, list):
        return all(map(same_value, old, new))
    return abs(old - new) < 1e-4 if isinstance(old, float) and isinstance(new, float) else bool(old == new)


def _shown(value: Any) -> str:
    return "auto" if value is None else compact(value)


def _take_main_away(repl: Repl, its_hash: str | None, say: Say) -> None:
    if is_our_main(its_hash):
        repl.remove(_MAIN)
        return
    names = (f"main-backup{number if number > 1 else ''}.py" for number in itertools.count(1))
    backup = next(name for name in names if repl.hashes([name])[name] in (None, its_hash))
    repl.rename(_MAIN, backup)
    say(f"The board had another main.py. It is kept there as {backup}.")


def _set_chip(repl: Repl, settings: Settings) -> None:
    wiring = {key: value for key, value in settings.items() if key.startswith("clock.")}
    try:
        repl.run(f"from suntrack_firmware.hardware.clock import open_clock; clock = open_clock({wiring!r})")
        repl.run(f"clock.write({round(time.time())})")
    except BoardError:
        pass  # the running tracker names this fault, and does not track with it
