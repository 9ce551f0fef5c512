"""The meters, judged on what flows through register-level chips."""

import math
import random

import numpy as np
import pytest

from suntrack.board import bundle
from suntrack.virtual.meter_chips import INA219, INA226
from suntrack_firmware.settings import SettingsError
from tests.support.history import stored
from tests.support.rig import JUNE_MORNING, settings_for, unix
from tests.support.unix_board import run_micropython

MIDNIGHT = unix("2026-06-21T00:00Z") - round(44.36 * 240)  # solar
CHIPS = ["ina219", "ina226"]


def metered(rig, chip, source=lambda: (18.0, 0.5), start=JUNE_MORNING, **changes):
    board = rig(start, meter__chip=chip, tracking__mode="monthly", **changes)
    board.meter = board.parts["meter"].tracked
    board.meter.source = source
    return board


def broken_cloud(seed):
    """Amperes in each second of a solar day: the sun goes in and out every minute or so."""
    rng, shade = random.Random(seed), []
    while len(shade) < 86400:
        shade += [rng.choice([1, 0.15])] * rng.randrange(3, 120)
    return 0.75 * np.maximum(np.sin((np.arange(86400) / 3600 - 5) / 14 * math.pi), 0) * shade[:86400]


@pytest.mark.parametrize(
    ("chip", "register", "volts", "amperes", "word"),
    [
        (INA219, 0, 0, 0, 0x399F),
        (INA219, 1, 12, 3.2, 0x7D00),
        (INA219, 1, 12, -0.4, 0xF060),
        (INA219, 1, 12, 9, 0x7D00),
        (INA219, 2, 11.98, 1, 0x5D98 | 2),
        (INA219, 4, 12, 1, 0),
        (INA226, 0, 0, 0, 0x4127),
        (INA226, 1, 12, 0.2, 0x1F40),
        (INA226, 1, 12, -0.8, 0x8300),
        (INA226, 2, 11.98, 0, 0x2570),
        (INA226, 0xFE, 0, 0, 0x5449),
    ],
)
def test_the_models_follow_the_register_maps(chip, register, volts, amperes, word):
    clock = iter(range(99))
    assert chip(0x40, 0.1, lambda: (volts, amperes), lambda: next(clock)).read(register, 2) == word.to_bytes(
        2
    )


@pytest.mark.parametrize(
    ("chip", "sleep"),
    [
        ("ina219", True),
        ("ina226", False),
        pytest.param("ina219", False, marks=pytest.mark.soak),
        pytest.param("ina226", True, marks=pytest.mark.soak),
    ],
)
def test_a_days_energy_is_within_1_percent_and_starts_again_at_solar_midnight(rig, chip, sleep):
    amperes = broken_cloud(chip)
    flowing = amperes.tolist()
    board = metered(
        rig, chip, lambda: (17.0, flowing[int(board.now - MIDNIGHT) % 86400]), MIDNIGHT, board__sleep=sleep
    )
    board.serial.plugged_in = not sleep
    board.run(86400 - 150)
    assert not sleep or board.parts["light_sleep"].asleep_s > 0.95 * 86400
    assert len(stored(board, "q")) == 95
    board.serial.plugged_in = True
    board.run(120)
    assert board.status["energy_wh"] == pytest.approx(17 * amperes.sum() / 3600, rel=0.01)
    assert board.meter.converting_s < 0.03 * 86400 or not sleep
    assert board.run(60).status["energy_wh"] == 0
    assert not any(record.get("fault") for record in board.records)


@pytest.mark.parametrize("chip", CHIPS)
def test_volts_and_watts_with_another_shunt_and_address_and_no_clock_chip(rig, chip):
    changes = {"meter__shunt_ohm": 0.005, "meter__address": 0x45, "meter__reference_address": 0x41}
    board = metered(rig, chip, lambda: (24.5, 12.0), clock__chip="board", **changes)
    board.parts["meter"].reference.source = lambda: (20.0, -0.25)
    status = board.run(360).status
    assert (status["panel_v"], status["panel_w"]) == pytest.approx((24.5, 294), rel=0.001)
    assert status["energy_wh"] == pytest.approx(29.4, rel=0.01)
    assert (status["reference_w"], status["reference_wh"]) == pytest.approx((-5, 0), rel=0.001)


@pytest.mark.parametrize("seed", range(4))
def test_a_power_cut_loses_at_most_15_minutes(rig, seed):
    board = metered(rig, CHIPS[seed % 2]).run(random.Random(seed).uniform(900, 3000))
    before = board.status["energy_wh"]
    board.reset(off_s=300)
    assert 0 <= before - board.run(302).status["energy_wh"] + 0.01 <= 9 / 4


