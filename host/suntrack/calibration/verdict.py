"""What `align` makes of the sightings: it solves them, says what they show, and stores that."""

from collections.abc import Mapping
from typing import Any

from suntrack.calibration.alignment import MIN_SPREAD, Alignment, base_settings, solve
from suntrack.calibration.borrowed import Borrowed
from suntrack.calibration.hinge_alignment import HingeAlignment, solve_hinge
from suntrack.calibration.sightings import SightingFile
from suntrack.directions import compass_point
from suntrack.errors import SuntrackError
from suntrack.terminal import print_table, say, warn
from suntrack.times import iso_utc
from suntrack_firmware.settings.axes import axis_names
from suntrack_firmware.settings.motor import motor_names


def store_alignment(tracker: Borrowed, kept: SightingFile) -> None:
    # A lean from tracker.toml was measured by the user; one from an earlier alignment may be out of date.
    settings = tracker.settings | ({"mount.lean": 0.0} if "mount.lean" in tracker.calibrated else {})
    (_two_axes if "pan" in axis_names(settings) else _one_axis)(tracker, kept, settings)
    for name in motor_names(settings):
        if settings[f"{name}.feedback"] == "timed":
            warn(f"{name} goes by time alone, so each sighting may be a degree or two out: take several")


def _two_axes(tracker: Borrowed, kept: SightingFile, settings: Mapping[str, Any]) -> None:
    found = solve(kept.sightings, settings)
    _show(kept, found, ("pan", "tilt"))
    taken = f"is taken to lean {found.lean:g}°" if found.lean else "is taken as level"
    stands = _leans(found) if found.found_lean else taken
    say(f"The base heads {found.heading:.1f}° and {stands}. Residual: {found.residual:.2f}°.")
    whole = found.found_lean or "mount.lean" in tracker.calibrated
    _store(tracker, kept, {key: v for key, v in found.settings.items() if whole or key == "mount.heading"})
    if len(kept.sightings) > 1 and not found.found_lean:
        warn(
            "the sightings are too close together to give the lean: "
            f"they span {found.spread:.0f}° of sky, and it takes {MIN_SPREAD}°"
        )
    if len(kept.sightings) < 3 or not found.found_lean:
        say(f"Run it again in two hours or more {'to check it' if found.found_lean else 'to find the lean'}.")


def _one_axis(tracker: Borrowed, kept: SightingFile, settings: Mapping[str, Any]) -> None:
    found = solve_hinge(kept.sightings, settings)
    _show(kept, found, ("tilt",))
    if not found.enough:
        say(
            f"The board is unchanged so far. With one axis, {'this' if len(found.suns) == 1 else 'these'} "
            f"cannot yet tell the heading from the lean, and would leave the aim unsure by "
            f"{found.aim_unsure:.1f}°. The sightings are in {kept.path}."
        )
        say("Run it again two hours or more from any other sighting: morning, noon and afternoon are best.")
        return
    say(f"The base heads {found.heading:.1f}° and {_leans(found)}. Residual: {found.residual:.2f}°.")
    say("Give or take " + ", ".join(f"{by:.1f}° in {part}" for part, by in found.unsure.items()) + ".")
    _store(tracker, kept, base_settings(found.heading, found.lean, found.lean_azimuth))
    if found.not_found:
        say(
            f"These sightings cannot find {' or '.join(found.not_found)}. That hardly changes the aim at "
            "this time of year. Add sightings early and late in the day, or in another season."
        )
    elif len(kept.sightings) <= len(found.unsure):
        say("Any three sightings fit. Run it once more, at another hour, to check them.")


def _show(kept: SightingFile, found: Alignment | HingeAlignment, names: tuple[str, ...]) -> None:
    """Raises if they should not be used."""
    rows = []
    for number, (seen, sun, miss) in enumerate(zip(kept.sightings, found.suns, found.misses, strict=True), 1):
        angles = (*sun, *(getattr(seen, name) for name in names))
        rows.append((number, iso_utc(seen.time), *(f"{angle:.1f}°" for angle in angles), f"{miss:.2f}°"))
    say()
    print_table(("sighting", "time", "elevation", "azimuth", *names, "miss"), rows, "<<")
    say()
    if found.doubt:
        raise SuntrackError(f"nothing was stored on the board: {found.doubt}")


def _leans(found: Alignment | HingeAlignment) -> str:
    return f"leans {found.lean:.1f}° toward {found.lean_azimuth:.0f}° ({compass_point(found.lean_azimuth)})"


def _store(tracker: Borrowed, kept: SightingFile, values: Mapping[str, float]) -> None:
    tracker.set_all(values)
    tracker.save()
    say(f"Stored on the board. The sightings are in {kept.path}.")
