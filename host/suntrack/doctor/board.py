"""The board itself: its type, its firmware, its settings and its room."""

from collections.abc import Iterator, Sequence

from suntrack import __version__
from suntrack.board.install import same_value
from suntrack.board.versions import usb_hang_warning
from suntrack.doctor.checks import Check, Patient, Settings
from suntrack_firmware.settings import SettingsError, validate
from suntrack_firmware.settings.boards import identify

_LEAST_MEMORY, _LEAST_FLASH = 20_000, 40_000  # bytes: for a long reply, and for a few blocks of records
_NO_SLEEP = {
    "anemometer": "A sleeping ESP32 would miss pulses: change wind.sensor to a switch or an analogue one.",
    "board_clock": "A sleeping ESP32 would lose minutes a day: fit a clock, and set clock.chip.",
}


def check_board(machine: str, version: Sequence[int], platform: str, port: str, wanted: Settings) -> Check:
    detail = f"{machine or platform}, MicroPython {'.'.join(map(str, version))}"
    try:
        if wanted:
            validate(wanted, identify(machine))
    except SettingsError as error:
        advice = f"The settings do not fit it: {error}. Change that, or run `suntrack init --board TYPE`."
        return Check("board", "fail", detail, advice)
    if warning := usb_hang_warning(version, platform, port):
        return Check("board", "warning", detail, warning + ".")
    return Check("board", "ok", detail)


def check_software(patient: Patient, wanted: Settings) -> Iterator[Check]:
    """`wanted` are the file's settings."""
    status, facts = patient.status, patient.facts
    if facts:
        settings = wanted or patient.settings
        yield check_board(facts["machine"], facts["micropython"], status["platform"], patient.port, settings)
    else:
        yield Check("board", "ok", f"{status['platform']}; this firmware says no more of it")
    detail = f"suntrack {status['version']}"
    if status["version"] == __version__ and facts:
        yield Check("firmware", "ok", detail)
    else:
        advice = f"`suntrack flash` installs this PC's, {__version__}, and keeps the calibration."
        unseen = "" if facts else " Until then the chips, the memory and the flash cannot be looked at."
        yield Check("firmware", "warning", detail, advice + unseen)
    if wanted and patient.settings:
        yield _check_same(patient, wanted)
    if patient.tracking:
        yield _check_mode(patient)
    if why := _NO_SLEEP.get(status.get("awake") or ""):
        yield Check("sleep", "warning", "board.sleep has no effect", why)


def _check_same(patient: Patient, wanted: Settings) -> Check:
    own = patient.settings
    keys = [key for key in wanted | own if key not in patient.calibrated]
    if different := [key for key in keys if not same_value(own.get(key), wanted.get(key))]:
        named = ", ".join(different[:6]) + (", and more" if different[6:] else "")
        advice = (
            f"They differ in {named}. `suntrack flash` installs the file's. The checks below use the board's."
        )
        return Check("board_settings", "warning", "not those of the file", advice)
    return Check(
        "board_settings", "ok", "those of the file" + ", with calibration" * bool(patient.calibrated)
    )


def _check_mode(patient: Patient) -> Check:
    mode, usual = patient.status["mode"], patient.settings["tracking.mode"]
    detail = f"{patient.status['state']}, in {mode} mode"
    if mode != usual:
        advice = f"That mode was chosen at the console. `suntrack send resume` returns it to {usual}."
        return Check("tracker", "warning", detail, advice)
    return Check("tracker", "ok", detail)


def check_room(patient: Patient) -> Iterator[Check]:
    if not patient.facts:
        return
    for name, least, advice in (
        ("memory", _LEAST_MEMORY, "Remove any boot.py, or do without mqtt.tls, which takes the most."),
        ("flash", _LEAST_FLASH, "Delete files that are not suntrack's: `mpremote ls` lists them."),
    ):
        free = patient.facts[f"free_{name}"]
        detail = f"{free // 1000} kB free"
        yield Check(name, "ok", detail) if free >= least else Check(name, "warning", detail, advice)
