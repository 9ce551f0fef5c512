"""What all mounts share: two axes, on a base that has a heading and may lean."""

from math import atan2, cos, degrees, radians, sin, sqrt

from ..axis import Axis

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def equator_azimuth(latitude: float) -> float:
    return 180.0 if latitude >= 0 else 0.0


def nearest_angle(angle: float, low: float, high: float, near: float) -> float:
    """The angle between the limits that is closest to `angle` around the circle.

    Where the limits hold it twice, the turn closer to `near`.
    """
    angle = near + (angle - near + 180) % 360 - 180
    if low <= angle <= high:
        return angle
    other_turn = angle - 360 if angle > high else angle + 360
    if low <= other_turn <= high:
        return other_turn
    return high if (angle - high) % 360 <= (low - angle) % 360 else low


class Mount:
    """Two axes on a base that has a heading, and may lean."""

    def __init__(self, settings: "dict[str, Any]") -> None:
        self.pan, self.tilt = Axis(settings, "pan"), Axis(settings, "tilt")
        heading = settings["mount.heading"]
        self.heading: float = equator_azimuth(settings["site.latitude"]) if heading is None else heading
        self._lean_azimuth: float = settings["mount.lean_azimuth"]
        lean = radians(settings["mount.lean"])
        self._sin_lean, self._cos_lean = sin(lean), cos(lean)

    def aim(self, elevation: float, azimuth: float, pan: float | None = None) -> tuple[float, float]:
        """The (pan, tilt) within the limits that faces a direction best; of equals, the nearest to `pan`."""
        raise NotImplementedError

    def surface(self, pan: float, tilt: float) -> tuple[float, float]:
        """The panel's (surface_tilt, surface_azimuth) at these axis angles."""
        raise NotImplementedError

    def _to_base(self, elevation: float, azimuth: float) -> tuple[float, float, float]:
        """A direction as the base sees it: bearing from its heading, level part and upward part."""
        elevation, azimuth = radians(elevation), radians(azimuth - self._lean_azimuth)
        level, up = cos(elevation), sin(elevation)
        along, across = level * cos(azimuth), level * sin(azimuth)
        along, up = along * self._cos_lean - up * self._sin_lean, along * self._sin_lean + up * self._cos_lean
        bearing = degrees(atan2(across, along)) + self._lean_azimuth - self.heading
        return bearing, sqrt(along * along + across * across), up

    def _to_sky(self, bearing: float, level: float, up: float) -> tuple[float, float]:
        """The reverse of `_to_base`, as (zenith angle, azimuth)."""
        turn = radians(bearing + self.heading - self._lean_azimuth)
        along, across = level * cos(turn), level * sin(turn)
        along, up = along * self._cos_lean + up * self._sin_lean, up * self._cos_lean - along * self._sin_lean
        level = sqrt(along * along + across * across)
        if level < 1e-6:  # a flat panel faces nowhere: name the way it would tilt
            return 0.0, (bearing + self.heading) % 360
        return degrees(atan2(level, up)), (degrees(atan2(across, along)) + self._lean_azimuth + 360) % 360
