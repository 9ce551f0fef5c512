"""Where the axes really are, for the sensors that ride on the panel."""

from typing import Any

from suntrack.virtual.hardware import Hardware
from suntrack_firmware.aiming.axis import Axis
from suntrack_firmware.settings.axes import axis_names


class TrueAngles:
    """A servo stays where its last pulse put it, and a motor is where its actuator says."""

    def __init__(self, board: Hardware, settings: dict[str, Any]) -> None:
        self._board = board
        axes = [Axis(settings, name) for name in axis_names(settings)]
        self._servos = {settings[f"{axis.name}.pin"]: axis for axis in axes if not axis.motor}
        self._servo_angles = {"pan": 0.0} | {axis.name: axis.stow for axis in self._servos.values()}
        board.output_watchers.append(self._follow)

    def now(self) -> dict[str, float]:
        """By axis. One with no drive is at zero."""
        motors = getattr(self._board, "parts", {}).get("motors", {})
        return self._servo_angles | {name: motor.angle for name, motor in motors.items()}

    def _follow(self, pin: int) -> None:
        axis, pulse_us = self._servos.get(pin), self._board.pulse_us(pin)
        if axis and pulse_us:
            self._servo_angles[axis.name] = axis.angle(pulse_us)
