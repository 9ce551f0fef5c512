"""The chips on the I2C bus: which answer, and whether they are the ones that the settings name."""

from collections.abc import Iterator

from suntrack.board.link import PATIENCE_S, Refused
from suntrack.doctor.checks import Check, Patient
from suntrack.doctor.faults import advice_for
from suntrack_firmware.settings.inclinometer import addresses
from suntrack_firmware.settings.wiring import pins_in_use

_CLOCK, _PCF8563, _MPU6050_MOVED = 0x68, 0x51, 0x69
_METERS = range(0x40, 0x50)
# address -> the chip that can be there, its identity's register, and what that holds
_INCLINOMETERS = {
    **dict.fromkeys((0x53, 0x1D), ("adxl345", 0x00, (0xE5,))),
    **dict.fromkeys((0x18, 0x19), ("lis3dh", 0x0F, (0x33,))),
    **dict.fromkeys((0x68, 0x69), ("mpu6050", 0x75, (0x68, 0x70, 0x98))),
}
_MOVE_MPU6050 = "Wire the MPU6050's AD0 to 3V3, which moves it to 0x69, then run `suntrack send time now`."
_THEN_FLASH = "and run `suntrack flash`."


def check_chips(patient: Patient) -> Iterator[Check]:
    """There is nothing to say if no chip is in use, or the firmware cannot look."""
    if not (patient.facts and "clock.sda_pin" in dict(pins_in_use(patient.settings))):
        return
    try:
        bus = patient.link.request("probe i2c", PATIENCE_S)
    except Refused as error:
        yield Check("i2c", "warning", "not probed", f"Check the [clock] settings, since {error}.")
        return
    if not bus["found"]:
        yield _silent_bus(patient, bus.get("swapped", []), bus.get("held_low"))
        return
    settings, found = patient.settings, {at: _identify(patient, at) for at in bus["found"]}
    yield Check("i2c", "ok", "answers at " + ", ".join(f"{at:#x}" for at in found))
    if settings["clock.chip"] != "board":
        yield _check_clock(patient, found)
    if settings.get("inclinometer.chip"):
        yield _check_inclinometer(patient, found)
    for name, key in (("meter", "meter.address"), ("reference_meter", "meter.reference_address")):
        if settings.get(key):
            yield _check_meter(patient, found, name, key)


def _silent_bus(patient: Patient, swapped: list[int], held_low: str | None) -> Check:
    sda, scl = patient.pin("clock.sda_pin"), patient.pin("clock.scl_pin")
    places = f"SDA goes to {sda}, and SCL to {scl}."
    if swapped:
        return Check("i2c", "fail", "SDA and SCL are swapped", f"Swap the two wires: {places}")
    if held_low:
        wire = f"{held_low.upper()} wire at {sda if held_low == 'sda' else scl}"
        advice = f"The {wire}, touches GND, or leads to a chip with no supply: check each VCC wire."
        return Check("i2c", "fail", f"{held_low.upper()} is held low", advice)
    advice = f"Check the four wires of each chip: VCC and GND first. {places}"
    if patient.settings["clock.chip"] == "ds1307":
        advice += " A DS1307 is silent on 3.3 V: it needs 5 V, and then a level shifter."
    return Check("i2c", "fail", "no chip answers", advice)


def _identify(patient: Patient, address: int) -> str | None:
    def read(first: int, count: int) -> list[int]:
        return list(patient.ask(f"probe i2c {address} {first} {count}").get("bytes", []))

    if address == _PCF8563:
        return "pcf8563"
    if address in _METERS:
        return "ina226" if read(0xFE, 2) == [0x54, 0x49] else "ina219"
    if address == _CLOCK and (clock := _clock_in(read(0, 40))):
        return clock
    chip, register, identities = _INCLINOMETERS[address]
    return chip if any(byte in identities for byte in read(register, 1)) else None


