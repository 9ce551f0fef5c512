"""Builds what the settings name. Each part is imported as it is needed, so safe mode loads no others."""

from ..hardware.pins import check_pins, claim
from ..settings.axes import axis_names
from ..settings.parts import load, part_modules

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..drives.drive import Drive
    from ..drives.motion import Motion
    from ..hardware.bus import Bus
    from ..links.station import Station
    from ..store.checkpoint import Checkpoint
    from .tracker import Tracker


class Kit:
    """What the parts share. Its methods raise SettingsError for a pin that the board cannot give."""

    def __init__(self, settings: "dict[str, Any]", checkpoint: "Checkpoint", checked: bool) -> None:
        """`checked` settings are known to fit this board."""
        self.settings, self.checkpoint, self._checked = settings, checkpoint, checked
        self._bus: Bus | None = None
        self._motion: Motion | None = None
        self.parts: dict[str, Any] = {}  # the drives, by axis, and what they share
        if "motor" in (settings.get("pan.drive"), settings.get("tilt.drive")):
            load("hardware.motor_pins").hold_off(settings, checked)

    def bus(self) -> "Bus":
        if self._bus is None:
            from ..hardware import bus

            self._bus = bus.Bus(self.settings)
        return self._bus

    def motion(self) -> "Motion":
        """The drives, with their outputs off."""
        from ..drives.motion import Motion

        settings = self.settings
        if not self._checked:
            check_pins(settings)
        self.parts.update(pan=self._drive("pan", 0), tilt=self._drive("tilt", 1))
        parts = self.parts["pan"], self.parts["tilt"], self.checkpoint
        if settings["servos.power_pin"] is None:
            self._motion = Motion(*parts)
        else:
            from ..drives.switched import SwitchedMotion
            from ..hardware.output_pin import OutputPin

            self._motion = SwitchedMotion(*parts, claim(settings, "servos.power_pin", OutputPin))
        self._motion.configure(settings)
        return self._motion

    def tracker(self, station: "Station") -> "Tracker":
        """Adds it to the station, with its services."""
        motion, settings, wind = self.motion(), self.settings, None

        from ..hardware.clock import open_clock
        from ..safety.timekeeper import Timekeeper
        from .tracker import Tracker

        if settings["wind.sensor"] != "none":
            from .wind_watch import WindWatch

            wind = WindWatch(settings, self.checkpoint)
        chip = open_clock(settings, None if settings["clock.chip"] == "board" else self.bus())
        guided = settings.get("gps.rx_pin") is not None or settings.get("ntp.host")
        keeper = load("safety.time_sources").GuidedTimekeeper if guided else Timekeeper
        clock = keeper(chip, round(settings["clock.holdover_h"] * 3600))
        tracker = Tracker(settings, self.checkpoint, clock, motion, wind)
        for module in [load(name) for name in part_modules(settings) if name.startswith("app.")]:
            if hasattr(module, "make_service"):
                station.services.append(module.make_service(self, station, tracker))
        sources: list[Any] = [motion.supply, motion.drives[1], motion.drives[0], clock, wind]
        station.sources = [source for source in sources if source] + station.sources + station.services
        station.tracker = tracker
        return tracker

    def release(self) -> None:
        if self._motion:
            self._motion.release()

    def _drive(self, name: str, index: int) -> "Drive":
        from ..drives.drive import Drive

        settings = self.settings
        if name not in axis_names(settings):
            return Drive()
        if settings.get(name + ".drive") == "motor":
            motor: Drive = load("app.motors").make_motor(self, name)
            return motor
        from ..drives.servo import Servo
        from ..hardware.servo_pin import ServoPin

        pin, checked = claim(settings, name + ".pin", ServoPin), None
        if settings.get("inclinometer.chip"):
            checked = load("app.inclinometer").make_servo(self, name, pin, index)
        return checked or Servo(pin, self.checkpoint, index)
