"""Starts the jobs that the network's settings name."""

from ..settings import SettingsError
from ..settings.parts import load

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..links.job import Job
    from ..links.station import Station
    from .assembly import Kit
    from .tracker import Tracker


def make_service(kit: "Kit", station: "Station", tracker: "Tracker") -> "Job":
    """Time goes before MQTT, whose handshake would make an answer late."""
    try:
        wifi = load("links.net.wifi").Wifi(station, tracker)
    except ImportError:  # on a make of board that `flash` does not know
        raise SettingsError("wifi.ssid: this board's MicroPython has no Wi-Fi")
    jobs: list[Job] = [wifi]
    if tracker.settings["ntp.host"]:
        jobs.append(load("links.net.sntp").Sntp(wifi))
    if tracker.settings["mqtt.host"]:
        jobs.append(load("links.net.mqtt").Mqtt(wifi))
    station.services += jobs[:-1]
    return jobs[-1]
