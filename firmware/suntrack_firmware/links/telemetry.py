"""The fields of a `pose` record, for the board's telemetry and the simulator's log alike."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..aiming.controller import Controller

PERIOD_S = 60


def pose_fields(
    controller: "Controller", now: int | None, state: str, pan: float, tilt: float
) -> "dict[str, Any]":
    """As for drives that report nothing back. The sun is refracted."""
    mount = controller.mount
    surface_tilt, surface_azimuth = mount.surface(pan, tilt)
    sun = None if now is None else controller.sky.sun(now)
    return {
        "time": now,
        "mode": controller.mode,
        "state": state,
        "sun_elevation": sun and round(sun[0], 3),
        "sun_azimuth": sun and round(sun[1], 3),
        "surface_tilt": round(surface_tilt, 3),
        "surface_azimuth": round(surface_azimuth, 3),
        "pan": round(pan, 3),
        "tilt": round(tilt, 3),
        "pan_us": round(mount.pan.any_pulse_us(pan), 1) if mount.pan.driven and not mount.pan.motor else None,
        "tilt_us": None if mount.tilt.motor else round(mount.tilt.any_pulse_us(tilt), 1),
        "measured": False,
    }
