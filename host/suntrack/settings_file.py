"""Reading and changing tracker.toml. The firmware's validator has the last word on every value."""

import re
import tomllib
from collections.abc import Iterator, Mapping, MutableMapping
from datetime import UTC, tzinfo
from pathlib import Path
from typing import Any

from suntrack.errors import SuntrackError
from suntrack.settings_hints import fold_key, key_hint, line_of, syntax_hint, value_hint
from suntrack.settings_schema import SCHEMA
from suntrack.sites import Site, parse_latitude, parse_longitude
from suntrack.terminal import warn
from suntrack.times import parse_zone, site_zone
from suntrack.userfiles.saving import write_atomically
from suntrack.userfiles.text import MEGABYTE, FilePath, Text, read_text
from suntrack_firmware.settings import SettingsError, validate
from suntrack_firmware.settings.boards import board_named

MAX_BYTES = MEGABYTE // 10

_SECTIONS = {key.partition(".")[0] for key in SCHEMA if "." in key}


def load_settings(path: FilePath) -> dict[str, Any]:
    """Every setting, keyed `section.name`, with the defaults filled in."""
    text = _read(path)
    try:
        settings = _settings_in(text.content, str(path))
    except SuntrackError as error:
        if text.guessed and not str(error).isascii():
            raise SuntrackError(
                f"{error}. The file is not UTF-8, which may be why: save it as UTF-8"
            ) from None
        raise
    if text.guessed and not settings["site.name"].isascii():
        warn(
            f"{path} is not UTF-8, so its site name was read as {text.encoding}: "
            f"if {settings['site.name']!r} is wrong, save the file as UTF-8"
        )
    _warn_of_shared_pwm(path, settings)
    return settings


def _warn_of_shared_pwm(path: FilePath, settings: dict[str, Any]) -> None:
    """With no `board.type` such pins cannot be refused before a board is connected: an ESP32 takes them."""
    try:
        validate(settings, None if settings["board.type"] else board_named("pico"))
    except SettingsError as error:
        if "PWM" in str(error):
            warn(f"{path}: on a Pico, {str(error).replace(': ', ' ', 1)}")


def check_settings(given: Mapping[str, Any]) -> dict[str, Any]:
    """Flat settings from anywhere, checked and completed just as a file's are."""
    return _validate(dict(given), "", "")


def site_of(settings: Mapping[str, Any]) -> Site:
    return Site(
        settings["site.name"],
        settings["site.latitude"],
        settings["site.longitude"],
        settings["site.altitude_m"],
        settings["site.timezone"] or None,
    )


def zone_of(settings: Mapping[str, Any] | None) -> tzinfo:
    """The zone of the site's days, or UTC while the settings are not known."""
    if settings is None:
        return UTC
    site = site_of(settings)
    try:
        return site_zone(site)
    except SuntrackError:  # the board takes any text as a zone
        return site_zone(site._replace(timezone=None))


def update_settings(path: FilePath, changes: Mapping[str, Any]) -> None:
    """Set flat keys, or remove those given as None. Comments, layout, encoding and line ends stay.

    The file is replaced in one step, and only if the result is valid.
    """
    import tomlkit

    text = _read(path)
    _validate(_parse(text.content, str(path)) | dict(changes), "", str(path))
    content = text.content
    for key, value in changes.items():
        document = tomlkit.parse(content if value is None else _uncomment(content, key, str(path)))
        _assign(document, key, list(value) if isinstance(value, tuple) else value)
        content = document.as_string()
    _settings_in(content, str(path))
    write_atomically(path, text.as_saved(content), text.encoding)


def _read(path: FilePath) -> Text:
    if not Path(path).exists():
        hidden = Path(f"{path}.txt")  # Notepad adds this, and Explorer hides it
        fix = f"rename {hidden} to it" if hidden.exists() else "check the name, or run `suntrack init`"
        raise SuntrackError(f"{path} does not exist: {fix}")
    return read_text(path, MAX_BYTES)


def _settings_in(content: str, name: str) -> dict[str, Any]:
    return _validate(_parse(content, name), content, name)


def _parse(content: str, name: str) -> dict[str, Any]:
    try:
        pairs = list(_flatten(tomllib.loads(content), ""))
    except tomllib.TOMLDecodeError as error:
        raise SuntrackError(f"{name}, {syntax_hint(content, str(error))}") from None
    except (RecursionError, ValueError):
        raise SuntrackError(f"{name} is not a settings file: `suntrack init` writes one") from None
    given: dict[str, Any] = {}
    for key, value in pairs:
        if key in given:
            raise _refusal(name, content, key, f"{key} is set twice, in different spellings: remove one")
        given[key] = value
    return given


def _flatten(table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        key = prefix + fold_key(name)
        if isinstance(value, dict) and key not in SCHEMA and (value or key in _SECTIONS):
            yield from _flatten(value, key + ".")
        else:
            yield key, value


def _validate(given: dict[str, Any], content: str, name: str) -> dict[str, Any]:
    for key, value in given.items():
        try:
            given[key] = _from_text(key, value)
        except SuntrackError as error:
            raise _refusal(name, content, key, str(error)) from None
    try:
        return validate(given)
    except SettingsError as error:
        message = str(error)
    key = next((key for key in given if message.startswith(f"{key}: ")), message.partition(": ")[0])
    if key not in SCHEMA:
        raise _refusal(name, content, key, key_hint(key, given[key]))
    raise _refusal(name, content, key, message.replace(": ", " ", 1) + value_hint(key, given.get(key)))


def _from_text(key: str, value: Any) -> Any:
    """What only the host reads: typed coordinates and time zones."""
    if key == "site.timezone" and type(value) in (int, float):
        value = f"{value:+}"
    if not isinstance(value, str):
        return value
    value = value.strip()
    if key == "site.latitude":
        return parse_latitude(value)
    if key == "site.longitude":
        return parse_longitude(value)
    if key == "site.timezone" and value:
        parse_zone(value)
    return fold_key(value) if fold_key(value) in _choices(key) else value


def _choices(key: str) -> tuple[str, ...]:
    kind = SCHEMA[key][1] if key in SCHEMA else None
    return kind if isinstance(kind, tuple) else ()


def _refusal(name: str, content: str, key: str, message: str) -> SuntrackError:
    if not name:
        return SuntrackError(message)
    line = line_of(content, key)
    return SuntrackError(f"{name}, line {line}: {message}" if line else f"{name}: {message}")


def _uncomment(content: str, key: str, name: str) -> str:
    """Bring back a line like `# tilt = ...`, so that the new value lands beside its explanation."""
    before = _parse(content, name)
    if key in before:
        return content
    for match in re.finditer(rf"(?m)^[ \t]*(# ?){re.escape(key.rpartition('.')[2])} *=", content):
        trial = content[: match.start(1)] + content[match.end(1) :]
        try:
            if _parse(trial, name).keys() - before.keys() == {key}:
                return trial
        except SuntrackError:
            continue
    return content


def _assign(table: MutableMapping[str, Any], key: str, value: Any) -> None:
    """Set a key under whatever spelling the file already has for it and its section."""
    spelt = {fold_key(name): name for name in table}
    section, _, rest = key.partition(".")
    if key in spelt or not rest:
        name = spelt.get(key, key)
        if value is None:
            table.pop(name, None)
        else:
            table[name] = value
    elif section in spelt:
        holders = [table[name] for name in table if fold_key(name) == section]
        _assign(next((held for held in holders if rest in map(fold_key, held)), holders[0]), rest, value)
    elif value is not None:
        table[section] = {rest: value}
