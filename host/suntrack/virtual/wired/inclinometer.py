"""An accelerometer on the panel, which follows the motors and the servos."""

import random
from math import cos, pi, radians, sin
from typing import Any

from suntrack.virtual.accelerometers import CHIPS, Vector
from suntrack.virtual.hardware import Hardware
from suntrack.virtual.true_angles import TrueAngles
from suntrack_firmware.settings.inclinometer import addresses

_X, _Y, _Z = range(3)


class Inclinometer(TrueAngles):
    """It lies as the settings say. `stuck` has the servos that no longer follow their pulses."""

    def __init__(self, board: Hardware, settings: dict[str, Any]) -> None:
        super().__init__(board, settings)
        self.settings, self._random = dict(settings), random.Random(0)
        self.chip = CHIPS[settings["inclinometer.chip"]](addresses(settings)[0], self._felt_g)
        self.sway, self.sway_hz, self.noise_g = 0.0, 1.0, 0.004  # sway is in degrees, about the tilt axis
        self.offsets_g = [settings[f"inclinometer.{axis}_offset_g"] for axis in "xyz"]
        self.turn: float = settings["inclinometer.turn"]
        self.stuck: set[str] = set()
        board.i2c_devices.append(self.chip)

    def _follow(self, pin: int) -> None:
        if pin not in [self.settings[f"{name}.pin"] for name in self.stuck]:
            super()._follow(pin)

    def _felt_g(self) -> Vector:
        angles = self.now()
        tilt = angles["tilt"] + self.sway * sin(2 * pi * self.sway_hz * self._board.ms / 1000)
        up = _turned(up_on_panel(self.settings, angles["pan"], tilt), _Z, self.turn)
        if self.settings["inclinometer.face_down"]:
            up = _turned(up, _X, 180)
        x, y, z = (
            g + off + self._random.gauss(0, self.noise_g) for g, off in zip(up, self.offsets_g, strict=True)
        )
        return x, y, z


def up_on_panel(settings: dict[str, Any], pan: float, tilt: float) -> Vector:
    """The zenith in the panel's frame: z is its normal, and x the edge that sinks as `tilt` grows."""
    heading = settings["mount.heading"]
    heading = (180 if settings["site.latitude"] >= 0 else 0) if heading is None else heading
    joints = {
        "pan_tilt": ((_Z, -pan), (_Y, tilt)),
        "tilt_only": ((_Y, tilt),),
        "single_axis": ((_Y, settings["mount.axis_tilt"]), (_Z, -90), (_Y, tilt)),
        "tilt_roll": ((_Y, tilt), (_X, pan)),
        "roll_tilt": ((_X, pan), (_Y, tilt)),
    }[settings["mount.type"]]
    up = (0.0, 0.0, 1.0)
    for axis, angle in (
        (_Y, settings["mount.lean"]),
        (_Z, settings["mount.lean_azimuth"] - heading),
        *joints,
    ):
        up = _turned(up, axis, angle) if angle else up
    return up


def _turned(vector: Vector, axis: int, angle: float) -> Vector:
    """A fixed direction, as seen from a frame that has turned anticlockwise about one of its own axes."""
    first, second = (axis + 1) % 3, (axis + 2) % 3
    c, s, seen = cos(radians(angle)), sin(radians(angle)), list(vector)
    seen[first], seen[second] = c * vector[first] + s * vector[second], c * vector[second] - s * vector[first]
    return seen[0], seen[1], seen[2]


def attach(board: Hardware, settings: dict[str, Any]) -> Inclinometer | None:
    return Inclinometer(board, settings) if settings.get("inclinometer.chip") else None
