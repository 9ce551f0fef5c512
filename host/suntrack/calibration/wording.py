"""An axis's angles, in words that someone standing at the tracker can check."""

from collections.abc import Mapping
from typing import Any

from suntrack.directions import compass_point
from suntrack_firmware.aiming.mounts import make_mount

_UPRIGHT = 75  # an axis this steep is seen to turn, not to tip


def swivels(settings: Mapping[str, Any], name: str) -> bool:
    """Whether the axis is an upright one."""
    if name == "pan":
        return bool(settings["mount.type"] == "pan_tilt")
    return bool(settings["mount.axis_tilt"] > _UPRIGHT)


def way(settings: Mapping[str, Any], name: str, side: int) -> str:
    """What the panel does as the angle rises (`side` 1) or falls (-1)."""
    if swivels(settings, name):
        return f"turn {'clockwise' if side > 0 else 'anticlockwise'}, seen from above"
    facing = make_mount(dict(settings)).heading + (0 if side > 0 else 180)
    if name == "pan" or settings["mount.type"] == "single_axis":
        return f"tip toward the side that will face {compass_point(facing + 90)}"
    return f"tip toward the base's {'front' if side > 0 else 'back'}, which will face {compass_point(facing)}"


def at_zero(settings: Mapping[str, Any], name: str) -> str:
    if swivels(settings, name):
        return "the mount points to the front of the base"
    if "roll" in settings["mount.type"]:
        return f"the panel is level from {'side to side' if name == 'pan' else 'front to back'}"
    if settings["mount.axis_tilt"]:
        return "the panel is level from side to side"
    return "the panel lies flat, square to the base"
