"""Motors on their bridges, with a reed switch or a potentiometer."""

import random
from math import floor
from typing import Any

from suntrack.virtual.actuator import Actuator
from suntrack.virtual.hardware import Hardware
from suntrack_firmware.settings.motor import motor_names

_LONGEST_STEP_S = 0.02
_OFF = 0.001  # a PWM share that is as good as none


class Motor(Actuator):
    """Resistors hold its inputs off while they float. Call `rewire` after changing `swapped` or `welded`."""

    def __init__(self, board: Hardware, settings: dict[str, Any], name: str) -> None:
        super().__init__(settings, name, lambda: board.ms / 1000)
        self._board, self._random = board, random.Random(name)
        self.both_on = False  # whether both inputs have ever been on at once
        self.command = 0.0
        self.sensor_dead = False  # a reed stays as it is, and a potentiometer reads `dead_v`
        self.dead_v: float | None = 0.0  # None sticks at its last reading
        self.bounce_us, self.noise_v = 300, 0.008
        self.pulses_per_stroke: int | None = self._setting("pulses_per_stroke")
        retracted_v, extended_v = self._setting("feedback_retracted"), self._setting("feedback_extended")
        self.ends_v: tuple[float, float] = retracted_v or 0.0, 3.3 if extended_v is None else extended_v
        self._pins = self._setting("forward_pin"), self._setting("reverse_pin"), settings["servos.power_pin"]
        self._sensor_pin, self._counts = self._setting("feedback_pin"), self._setting("feedback") == "pulses"
        self._turning, self._last_v = False, 0.0
        board.output_watchers.append(lambda pin: self.rewire() if pin in self._pins else None)
        if self._counts:
            board.levels[self._sensor_pin] = self._reed_level()
        elif self._setting("feedback") == "potentiometer":
            board.volts[self._sensor_pin] = self._wiper_v

    def rewire(self) -> None:
        forward, reverse = (self._input(pin) for pin in self._pins[:2])
        if self._setting("bridge") == "pwm_dir":
            self.command = -forward if reverse else forward
        else:
            self.command = forward - reverse
            self.both_on |= bool(forward and reverse)
        self.drive(self.command, self._pins[2] is None or bool(self._board.outputs.get(self._pins[2])))
        if self._counts and self.power and not self._turning:
            self._turning = True
            self._turn()

    def _input(self, pin: int) -> float:
        high = self._board.outputs.get(pin)
        share = 0.0 if high is None else 1 - high if self._setting("active_low") else high
        return share if share > _OFF else 0.0

    def _edges(self) -> float:
        return 2 * self.position * (self.pulses_per_stroke or 0) + 0.3

    def _reed_level(self) -> int:
        return floor(self._edges()) % 2

    def _turn(self) -> None:
        """Comes back in time for the reed's next edge."""
        board, pin, level = self._board, self._sensor_pin, self._reed_level()
        if level != board.levels.get(pin) and not self.sensor_dead:
            board.set_level(pin, level)
            if self.bounce_us:
                board.set_level(pin, 1 - level, self.bounce_us // 2)
                board.set_level(pin, level, self.bounce_us)
        speed = self.speed
        self._turning = bool(self.power or speed)
        if self._turning:
            ahead = (-self._edges() if (speed or self.power) > 0 else self._edges()) % 1
            fastest = 2 * (self.pulses_per_stroke or 1) / min(self.stroke_s.values())
            stuck = self.jammed or self.position in self.blocked
            board.after(min(_LONGEST_STEP_S, (1 if stuck else ahead) / fastest + 0.0006), self._turn)

    def _wiper_v(self) -> float:
        if not self.sensor_dead:
            self._last_v = self.ends_v[0] + self.position * (self.ends_v[1] - self.ends_v[0])
        elif self.dead_v is not None:
            self._last_v = self.dead_v
        return self._last_v + (2 * self._random.random() - 1) * 1.73 * self.noise_v


def attach(board: Hardware, settings: dict[str, Any]) -> dict[str, Motor] | None:
    """By axis."""
    return {name: Motor(board, settings, name) for name in motor_names(settings)} or None
