"""A wind sensor, the doubts about it, and the decision to stow."""

from ..hardware.pins import claim
from ..safety.wind import WindGuard

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..safety.wind_sensor import SensorWatch
    from ..store.checkpoint import Checkpoint


class WindWatch:
    def __init__(self, settings: "dict[str, Any]", checkpoint: "Checkpoint") -> None:
        self.fault: str | None = None
        self._checkpoint = checkpoint
        self._sensor = claim(settings, "wind.pin", lambda pin: _open_sensor(settings, pin))
        self.look_ms: int = self._sensor.LOOK_MS
        self._reading: float | None = 0.0
        self._guard = WindGuard(settings)
        self._guard.windy = checkpoint.windy
        self._watch: SensorWatch | None = None
        if settings["wind.sensor"] != "switch":
            from ..safety import wind_sensor

            self._watch = wind_sensor.SensorWatch(settings, checkpoint.kept.get("wind_sensor", False))

    def sense(self, elapsed_ms: int) -> None:
        self._reading = self._sensor.read(elapsed_ms)

    def judge(self, elapsed_ms: int) -> bool:
        """Whether to be stowed."""
        watch = self._watch
        if not watch:
            return self._guard.update(self._reading or 0.0, elapsed_ms)
        speed_m_s = watch.update(self._reading, elapsed_ms)
        if watch.fault != self.fault:
            self.fault = watch.fault
            if self._checkpoint.kept.get("wind_sensor", False) != bool(self.fault):
                self._checkpoint.kept["wind_sensor"] = bool(self.fault)
                self._checkpoint.save()
        return self._guard.update(speed_m_s, elapsed_ms)

    def clear(self) -> None:
        """Ends a stow that only a doubted sensor was holding, and no other."""
        if self._watch and self._watch.fault and self._reading == 0:
            self._watch.clear()
            self._guard.windy = False

    def describe(self, fields: "dict[str, Any]") -> None:
        if self._watch and not self.fault and self._reading is not None:
            fields["wind_m_s"], fields["gust_m_s"] = round(self._reading, 1), round(self._watch.gust_m_s, 1)


def _open_sensor(settings: "dict[str, Any]", pin: int) -> "Any":
    if settings["wind.sensor"] == "switch":
        from ..hardware.wind_switch import WindSwitch

        return WindSwitch(pin, settings["wind.normally_closed"])
    if settings["wind.sensor"] == "analog":
        from ..hardware.analog_anemometer import AnalogAnemometer

        return AnalogAnemometer(pin, settings)
    from ..hardware.anemometer import Anemometer

    return Anemometer(pin, settings["wind.m_s_per_hz"])
