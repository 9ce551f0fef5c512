"""GPS, Wi-Fi, network time and MQTT. Each reports "ok" or a cause, and none is a fault of the tracker."""

from collections.abc import Iterator

from suntrack.board.stream import Record
from suntrack.doctor.checks import Check, Patient

_VERDICT_S = 45  # Wi-Fi takes up to 30 to give up
_FIRST_MOVE_S = 300
_FLASH = "and run `suntrack flash`"
_JOBS = ("gps", "wifi", "ntp", "mqtt")
_PASSING = ("starting", "searching", "no_wifi", "lost", "no_time", "unsynchronised")
# By job and cause, or by cause alone. JOB stands for the job's section.
_ADVICE = {
    "gps silent": "The module's TX, not its RX, goes to PIN. Check its VCC and GND, and gps.baud.",
    "gps searching": "It is heard, but has no fix yet. Under open sky that can take a quarter of an hour.",
    "gps no_fix": "It is heard, but finds no satellites: give its aerial open sky, and check its plug.",
    "gps wrong_date": "Its date cannot be right, as on an old module: replace it, or remove gps.rx_pin.",
    "gps far_from_site": "It is far from the site. Check site.latitude, site.longitude and their signs.",
    "wifi wrong_password": f"Correct wifi.password in secrets.toml, beside the settings, {_FLASH}.",
    "wifi no_access_point": "Check wifi.ssid, to the letter. The network must be in range, and on 2.4 GHz.",
    "wifi cannot_join": "Check wifi.password in secrets.toml, and that the router admits new WPA2 devices.",
    "wifi lost": "It is joining again. If this is frequent, move the board or the router.",
    "ntp refused": "The server turns it away: choose another ntp.host.",
    "ntp unsynchronised": "The server does not know the time itself. If this lasts, choose another ntp.host.",
    "ntp wrong_date": "The server's time cannot be right: choose another ntp.host.",
    "mqtt wrong_password": f"Correct mqtt.username, or mqtt.password in secrets.toml, {_FLASH}.",
    "mqtt unreachable": "Check mqtt.host and mqtt.port, and that the broker listens to more than its own PC.",
    "mqtt refused": "The broker turns it away. It must speak MQTT 3.1.1: see its log, and check mqtt.id.",
    "mqtt lost": "It is connecting again. If this is frequent, another tracker may have the same mqtt.id.",
    "mqtt not_mqtt": "What answers is no broker: check mqtt.port and mqtt.tls.",
    "mqtt control_denied": "Have the broker let mqtt.username read the command topic, or drop mqtt.control.",
    "mqtt bad_certificate": "The broker's certificate must be for mqtt.host, and signed by mqtt.ca_file.",
    "mqtt tls_failed": "Check that the broker has TLS on mqtt.port, and check mqtt.ca_file.",
    "mqtt no_certificate": f"Put the authority's certificate in mqtt.ca_file, {_FLASH}.",
    "mqtt no_time": "mqtt.tls needs the time: put the clock right first.",
    "no_wifi": "Put wifi right first.",
    "no_dns": "The router's name server does not answer: give JOB.host as an address.",
    "unknown_host": "No such name: check JOB.host, or give it as an address.",
    "no_answer": "Check JOB.host and JOB.port, and any firewall between.",
    "no_memory": "The board is short of memory: do without mqtt.tls, or use a Pico 2 W.",
    "starting": "Run this again in a minute.",
}
_UNKNOWN = "Check the [JOB] settings. `suntrack send events` has the details."


def check_links(patient: Patient) -> Iterator[Check]:
    if patient.status.get("wifi") == "starting":  # the radio waits for the drives, and a motor homes first
        patient.wait_until(lambda status: not status["moving"], _FIRST_MOVE_S)
    patient.wait_until(_has_verdicts, _VERDICT_S)
    for job in _JOBS:
        cause = patient.status.get(job)
        if cause == "ok":
            yield Check(job, "ok", "working")
        elif cause:
            advice = _ADVICE.get(f"{job} {cause}") or _ADVICE.get(cause, _UNKNOWN)
            advice = advice.replace("JOB", job).replace("PIN", patient.pin("gps.rx_pin"))
            yield Check(job, "warning" if cause in _PASSING else "fail", cause.replace("_", " "), advice)


def _has_verdicts(status: Record) -> bool:
    undecided = ("starting", "no_wifi") if status.get("wifi") == "ok" else ("starting",)
    return not any(status.get(job) in undecided for job in _JOBS)
