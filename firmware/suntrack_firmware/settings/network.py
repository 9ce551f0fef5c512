"""The settings of Wi-Fi, network time and MQTT. Passwords are not settings: see `store.secrets`."""

from .schema import SettingsError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

KEYS: "dict[str, tuple[Any, ...]]" = {
    "wifi.ssid": ("", str),
    "ntp.host": ("", str),
    "ntp.port": (123, int, 1, 65535),
    "mqtt.host": ("", str),
    "mqtt.port": (None, int, 1, 65535),
    "mqtt.id": ("tracker", str),
    "mqtt.username": ("", str),
    "mqtt.tls": (False, bool),
    "mqtt.ca_file": ("ca.crt", str),
    "mqtt.control": (False, bool),
}
LIVE: tuple[str, ...] = ()
MEASURED: tuple[str, ...] = ()


def check(values: "dict[str, Any]") -> None:
    for key, rule in KEYS.items():
        for needed in key.split(".")[0] + ".host", "wifi.ssid":
            if values[key] != rule[0] and values.get(needed) == "":
                raise SettingsError("%s: needs %s" % (key, needed))
    if len(values["wifi.ssid"].encode()) > 32:
        raise SettingsError("wifi.ssid: must be 32 bytes at most")
    for key in "ntp.host", "mqtt.host":
        labels = values[key].split(".")
        numeric = labels[-1].isdigit()
        if values[key] and not (is_address(values[key]) if numeric else all(map(_is_word, labels))):
            raise SettingsError("%s: must be a name or an IPv4 address alone, with no scheme or port" % key)
    if not _is_word(values["mqtt.id"]) or len(values["mqtt.id"]) > 32:
        raise SettingsError("mqtt.id: must be 1 to 32 letters, digits, - or _")


def pins(values: "dict[str, Any]") -> list[tuple[str, str]]:
    return []


def modules(values: "dict[str, Any]") -> list[str]:
    names = ["app.network", "links.net.wifi"]
    if values["ntp.host"]:
        names += ["links.net.sntp", "safety.time_sources"]
    if values["mqtt.host"]:
        names.append("links.net.mqtt")
    if values["mqtt.control"]:
        names.append("links.net.remote")
    return names


def is_address(host: str) -> bool:
    parts = host.split(".")
    return len(parts) == 4 and all(_is_word(part) and part.isdigit() and int(part) < 256 for part in parts)


def _is_word(text: str) -> bool:
    return text != "" and all("a" <= c <= "z" or "A" <= c <= "Z" or c in "0123456789-_" for c in text)
