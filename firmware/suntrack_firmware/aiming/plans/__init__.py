"""A plan lays out one solar day, midnight to midnight, as the poses a mode holds in turn.

It is a generator of segments, `(until, state, pan, tilt)`, that depends on the settings and the date
alone. So a board that restarts at noon, the simulator and the log checker all arrive at one pose.
"""

from sunmath import refraction, sun_position

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    Segment = tuple[int, str, float, float]
    Plan = Iterator[Segment]

DAY_S = 86400
# Plans use this share of the tolerance. The rest is for the servo's pulse steps and the move itself.
TOLERANCE_SHARE = 0.94


class Sky:
    """The sun as seen from the site."""

    def __init__(self, settings: "dict[str, Any]") -> None:
        self._latitude, self._longitude = settings["site.latitude"], settings["site.longitude"]
        self._max_air_mass = settings["tracking.max_air_mass"]
        self._utc_offset_s: int = round(self._longitude * 240)

    def sun(self, unix_time: int) -> tuple[float, float]:
        """The refracted (elevation, azimuth)."""
        elevation, azimuth = sun_position(unix_time, self._latitude, self._longitude)
        return elevation + refraction(elevation), azimuth

    def too_low(self, elevation: float) -> bool:
        """Whether the settings say that a sun this low is not worth following."""
        if self._max_air_mass is None:
            return False
        from sunmath.air_mass import kasten_young_air_mass

        return bool(kasten_young_air_mass(90 - max(0, elevation)) > self._max_air_mass)

    def solar_day(self, unix_time: int) -> tuple[int, int]:
        """The date by local mean solar time, in days since 1970, and the moment it began."""
        day = (unix_time + self._utc_offset_s) // DAY_S
        return day, day * DAY_S - self._utc_offset_s
