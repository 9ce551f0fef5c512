"""Mounts turn a direction in the sky into axis angles, and back."""

from .base import Mount, equator_azimuth

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ("Mount", "equator_azimuth", "make_mount")


def make_mount(settings: "dict[str, Any]") -> Mount:
    if settings["mount.type"] == "pan_tilt":
        from .pan_tilt import PanTilt

        return PanTilt(settings)
    if "roll" in settings["mount.type"]:
        from .tip_roll import TipRoll

        return TipRoll(settings)
    from .hinge import SingleAxis, TiltOnly

    return SingleAxis(settings) if settings["mount.type"] == "single_axis" else TiltOnly(settings)
