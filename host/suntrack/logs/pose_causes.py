"""The likely cause of a pose that disagrees with the settings.

Each guess is undone on the rows. It is named if the controller then agrees with them.
"""

from collections.abc import Callable, Iterator, Sequence
from statistics import median

from suntrack.directions import turn
from suntrack.logs.causes import most
from suntrack.logs.expected import SAME_ANGLE, Expected
from suntrack.logs.reference import Sun, suns
from suntrack.logs.rows import Row

_Undo = Callable[[Row], Row]

_MOVED = 5


def pose_cause(rows: Sequence[Row], expected: Expected) -> str:
    """The surface and the pulses follow from the axes, so wrong axes are looked for first."""
    settings = expected.settings
    sky = suns([row.time or 0 for row in rows], settings["site.latitude"], settings["site.longitude"])
    if wrong := [(row, sun) for row, sun in zip(rows, sky, strict=True) if not expected.axes_fit(row, sun)]:
        cause = _axes_cause([row.as_commanded for row, _ in wrong], [sun for _, sun in wrong], expected)
    elif askew := [row for row in rows if not expected.surface_fits(row)]:
        cause = _surface_cause(askew, expected)
    else:
        cause = _pulse_cause(rows, expected)
    return "the pose disagrees with the settings: " + cause


def _axes_cause(rows: Sequence[Row], sky: Sequence[Sun], expected: Expected) -> str:
    settings = expected.settings

    def fits(undo: _Undo, under: Expected = expected) -> bool:
        return most(under.axes_fit(undo(row), sun) for row, sun in zip(rows, sky, strict=True))

    for cause, undo in _guesses(rows[0].mode):
        if fits(undo):
            return cause
    heading = _heading_error(rows, expected)
    turned = Expected({**settings, "mount.heading": (expected.mount.heading - heading) % 360})
    upright = settings["mount.type"] == "pan_tilt"
    added = upright and fits(lambda row: row._replace(pan=(row.pan or 0) - heading))
    if added or fits(lambda row: row, turned):
        return f"pan is {heading:+.1f}° out, as from another mount.heading or pan.center"
    offset = median((row.tilt or 0) - expected.pose(row).tilt for row in rows)
    if fits(lambda row: row._replace(tilt=(row.tilt or 0) - offset)):
        source = "monthly.tilt" if rows[0].mode == "monthly" else "mount.lean, tilt.center or tilt.park"
        return f"tilt is {offset:+.1f}° out, as from another {source}"
    if limit := _at_limit(rows, expected):
        return limit
    row = max(rows, key=lambda row: _distance(row, expected))
    _, pan, tilt = expected.pose(row)
    return (
        f"at {row.stamp} pan and tilt are {row.pan or 0:.1f}° and {row.tilt:.1f}°, and the "
        f"controller gives {pan:.1f}° and {tilt:.1f}°. Compare the limits, the tolerance and the mount"
    )


def _guesses(logged_mode: str | None) -> Iterator[tuple[str, _Undo]]:
    for mode in ("monthly", "live", "stow"):
        if mode != logged_mode:
            yield f"it is that of {mode} mode, not {logged_mode}", _in_mode(mode)
    yield "the pan axis is reversed", lambda row: row._replace(pan=-(row.pan or 0))
    yield "the tilt axis is reversed", lambda row: row._replace(tilt=-(row.tilt or 0))
    yield "both axes are reversed", lambda row: row._replace(pan=-(row.pan or 0), tilt=-(row.tilt or 0))
    yield "pan and tilt are swapped", lambda row: row._replace(pan=row.tilt, tilt=row.pan)


def _at_limit(rows: Sequence[Row], expected: Expected) -> str | None:
    for axis in (expected.mount.pan, expected.mount.tilt):
        angles = [getattr(row, axis.name) or 0 for row in rows]
        wanted = [getattr(expected.pose(row), axis.name) for row in rows]
        if most(abs(angle - axis.clamp(angle)) > SAME_ANGLE for angle in angles):
            return f"{axis.name} goes past its limits of {axis.low:g}° and {axis.high:g}°"
        stuck = median(angles)
        if most(abs(angle - stuck) <= SAME_ANGLE for angle in angles) and max(wanted) - min(wanted) > _MOVED:
            return f"{axis.name} stays at {stuck:.1f}° when it should move"
    return None


def _in_mode(mode: str) -> _Undo:
    return lambda row: row._replace(mode=mode)


def _heading_error(rows: Sequence[Row], expected: Expected) -> float:
    surface = expected.mount.surface
    return median(turn(surface(*row.axes or (0, 0))[1] - surface(*expected.pose(row)[1:])[1]) for row in rows)


def _distance(row: Row, expected: Expected) -> float:
    _, pan, tilt = expected.pose(row)
    return abs((row.pan or 0) - pan) + abs((row.tilt or 0) - tilt)


def _surface_cause(rows: Sequence[Row], expected: Expected) -> str:
    """For rows whose axis angles are right."""
    wanted = [expected.mount.surface(*row.axes or (0, 0)) for row in rows]
    steeper = median((row.surface_tilt or 0) - tilt for row, (tilt, _) in zip(rows, wanted, strict=True))
    turned = median(turn((row.surface_azimuth or 0) - to) for row, (_, to) in zip(rows, wanted, strict=True))
    if most(
        expected.surface_fits(r._replace(surface_azimuth=(r.surface_azimuth or 0) - turned)) for r in rows
    ):
        return f"surface_azimuth is {turned:+.1f}° out, as from another mount.heading"
    if most(expected.surface_fits(r._replace(surface_tilt=(r.surface_tilt or 0) - steeper)) for r in rows):
        return f"surface_tilt is {steeper:+.1f}° from what pan and tilt give"
    return "the surface angles do not follow from pan and tilt, as with another mount.type or lean"


def _pulse_cause(rows: Sequence[Row], expected: Expected) -> str:
    """For rows whose angles are all right."""
    names = sorted({name for row in rows for name in expected.wrong_pulses(row)})
    flipped = {f"{name}.reversed": not expected.settings[f"{name}.reversed"] for name in names}
    other = Expected({**expected.settings, **flipped})
    servos = f"the {' and '.join(names)} servo{'s are' if len(names) > 1 else ' is'}"
    if most(not other.wrong_pulses(row) for row in rows):
        return f"{servos} reversed, going by the pulses. Compare {' and '.join(flipped)}"
    return f"{servos} calibrated otherwise, going by the pulses. Compare min_us, max_us and travel"
