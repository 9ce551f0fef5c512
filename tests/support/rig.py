"""A virtual board with its records parsed and its pulses recorded."""

import itertools
import json
import zlib
from datetime import datetime

from suntrack.virtual.board import VirtualBoard
from suntrack_firmware.settings import validate

PAN_PIN, TILT_PIN, WIND_PIN, LED_PIN = 14, 15, 16, 25


def unix(text):
    return int(datetime.fromisoformat(text).timestamp())


JUNE_MORNING = unix("2026-06-21T07:00Z")  # at Baghdad: the sun is 61 degrees up, a little south of east


def settings_for(latitude=33.31, longitude=44.36, **changes):
    """`wind__sensor="switch"` is the setting wind.sensor."""
    site = {"site.latitude": latitude, "site.longitude": longitude}
    return validate(site | {key.replace("__", "."): value for key, value in changes.items()})


def degrees_of(pulse_us):
    """For the default servo: 500 to 2400 us over 180 degrees."""
    return (pulse_us - 1450) * 180 / 1900


class Rig(VirtualBoard):
    def __init__(self, start=JUNE_MORNING, platform=None, first_tick=0, **changes):
        super().__init__(settings_for(**changes), start, platform, first_tick)
        self.records, self.text, self.pulses = [], [], []
        self.on_pulse = lambda pin, width: self.pulses.append((self.now, pin, width))
        self._rest = b""

    def run(self, seconds):
        self.run_for(seconds)
        *lines, self._rest = (self._rest + self.read()).split(b"\r\n")
        for line in lines:
            body, marker, crc = line.rpartition(b',"crc":"')
            if line.startswith(b'{"v":1,') and marker and crc == b'%08x"}' % zlib.crc32(body):
                self.records.append(json.loads(line))
            else:
                self.text.append(line.decode(errors="replace"))
        return self

    def ask(self, command):
        seen = len(self.records)
        self.send(b"\x15#7 " + (command if isinstance(command, bytes) else command.encode()) + b"\r")
        self.run(0.1)
        (reply,) = [record for record in self.records[seen:] if record["type"] == "reply"]
        return reply

    @property
    def status(self):
        return self.ask("status")

    @property
    def angles(self):
        return degrees_of(self.pulse_us(PAN_PIN)), degrees_of(self.pulse_us(TILT_PIN))

    @property
    def events(self):
        return [(event, detail) for _, event, detail in self.ask("events")["events"]]

    def track(self, pin):
        """The time and angle of each pulse on a default servo."""
        return [(time, degrees_of(width)) for time, on, width in self.pulses if on == pin and width]

    @property
    def largest_leap(self):
        tracks = (itertools.pairwise(self.track(pin)) for pin in (PAN_PIN, TILT_PIN))
        return max(abs(b - a) for track in tracks for (_, a), (_, b) in track)

    @property
    def faults_named(self):
        return {record["fault"] for record in self.records if record.get("fault")}

    def sabotage(self, action):
        """Until the next restart, the firmware does this in place of a look at the sun."""
        for module in self.runtime.modules.values():
            if hasattr(module, "Sky"):
                module.sun_position = lambda *_: action()
