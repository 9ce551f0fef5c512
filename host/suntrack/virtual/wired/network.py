"""An access point, and the fake `network` module whose radio joins it."""

from types import SimpleNamespace
from typing import Any

from suntrack.virtual.hardware import Hardware
from suntrack.virtual.sockets import NAME_SERVER, Lan

_STATUS_NAMES = ("IDLE", "CONNECTING", "GOT_IP", "NO_AP_FOUND", "WRONG_PASSWORD")
_STATUSES = {"rp2": (0, 1, 3, -2, -3), "esp32": (1000, 1001, 1010, 201, 202)}
_START_MS, _JOIN_MS = 1000, 3000


class Network:
    """Plant a fault in `in_range`, in `password` (None takes any), or in `lan`."""

    def __init__(self, board: Hardware, ssid: str) -> None:
        self.board, self.ssid = board, ssid
        self.in_range = True
        self.password: str | None = None
        self.radio = _Wlan(self)
        self.lan = Lan(board, self.radio.isconnected)
        board.reset_watchers.append(self.close)

    def close(self) -> None:
        self.radio.power_off()
        self.lan.close()


class _Wlan:
    """Like a Pico W's, it does not join again by itself."""

    def __init__(self, network: Network) -> None:
        self._network, self._board = network, network.board
        self.statuses = dict(zip(_STATUS_NAMES, _STATUSES[self._board.platform], strict=True))
        self.power_off()

    def power_off(self) -> None:
        self._active, self._state, self._login, self._due_ms = False, "IDLE", ("", ""), 0

    def active(self, on: bool) -> None:
        if on and not self._active:
            self._board.sleep(_START_MS)
        self._active = on

    def connect(self, ssid: str, key: str) -> None:
        if not self._active or (self._state == "CONNECTING" and self._board.platform == "esp32"):
            raise OSError("Wifi Internal Error")
        self._state, self._login, self._due_ms = "CONNECTING", (ssid, key), self._board.ms + _JOIN_MS

    def disconnect(self) -> None:
        self._state = "IDLE"

    def status(self) -> int:
        network = self._network
        if self._state == "CONNECTING" and self._board.ms >= self._due_ms:
            self._state = "GOT_IP" if network.password in (None, self._login[1]) else "WRONG_PASSWORD"
        if self._state in ("GOT_IP", "WRONG_PASSWORD") and not (
            network.in_range and network.ssid == self._login[0]
        ):
            self._state = "NO_AP_FOUND"
        return self.statuses[self._state]

    def isconnected(self) -> bool:
        return self.status() == self.statuses["GOT_IP"]

    def ifconfig(self) -> tuple[str, str, str, str]:
        return "192.0.2.2", "255.255.255.0", NAME_SERVER, NAME_SERVER


def attach(board: Hardware, settings: dict[str, Any]) -> Network | None:
    if not settings.get("wifi.ssid"):
        return None
    network = Network(board, settings["wifi.ssid"])
    statuses = {f"STAT_{name}": number for name, number in network.radio.statuses.items()}
    board.more_modules["network"] = SimpleNamespace(STA_IF=0, WLAN=lambda _: network.radio, **statuses)
    board.more_modules |= network.lan.modules()
    return network