def test_a_reboot_loses_nothing_and_a_cut_into_the_next_day_keeps_nothing(rig):
    board = metered(rig, "ina219").run(400)
    board.ask("reboot")
    assert board.run(5).status["energy_wh"] == pytest.approx(9 * 405 / 3600, abs=0.02)
    board.reset(off_s=86400)
    assert board.run(86410).status["energy_wh"] < 0.03


def unplug(chip):
    chip.connected = False


def flow(volts, amperes):
    return lambda chip: setattr(chip, "source", lambda: (volts, amperes))


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize("which", ["tracked", "reference"])
@pytest.mark.parametrize(
    ("harm", "fault", "has_reading"),
    [
        (unplug, "meter_missing", False),
        (INA219.reset, "meter_reset", True),
        (flow(18, 5), "meter_saturated", False),
        (flow(40, 0.1), "meter_saturated", False),
        (flow(18, -0.5), "meter_reversed", True),
    ],
)
def test_a_bad_chip_is_a_named_fault_that_clears_and_never_stops_tracking(
    rig, chip, which, harm, fault, has_reading
):
    board = rig(meter__chip=chip, meter__reference_address=0x41).run(20)
    harmed, before = getattr(board.parts["meter"], which), board.angles
    healthy = harmed.source
    harm(harmed)
    status = board.run(80).status
    assert status["faults"] == ["reference_" * (which == "reference") + fault]
    assert (status["panel_w" if which == "tracked" else "reference_w"] is not None) == has_reading
    assert status["reference_w" if which == "tracked" else "panel_w"] > 5
    harmed.connected, harmed.source = True, healthy
    status = board.run(600).status
    assert (status["faults"], status["state"]) == ([], "tracking")
    assert board.angles != before
    assert min(status["panel_w"], status["reference_w"]) > 5


@pytest.mark.parametrize(("chip", "fitted"), [("ina219", INA226), ("ina226", INA219)])
def test_the_other_chip_gives_no_reading(rig, chip, fitted):
    board = metered(rig, chip)
    board.i2c_devices[-1] = fitted(0x40, 0.1, lambda: (18, 0.5), lambda: board.ms / 1000)
    status = board.run(30).status
    assert (status["fault"], status["panel_w"], status["energy_wh"]) == ("meter_missing", None, 0)


def test_a_glitch_on_the_bus_is_no_fault_and_loses_nothing(rig):
    board = metered(rig, "ina226").run(100)
    board.meter.connected = False
    board.run(2).meter.connected = True
    assert board.run(258).status["energy_wh"] == pytest.approx(0.9, rel=0.01)
    assert not any(record.get("fault") for record in board.records)


@pytest.mark.parametrize(
    ("changes", "blamed"),
    [
        ({"meter__shunt_ohm": 0.01}, "meter.chip"),
        ({"meter__chip": "ina260"}, "meter.chip"),
        ({"meter__chip": "ina219", "meter__address": 40}, "meter.address"),
        ({"meter__chip": "ina219", "meter__shunt_ohm": 0}, "meter.shunt_ohm"),
        ({"meter__chip": "ina219", "meter__reference_address": 0x40}, "meter.reference_address"),
        ({"meter__chip": "ina219", "clock__chip": "board", "tilt__pin": 4}, "tilt.pin"),
    ],
)
def test_bad_settings_are_refused(changes, blamed):
    with pytest.raises(SettingsError, match=f"^{blamed}"):
        settings_for(**changes)


def test_the_bytecode_that_flash_sends_counts_an_hour_on_micropython(tmp_path):
    settings = settings_for(meter__chip="ina219")
    for name, data in bundle.firmware_files(settings).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(data)
    code = f"""
import sys
sys.path.insert(0, "")
from suntrack_firmware.app import metering
class Bus:
    words = {{0: b"\\x39\\x9f", 1: b"\\x13\\x88", 2: b"\\x5d\\xc2"}}  # 50 mV and 12 V
    def readfrom_mem_into(self, address, register, buffer): buffer[:] = self.words[register]
    def writeto_mem(self, address, register, data): self.words[register] = data
class Kit:
    settings, bus, settled = {settings}, Bus, True
    class clock: now = None
    class checkpoint: kept, save = {{}}, lambda: None
service, fields = metering.make_service(Kit, None, Kit), {{}}
for _ in range(3602): service.update(1000)
service.describe(fields)
print(metering.__file__[-3:], fields["panel_w"], fields["energy_wh"])
"""
    assert run_micropython(code, tmp_path).split() == ["mpy", "6.0", "6.0"]