def _clock_in(data: list[int]) -> str | None:
    """They have no identity register, but a long read wraps round at each one's last.

    The time of day is left out, since it may tick meanwhile. A DS1307 goes on into its RAM.
    """
    for chip, date_at, size in (("ds3231", 3, 0x13), ("pcf8523", 6, 0x14)):
        if len(set(data[date_at:size])) > 1 and data[date_at:size] == data[size + date_at : 2 * size]:
            return chip
    return "ds1307" if data and 1 <= data[4] <= 0x31 and 1 <= data[5] <= 0x12 else None


def _check_clock(patient: Patient, found: dict[int, str | None]) -> Check:
    named, faulty = patient.settings["clock.chip"], bool(patient.faults("clock_"))
    address, other = (_PCF8563, _CLOCK) if named == "pcf8563" else (_CLOCK, _PCF8563)
    seen = found.get(address)
    if seen == named:
        return Check("clock_chip", "ok", f"{named.upper()} at {address:#x}")
    if address not in found or seen == "mpu6050":
        if found.get(other) in (None, "mpu6050"):
            advice = _wires(patient, "clock") + (f" {_MOVE_MPU6050}" if seen else "")
            return Check("clock_chip", "fail", f"no clock answers at {address:#x}", advice)
        seen, address, faulty = found[other], other, True
    if seen is None:
        advice = f"Check clock.chip. If the bus has an MPU6050, the two share this address. {_MOVE_MPU6050}"
        return Check("clock_chip", "fail" if faulty else "warning", f"{address:#x} is no known clock", advice)
    detail = f"it answers like a {seen.upper()}, not a {named.upper()}"
    advice = f'Set clock.chip = "{seen}", {_THEN_FLASH}'
    return Check("clock_chip", "fail" if faulty else "warning", detail, advice)


def _check_inclinometer(patient: Patient, found: dict[int, str | None]) -> Check:
    named, allowed = patient.settings["inclinometer.chip"], addresses(patient.settings)
    for address in allowed:
        if found.get(address) == named:
            return Check("inclinometer", "ok", f"{named.upper()} at {address:#x}")
    detail = f"no {named.upper()} answers at {' or '.join(f'{at:#x}' for at in allowed)}"
    if allowed == [_MPU6050_MOVED] and found.get(_CLOCK, "") in (None, "mpu6050"):
        return Check("inclinometer", "fail", f"{detail}; it seems to be at the clock's 0x68", _MOVE_MPU6050)
    for address, chip in found.items():
        if chip in ("adxl345", "lis3dh", "mpu6050"):
            change = f"address = {address:#x}" if chip == named else f'chip = "{chip}"'
            advice = f"The {chip.upper()} at {address:#x} does: set inclinometer.{change}, {_THEN_FLASH}"
            return Check("inclinometer", "fail", detail, advice)
    extra = {"mpu6050": " Its AD0 goes to 3V3." * (_CLOCK not in allowed)}.get(named, " Its CS goes to 3V3.")
    return Check("inclinometer", "fail", detail, _wires(patient, "inclinometer") + extra)


def _check_meter(patient: Patient, found: dict[int, str | None], name: str, key: str) -> Check:
    settings = patient.settings
    named, address = settings["meter.chip"], settings[key]
    if address not in found:
        taken = settings["meter.address"], settings["meter.reference_address"]
        advice = f"{_wires(patient, name.replace('_', ' '))} Its A0 and A1 pads must give {key}."
        for other in (at for at in found if at in _METERS and at not in taken):
            advice = f"One answers at {other:#x}: set {key} = {other:#x}, {_THEN_FLASH}"
        return Check(name, "fail", f"no {named.upper()} answers at {address:#x}", advice)
    detail = f"{str(found[address]).upper()} at {address:#x}"
    if found[address] != named:
        return Check(name, "fail", detail, f'Set meter.chip = "{found[address]}", {_THEN_FLASH}')
    for fault in patient.faults(name):
        return Check(name, "fail", f"{detail}, with the fault {fault}", advice_for(fault, patient))
    return Check(name, "ok", detail)


def _wires(patient: Patient, part: str) -> str:
    sda, scl = patient.pin("clock.sda_pin"), patient.pin("clock.scl_pin")
    return f"Check the {part}'s VCC and GND wires, its SDA to {sda}, and its SCL to {scl}."
