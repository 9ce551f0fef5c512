"""The fixed panel that a second meter measures."""

from collections.abc import Mapping
from typing import Any

from suntrack_firmware.aiming.mounts import equator_azimuth


def reference_surface(settings: Mapping[str, Any]) -> tuple[float, float]:
    """Its tilt and azimuth. Unless the settings say, it faces the equator, tilted by the latitude."""
    latitude = settings["site.latitude"]
    tilt, azimuth = settings.get("meter.reference_tilt"), settings.get("meter.reference_azimuth")
    return abs(latitude) if tilt is None else tilt, equator_azimuth(latitude) if azimuth is None else azimuth
