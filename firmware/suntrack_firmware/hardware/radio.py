"""The Wi-Fi radio, as a station. It joins in the background."""

import network


class Radio:
    def __init__(self) -> None:
        self._wlan = network.WLAN(network.STA_IF)

    def join(self, ssid: str, password: str) -> None:
        """Starting the radio can take a second or so."""
        self._wlan.active(True)
        try:
            self._wlan.disconnect()  # an ESP32 refuses a second try while it is still at the first
        except OSError:
            pass
        self._wlan.connect(ssid, password)

    def joined(self) -> bool:
        return bool(self._wlan.isconnected())

    def refusal(self) -> str | None:
        """Why it has not joined, if it can tell. An ESP32 often sees a wrong password as a time-out."""
        status = self._wlan.status()
        if status in (network.STAT_WRONG_PASSWORD, getattr(network, "STAT_HANDSHAKE_TIMEOUT", "")):
            return "wrong_password"
        return "no_access_point" if status == network.STAT_NO_AP_FOUND else None

    def name_server(self) -> str:
        return str(self._wlan.ifconfig()[3])
