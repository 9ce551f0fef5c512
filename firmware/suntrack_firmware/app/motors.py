"""Builds the motors, and gives the console its `motor` command."""

from ..drives.motor import Motor
from ..hardware.bridge import Bridge
from ..hardware.pins import claim
from ..links.service import NEVER_MS, Service
from ..settings.motor import motor_names
from ..settings.parts import load
from ..store import files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..drives.feedback.gauge import Gauge
    from ..links.station import Station
    from .assembly import Kit
    from .tracker import Tracker

_USAGE = "motor pan|tilt [forward|reverse [SECONDS]|stop]: run to the end switch, stay put, or report"
_LONGEST_RUN_S = 7200


def make_motor(kit: "Kit", name: str) -> Motor:
    bridge = Bridge(kit.settings, name)
    return Motor(name, bridge, _open_sensor(kit, name, bridge), kit.checkpoint)


def _open_sensor(kit: "Kit", name: str, bridge: Bridge) -> "Gauge | None":
    settings, kind = kit.settings, kit.settings[name + ".feedback"]
    if kind == "pulses":
        from ..drives.feedback.pulses import Pulses
        from ..hardware.pulse_counter import PulseCounter

        pulses = Pulses(claim(settings, name + ".feedback_pin", PulseCounter))
        files.guards[name] = lambda: pulses.pause(bridge, kit.parts[name].stowing)
        return pulses
    if kind == "potentiometer":
        from ..drives.feedback.potentiometer import Potentiometer
        from ..hardware.analog_pin import AnalogPin

        return Potentiometer(claim(settings, name + ".feedback_pin", AnalogPin))
    if kind == "inclinometer":
        from ..drives.feedback.incline import Incline

        return Incline(load("app.inclinometer").open_inclinometer(kit), name)
    return None


class Motors(Service):
    def __init__(self, tracker: "Tracker", motors: dict[str, Motor]) -> None:
        self._tracker, self._motors = tracker, motors
        self._runaway = False

    def update(self, elapsed_ms: int) -> int:
        """A welded relay or a shorted bridge ignores its inputs, so only the supply's switch can stop it."""
        if self._tracker.settings["servos.power_pin"] is not None:
            runaway = any(motor.fault == name + "_runaway" for name, motor in self._motors.items())
            if runaway and not self._runaway:
                self._tracker.motion.release()
            self._runaway = runaway
        return NEVER_MS

    def command(self, station: "Station", name: str, verb: str = "", seconds: str = "") -> "dict[str, Any]":
        name, verb = name.lower(), verb.lower()
        if name not in self._motors:
            raise ValueError("that axis has no motor")
        motor = self._motors[name]
        if verb in ("forward", "reverse"):
            most_s = _parse_seconds(seconds) if seconds else 2 * self._tracker.settings[name + ".stroke_s"]
            if self._tracker.windy:
                raise ValueError("stowed for wind")
            if motor.duty.resting:
                raise ValueError("must rest %d s" % motor.duty.rest_s())
            self._take_over(station)
            motor.run_to_end(1 if verb == "forward" else -1, most_s)
        elif verb == "stop" and not seconds:
            if motor.stroke.running:
                motor.stroke.ended = motor.stroke.ended or "stop"
            elif not self._tracker.windy:
                self._take_over(station)
                motor.hold()
        elif verb:
            raise ValueError("usage: " + _USAGE.split(":")[0])
        answer = motor.stroke.report()
        answer["rest_s"] = motor.duty.rest_s()
        return answer

    def _take_over(self, station: "Station") -> None:
        tracker = self._tracker
        if tracker.controller.mode != "manual":
            tracker.choose_mode("manual")
            station.note("mode", "manual")
        tracker.aim()  # now, or that order would end the run


def _parse_seconds(text: str) -> float:
    if text.replace(".", "", 1).isdigit() and 0 < float(text) <= _LONGEST_RUN_S:
        return float(text)
    raise ValueError("SECONDS is a number above 0, up to %d" % _LONGEST_RUN_S)


def make_service(kit: "Kit", station: "Station", tracker: "Tracker") -> Service:
    service = Motors(tracker, {name: kit.parts[name] for name in motor_names(kit.settings)})
    station.commands["motor"] = service.command, _USAGE, 1, 3
    return service
