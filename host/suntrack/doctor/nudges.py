"""Each axis: its faults, and with consent a small move there and back."""

from collections.abc import Callable, Iterator

from suntrack.board.link import Refused
from suntrack.board.stream import Record
from suntrack.calibration.borrowed import Borrowed
from suntrack.doctor.checks import Check, Patient
from suntrack.doctor.faults import advice_for
from suntrack.errors import SuntrackError
from suntrack_firmware.settings.axes import axis_names, limits
from suntrack_firmware.settings.inclinometer import checked_servos
from suntrack_firmware.settings.linkage import geometry
from suntrack_firmware.settings.motor import feedback_scale, motor_names

SERVO_DEGREES, STROKE_SHARE = 10, 0.06
_SURELY_MOVED = 0.3  # of what was asked
_FEWEST_PULSES = 3
_MEASURING_S = 20

Ask = Callable[[str], bool]


def check_axes(patient: Patient, consent: Callable[[], bool], ask: Ask | None) -> Iterator[Check]:
    """`ask` puts a question to someone who can see the panel."""
    names = axis_names(patient.settings)
    patient.look()
    unsafe = patient.status["state"] == "wind" or patient.faults("pan_", "tilt_", "brown_out")
    if unsafe or not consent():
        for name in names:
            idle = "no fault; not moved" + (
                " while it is stowed or has a fault" if unsafe else " (see --nudge)"
            )
            yield _standing(patient, name) or Check(name, "ok", idle)
        return
    motors, checks = motor_names(patient.settings), []
    with Borrowed(patient.link) as tracker:
        for name in sorted(names, key=motors.__contains__):  # a jog would set a held motor going again
            try:
                checks.append((_nudge_motor if name in motors else _nudge_servo)(patient, tracker, name, ask))
            except SuntrackError as error:
                waits = isinstance(error, Refused) or "wind" in str(error)
                checks.append(
                    Check(name, "warning" if waits else "fail", "the nudge was cut short", str(error))
                )
                break
    yield from checks


def _standing(patient: Patient, name: str) -> Check | None:
    for fault in patient.faults(f"{name}_"):
        return Check(name, "fail", f"it has the fault {fault}", advice_for(fault, patient))
    return None


def _toward_middle(patient: Patient, name: str) -> int:
    return 1 if patient.status[name] < sum(limits(patient.settings, name)) / 2 else -1


def _nudge_servo(patient: Patient, tracker: Borrowed, name: str, ask: Ask | None) -> Check:
    watched = patient.settings.get("inclinometer.chip") and name in checked_servos(patient.settings)

    def jog(degrees: float) -> tuple[float, float | None]:
        """Where it was told to go, and where the inclinometer then finds it."""
        tracker.jog(name, degrees)
        patient.status = tracker.at_rest()
        if watched:
            patient.wait_until(lambda status: status.get(f"{name}_measured") is not None, _MEASURING_S)
        return tracker.target[name], patient.status.get(f"{name}_measured")

    start, seen_start = jog(0)
    end, seen_end = jog(SERVO_DEGREES * _toward_middle(patient, name))
    jog(start - end)
    stuck = Check(name, "fail", "it did not turn", advice_for(f"{name}_jam", patient))
    if seen_start is not None and seen_end is not None:
        share = (seen_end - seen_start) / (end - start)
        if share < -_SURELY_MOVED:
            advice = (
                f"Change {name}.reversed. If the panel turned the right way, `suntrack calibrate` instead."
            )
            return Check(name, "fail", "the inclinometer saw it turn backward", advice)
        return Check(name, "ok", "it turned, by the inclinometer") if share > _SURELY_MOVED else stuck
    wires = f"the servo's 5 V and GND, and that its own signal wire goes to {patient.pin(f'{name}.pin')}."
    if ask is None:
        return Check(name, "ok", "nudged; nothing measures it", f"If it did not turn, check {wires}")
    if ask(f"Did the {name} servo turn, and come back?"):
        return Check(name, "ok", "it turned, as you saw")
    return stuck._replace(advice=f"Check {wires}")


def _nudge_motor(patient: Patient, tracker: Borrowed, name: str, ask: Ask | None) -> Check:
    """One at an end switch moves in only one of the two runs."""
    settings = patient.settings
    feedback, seconds = settings[f"{name}.feedback"], STROKE_SHARE * settings[f"{name}.stroke_s"]
    way = _toward_middle(patient, name) * (-1 if settings[f"{name}.reversed"] else 1)
    runs = [(each, _run(tracker, name, each, seconds)) for each in (way, -way)]
    stuck = Check(name, "fail", "it did not move", advice_for(f"{name}_jam", patient))
    swapped = Check(name, "fail", "it ran backward", advice_for(f"{name}_swapped", patient))
    if feedback in ("potentiometer", "inclinometer"):
        if any(run["raw"] is None or run["raw_start"] is None for _, run in runs):
            return Check(name, "fail", "its sensor is silent", advice_for(f"{name}_feedback", patient))
        first, last = feedback_scale(settings, name) or map(geometry(settings, name).angle, (0, 1))
        moves = [(run["raw"] - run["raw_start"]) * each / (last - first) for each, run in runs]
        share = max(moves, key=abs) / STROKE_SHARE
        if abs(share) < _SURELY_MOVED:
            return stuck
        return swapped if share < 0 else Check(name, "ok", f"it moved the right way, by the {feedback}")
    counted = feedback == "pulses" and STROKE_SHARE * settings[f"{name}.pulses_per_stroke"] >= _FEWEST_PULSES
    if counted and not any(run["pulses"] for _, run in runs):
        return stuck._replace(detail="no pulses came")
    order = "extend first, and then retract" if way > 0 else "retract first, and then extend"
    if ask is None:
        advice = f"It should {order}. If it did the opposite, swap the motor's two wires."
        return Check(name, "ok", "nudged; nothing measures its direction", advice)
    if not (counted or ask(f"Did the {name} motor move?")):
        return stuck
    return Check(name, "ok", "it moved, as you saw") if ask(f"Did the {name} motor {order}?") else swapped


def _run(tracker: Borrowed, name: str, way: int, seconds: float) -> Record:
    tracker.motor(name, f"{'forward' if way > 0 else 'reverse'} {seconds:.2f}")
    tracker.at_rest()
    return tracker.motor(name)
