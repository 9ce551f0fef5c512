"""The meters, on panels under a cloudless sky: one as the drives really hold it, and one fixed."""

from collections.abc import Callable
from math import cos, radians, sin
from typing import Any

from sunmath import sun_position
from sunmath.irradiance import bernard_beam, bernard_diffuse
from sunmath.surface import incidence_angle
from suntrack.reference_panel import reference_surface
from suntrack.virtual.hardware import Hardware
from suntrack.virtual.meter_chips import METER_CHIPS
from suntrack.virtual.true_angles import TrueAngles
from suntrack_firmware.aiming.mounts import make_mount

_VOLTS = 18.0
_MOST_SHUNT_V = 0.065  # in full sun, which either chip can read: 11.7 W on the usual 0.1 ohm
_ALBEDO = 0.2


class Panels:
    """`clouds` gives the share of the beam that gets through. `stuck` holds axes at angles, by name."""

    def __init__(self, board: Hardware, settings: dict[str, Any]) -> None:
        self.clouds: Callable[[float], float] = lambda unix_time: 1.0
        self.stuck: dict[str, float] = {}
        self._board, self._settings = board, settings
        self._mount = make_mount(settings)
        self._angles = TrueAngles(board, settings)
        self.tracked = self._chip("meter.address", self._surface)
        if settings["meter.reference_address"] is not None:
            self.reference = self._chip("meter.reference_address", lambda: reference_surface(settings))

    def _chip(self, key: str, surface: Callable[[], tuple[float, float]]) -> Any:
        board, settings, shunt_ohm = self._board, self._settings, self._settings["meter.shunt_ohm"]

        def output() -> tuple[float, float]:
            sun = sun_position(int(board.now), settings["site.latitude"], settings["site.longitude"])
            if sun[0] <= 0:
                return 0.0, 0.0
            return _VOLTS, _light(sun, surface(), self.clouds(board.now)) / 1000 * _MOST_SHUNT_V / shunt_ohm

        chip = METER_CHIPS[settings["meter.chip"]](settings[key], shunt_ohm, output, lambda: board.ms / 1000)
        board.i2c_devices.append(chip)
        return chip

    def _surface(self) -> tuple[float, float]:
        angles = self._angles.now() | self.stuck
        return self._mount.surface(angles["pan"], angles["tilt"])


def attach(board: Hardware, settings: dict[str, Any]) -> Panels | None:
    return Panels(board, settings) if settings.get("meter.chip") else None


def _light(sun: tuple[float, float], surface: tuple[float, float], beam_share: float) -> float:
    """W/m². A quarter of the beam that cloud stops comes down as diffuse light."""
    height, sky_view = sin(radians(sun[0])), (1 + cos(radians(surface[0]))) / 2
    clear_beam = bernard_beam(sun[0])
    beam, diffuse = (
        clear_beam * beam_share,
        bernard_diffuse(sun[0]) + clear_beam * (1 - beam_share) * height / 4,
    )
    facing = max(0, cos(radians(incidence_angle(*sun, *surface))))
    return beam * facing + diffuse * sky_view + (beam * height + diffuse) * _ALBEDO * (1 - sky_view)
