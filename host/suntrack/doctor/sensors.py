"""What the clock and the wind sensor say, and whether it can be right."""

from suntrack.doctor.checks import Check, Patient
from suntrack.doctor.faults import advice_for
from suntrack.times import duration
from suntrack_firmware.settings.motor import motor_names

_NOTICEABLE_S, _COSTLY_S = 60, 600  # a quarter of a degree, and two and a half
_ZONE_STEP_S, _FURTHEST_ZONE_S = 900, 14 * 3600
_SET_TIME = "run `suntrack send time now`."


def check_clock(patient: Patient, chip_is_sound: bool) -> Check:
    asked = patient.link.clock()
    time = patient.look()["time"]
    for fault in patient.faults("clock_"):
        advice = (
            advice_for(fault, patient) if chip_is_sound else f"Put the chip right, as above, and {_SET_TIME}"
        )
        if patient.settings["clock.chip"] == "board":
            advice = f'With clock.chip = "board" every reset loses the time: fit a clock chip, or {_SET_TIME}'
        return Check("clock", "fail", f"it has the fault {fault}", advice)
    if time is None:
        return Check("clock", "fail", "it has no time", f"Check clock.chip, and {_SET_TIME}")
    ahead_s = time - min(max(time, asked - 1), patient.link.clock())  # beyond the time that the answer took
    off_s = round(abs(ahead_s))
    if off_s < _NOTICEABLE_S:
        return Check("clock", "ok", f"within {max(1, off_s)} s of this PC's")
    advice = f"If this PC's is right, {_SET_TIME}"
    zone_s = round(off_s / _ZONE_STEP_S) * _ZONE_STEP_S
    if 2 * _ZONE_STEP_S <= zone_s <= _FURTHEST_ZONE_S and abs(off_s - zone_s) < 2 * _NOTICEABLE_S:
        detail = "set to a time zone"  # which one would tell of the place
        return Check("clock", "fail", detail, f"It must keep UTC, and Thonny sets local time: {_SET_TIME}")
    detail = f"{duration(off_s)} {'ahead of' if ahead_s > 0 else 'behind'} this PC's"
    return Check("clock", "fail" if off_s >= _COSTLY_S else "warning", detail, advice)


def check_wind(patient: Patient) -> Check:
    settings, status = patient.settings, patient.status
    sensor, pin = settings["wind.sensor"], patient.pin("wind.pin")
    if sensor == "none":
        if motor_names(settings):
            advice = "Nothing stows the panel in a gale: fit a sensor, and set wind.sensor."
            return Check("wind", "warning", "no sensor", advice)
        return Check("wind", "ok", "no sensor, which will do on a desk")
    raw = patient.ask("probe wind") if patient.facts else {}
    if sensor == "switch":
        return _check_switch(patient, raw.get("level"))
    volts = f" at {raw['volts']:.2f} V" if "volts" in raw else ""
    for fault in patient.faults("wind_"):
        scale = f" A calm should give wind.calm_v, {settings['wind.calm_v']:g} V." if volts else ""
        return Check("wind", "fail", f"the sensor is doubted{volts}", advice_for(fault, patient) + scale)
    speed = status.get("wind_m_s")
    if speed is None:
        return Check("wind", "warning", f"not being read{volts}", "Check again once the tracker runs.")
    detail = f"{speed:g} m/s{volts}"
    if speed >= settings["wind.stow_m_s"]:
        keys = "wind.calm_v, wind.full_v and wind.full_m_s" if sensor == "analog" else "wind.m_s_per_hz"
        return Check("wind", "warning", f"{detail}, so it stows", f"If it is calm, check {keys}, and {pin}.")
    if sensor == "anemometer" and not (speed or status.get("gust_m_s")):
        advice = f"A cut wire reads the same. Spin the cups and run this again; they go to GND and {pin}."
        return Check("wind", "ok", detail, advice)
    return Check("wind", "ok", detail)


def _check_switch(patient: Patient, level: int | None) -> Check:
    closed_in_calm, stowed = patient.settings["wind.normally_closed"], patient.status["state"] == "wind"
    if stowed if level is None else level == closed_in_calm:
        advice = (
            f"If it is calm, set wind.normally_closed = {str(not closed_in_calm).lower()}, or look for a "
            f"{'break in' if closed_in_calm else 'short to GND on'} its wire to {patient.pin('wind.pin')}."
        )
        return Check("wind", "warning", "the switch says wind", advice)
    return Check("wind", "ok", "the switch says calm" + ", and the stow ends after wind.dwell_s" * stowed)
