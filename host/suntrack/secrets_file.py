"""secrets.toml and the broker's certificate, from beside the settings to the files that a board keeps.

No message here quotes secrets.toml, not even a name in it: that could be a password in the wrong place.
"""

import re
import ssl
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from suntrack.errors import SuntrackError
from suntrack.settings_hints import fold_key
from suntrack.terminal import warn
from suntrack.userfiles.text import MEGABYTE, FilePath, check_size, read_text
from suntrack_firmware.store import files
from suntrack_firmware.store.secrets import AUTHORITY_FILE, SECRETS_FILE

NAME = "secrets.toml"
_MAX_BYTES, _MAX_PASSWORD_BYTES = MEGABYTE // 10, 256
_KEYS = ("wifi.password", "mqtt.password")
_FORM = 'write `password = "..."` under [wifi] or [mqtt]'


def network_files(settings: Mapping[str, Any], settings_path: FilePath) -> dict[str, bytes]:
    """What these settings need on the board beside themselves. It holds passwords: never show it."""
    if not settings.get("wifi.ssid"):
        return {}
    folder = Path(settings_path).parent
    passwords = _needed_passwords(settings, folder / NAME)
    found = {SECRETS_FILE: files.pack(passwords)} if passwords else {}
    if settings["mqtt.tls"]:
        found[AUTHORITY_FILE] = _authority(folder / settings["mqtt.ca_file"])
    return found


def _needed_passwords(settings: Mapping[str, Any], path: Path) -> dict[str, str]:
    hidden = Path(f"{path}.txt")  # Notepad adds this, and Explorer hides it
    if hidden.exists() and not path.exists():
        raise SuntrackError(f"{path} does not exist: rename {hidden} to it")
    passwords = _read(path) if path.exists() else {}
    for key, needed in zip(_KEYS, (True, settings["mqtt.username"]), strict=True):
        if needed and key not in passwords:
            section = key.partition(".")[0]
            warn(f'{path} has no password under [{section}], so none is used: write one, or "" for none')
    if passwords.get("mqtt.password") and settings["mqtt.host"] and not settings["mqtt.username"]:
        raise SuntrackError(f"{path} has a password for MQTT, which needs a username: set mqtt.username")
    if not settings["mqtt.host"]:
        passwords.pop("mqtt.password", None)
    return {key: password for key, password in passwords.items() if password}


def _read(path: Path) -> dict[str, str]:
    text = read_text(path, _MAX_BYTES)
    passwords = {}
    for key, password in _entries(path, text.content):
        if key not in _KEYS:
            raise SuntrackError(f"{path} holds something other than the two passwords: {_FORM}, and no more")
        if key in passwords:
            raise SuntrackError(f"{path}: {key} is set twice, in different spellings: remove one")
        if not isinstance(password, str):
            raise SuntrackError(f"{path}: {key} must be in quotes")
        if any(character < " " for character in password):
            raise SuntrackError(f"{path}: {key} has a backslash or a line break: put it in 'single quotes'")
        if text.guessed and not password.isascii():
            raise SuntrackError(f"{path} is not UTF-8, so {key} cannot be read for sure: save it as UTF-8")
        most = 64 if key == "wifi.password" else _MAX_PASSWORD_BYTES
        if len(password.encode()) > most:
            raise SuntrackError(f"{path}: {key} must be {most} bytes at most")
        passwords[key] = password
    return passwords


def _entries(path: Path, content: str) -> list[tuple[str, Any]]:
    try:
        document = tomllib.loads(content)
    except (ValueError, RecursionError) as error:
        place = re.search(r"\(at line (\d+),", str(error))
        line = int(place[1]) if place else content.rstrip().count("\n") + 1
    else:
        loose = [(name, value) for name, value in document.items() if not isinstance(value, dict)]
        tables = [(name, value) for name, value in document.items() if isinstance(value, dict)]
        held = [(f"{section}.{name}", value) for section, table in tables for name, value in table.items()]
        return [(fold_key(key).replace("wi_fi", "wifi"), value) for key, value in loose + held]
    # Outside the handler, so that no traceback can chain the parser's words.
    quotes = "with straight quotes, and 'single' ones if it has a \\ or a \""
    raise SuntrackError(f"{path}, line {line} is not valid TOML: {_FORM}, {quotes}")


def _authority(path: Path) -> bytes:
    """As DER, since not every board reads PEM."""
    if not path.exists():
        raise SuntrackError(
            f"mqtt.tls needs the certificate of the authority that signed the broker's, and {path} does not "
            "exist: copy it there, or name it in mqtt.ca_file"
        )
    check_size(path, MEGABYTE)
    der = path.read_bytes()
    try:
        if not der.startswith(b"\x30\x82"):
            pattern = f"(?s){ssl.PEM_HEADER}.*?{ssl.PEM_FOOTER}"
            found = re.findall(pattern, read_text(path, MEGABYTE).content)
            if len(found) != 1:
                raise SuntrackError(f"{path} holds {len(found)} certificates: give the authority's alone")
            der = ssl.PEM_cert_to_DER_cert(found[0])
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(cadata=der)
    except (ssl.SSLError, ValueError):
        raise SuntrackError(f"{path} is not a certificate: give the authority's, as PEM or DER") from None
    if len(der) > files.MAX_BYTES:
        raise SuntrackError(f"{path} is larger than a board takes, {files.MAX_BYTES} bytes")
    return der
