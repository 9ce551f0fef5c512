"""What the settings say of an axis: whether it is driven, and how far it turns."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MAX_TILT = 90.0


def axis_names(settings: "dict[str, Any]") -> tuple[str, ...]:
    """The axes that have a drive. A mount with one hinge calls it `tilt`."""
    return ("pan", "tilt") if settings["mount.type"] not in ("single_axis", "tilt_only") else ("tilt",)


def reach(settings: "dict[str, Any]", name: str) -> tuple[float, float]:
    """The axis angles at the two ends of the drive's travel."""
    if settings.get(name + ".drive") == "motor":
        from .linkage import geometry

        ends = [geometry(settings, name).angle(position) for position in (0, 1)]
        return min(ends), max(ends)
    half = settings[name + ".travel"] / settings[name + ".gear_ratio"] / 2
    center = settings[name + ".center"]
    return center - half, center + half


def limits(settings: "dict[str, Any]", name: str) -> tuple[float, float]:
    """The drive's reach, narrowed by the axis's `min` and `max`."""
    low, high = reach(settings, name)
    if name == "tilt":
        low, high = max(low, -_MAX_TILT), min(high, _MAX_TILT)
    given_low, given_high = settings[name + ".min"], settings[name + ".max"]
    return (
        low if given_low is None else max(low, given_low),
        high if given_high is None else min(high, given_high),
    )


def release_s(settings: "dict[str, Any]") -> float | None:
    """How long the drives stay on after a move. None is for ever: not with sleep or a switched supply."""
    brief = settings["board.sleep"] or settings["servos.power_pin"] is not None
    seconds: float | None = settings["servos.release_after_s"]
    return 0.5 if seconds is None and brief else seconds
