import random
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from suntrack.virtual.board import VirtualBoard
from suntrack.virtual.clock_chips import CHIPS
from suntrack_firmware.aiming import civil
from tests.support.rig import JUNE_MORNING, degrees_of, settings_for, unix

SUNDAY_EVENING = unix("2027-10-31T21:48:59Z")
# From the register maps: (address, first time register, the seven bytes, its flag for an invalid time).
MAPS = {
    "ds3231": (0x68, 0x00, "59 48 21 01 31 10 27", (0x0F, 0x80)),
    "ds1307": (0x68, 0x00, "59 48 21 01 31 10 27", (0x00, 0x80)),
    "pcf8523": (0x68, 0x03, "59 48 21 31 00 10 27", (0x03, 0x80)),
    "pcf8563": (0x51, 0x02, "59 48 21 31 00 10 27", (0x02, 0x80)),
}
moments = st.integers(unix("2020-01-01T00:00Z"), unix("2099-12-31T23:59:59Z"))
each_chip = pytest.mark.parametrize("name", CHIPS)


def driver_and_chip(name):
    settings = settings_for(clock__chip=name)
    board = VirtualBoard(settings, 0)
    board.chip.lose_power()
    return board.runtime.load("suntrack_firmware.hardware.clock").open_clock(settings), board.chip


@given(moments)
def test_the_calendar_is_the_standard_librarys(moment):
    expected = datetime.fromtimestamp(moment, UTC)
    assert civil.to_fields(moment) == expected.timetuple()[:6]
    assert civil.to_unix(*expected.timetuple()[:6]) == moment
    assert civil.weekday(moment) == expected.weekday()


@each_chip
def test_a_write_puts_the_maps_bytes_in_the_maps_registers(name):
    address, first, expected, (flag_register, flag) = MAPS[name]
    driver, chip = driver_and_chip(name)
    assert chip.registers[flag_register] & flag
    assert driver.read() is None
    driver.write(SUNDAY_EVENING)
    assert (chip.address, chip.registers[first : first + 7].hex(" ")) == (address, expected)
    assert not chip.registers[flag_register] & flag
    assert driver.read() == SUNDAY_EVENING
    chip.registers[flag_register] |= flag
    assert driver.read() is None


@each_chip
@given(moments, st.booleans())
def test_any_time_reads_back_in_either_hour_form(name, moment, twelve_hour):
    driver, chip = driver_and_chip(name)
    chip.set_time(moment, twelve_hour)
    assert driver.read() == moment
    driver.write(SUNDAY_EVENING)
    assert chip.time == SUNDAY_EVENING


@pytest.mark.parametrize(("hours", "hour"), [(0x12, 0), (0x01, 1), (0x32, 12), (0x31, 23)])
@pytest.mark.parametrize("name", ["ds3231", "ds1307", "pcf8523"])
def test_twelve_hour_bytes(name, hours, hour):
    driver, chip = driver_and_chip(name)
    chip.set_time(unix(f"2027-10-31T{hour:02}:00Z"), twelve_hour=True)
    assert chip.read(MAPS[name][1] + 2, 1)[0] == hours | 0x40 * name.startswith("ds")
    assert driver.read() == chip.time


@each_chip
@pytest.mark.parametrize(
    ("offset", "byte"), [(1, 0x6A), (1, 0x60), (2, 0x24), (5, 0x11), (5, 0x00), (6, 0x00)]
)
def test_an_impossible_date_is_refused(name, offset, byte):
    driver, chip = driver_and_chip(name)
    driver.write(SUNDAY_EVENING)
    chip.write(MAPS[name][1] + offset, bytes([byte]))
    with pytest.raises(ValueError, match=r"BCD|real moment"):
        driver.read()


@each_chip
def test_the_century_bit_is_masked(name, monkeypatch):
    driver, chip = driver_and_chip(name)
    driver.write(SUNDAY_EVENING)
    chip.registers[MAPS[name][1] + 5] |= 0x80
    monkeypatch.setattr(chip, "_latch", lambda: None)
    assert driver.read() == SUNDAY_EVENING


def test_setting_a_pcf8523_switches_its_battery_on():
    driver, chip = driver_and_chip("pcf8523")
    assert chip.registers[0x02] == 0xE0
    driver.write(SUNDAY_EVENING)
    assert chip.registers[0x02] == 0


SPOILERS = {
    "clock_missing": lambda chip: setattr(chip, "connected", False),
    "clock_stopped": lambda chip: chip.lose_power(),
    "clock_invalid": lambda chip: chip.write(chip.seconds + 5, b"\x13"),
    "clock_jump": lambda chip: chip.set_time(unix("2042-01-01T00:00Z")),
}


@pytest.mark.parametrize("platform", ["rp2", "esp32"])
@pytest.mark.parametrize("fault", [*list(SPOILERS)[:3], "frozen"])
def test_it_never_tracks_on_a_bad_clock_and_recovers_with_it(rig, fault, platform):
    board = rig(platform=platform, tilt__stow=10)
    SPOILERS.get(fault, lambda chip: chip.freeze(True))(board.chip)
    status = board.run(120).status
    assert (status["state"], status["time"]) == ("no_clock", None)
    assert status["fault"] == (fault if fault in SPOILERS else "clock_stopped")
    assert {round(degrees_of(width)) for _, _, width in board.pulses if width} == {0, 10}
    board.chip.connected = True
    board.chip.freeze(False)
    board.chip.set_time(board.now)
    assert board.run(5).status["state"] == "tracking"
    assert board.events == [("boot", "power"), ("fault", status["fault"]), ("cleared", status["fault"])]


@each_chip
@pytest.mark.parametrize("fault", list(SPOILERS)[1:])
def test_a_chip_that_goes_wrong_is_named_not_followed_and_set_again(rig, fault, name):
    board = rig(clock__chip=name).run(100)
    SPOILERS[fault](board.chip)
    board.run(200)
    assert board.events[1:] == [("fault", fault), ("cleared", fault)]
    assert all(0 < record["time"] - JUNE_MORNING < 301 for record in board.records if "time" in record)
    assert board.chip.time == pytest.approx(board.now, abs=2)


def test_a_repair_leaves_the_chip_within_a_second(rig):
    board, rng = rig(wind__sensor="switch"), random.Random(1)
    for _ in range(20):
        board.reset(rng.uniform(0, 1))
        for _ in range(2):  # the first repair shifts the moment of the second
            board.run(rng.uniform(20, 30)).chip.lose_power()
            assert board.run(30).chip.time == pytest.approx(board.now, abs=1)
        board.chip.set_time(board.now)


def test_ticks_carry_a_lost_chip_for_the_holdover_and_across_their_wrap(rig):
    board = rig(clock__holdover_h=1, first_tick=2**30 - 600_000).run(30)
    board.chip.connected = False
    status = board.run(3550).status
    assert (status["state"], status["fault"]) == ("tracking", "clock_missing")
    assert status["time"] == pytest.approx(board.now, abs=2)
    assert "does not answer" in board.ask("time 2026-06-21T09:00Z")["error"]
    assert board.run(90).status["state"] == "no_clock"
    assert board.angles == pytest.approx((0, 0), abs=0.05)


def test_a_frozen_chip_does_not_extend_the_holdover(rig):
    board = rig(clock__holdover_h=0.1).run(30)
    board.chip.freeze(True)
    assert board.run(400).status["state"] == "no_clock"


@pytest.mark.parametrize("platform", ["rp2", "esp32"])
def test_the_boards_own_clock_is_trusted_only_once_set(rig, platform):
    board = rig(platform=platform, clock__chip="board").run(10)
    assert board.status["state"] == "no_clock"
    board.ask(f"time {round(board.now)}")
    status = board.run(4000).status
    assert (status["state"], status["fault"]) == ("tracking", None)
    assert status["time"] == pytest.approx(board.now, abs=2)
    board.reset()
    assert board.run(10).status["state"] == "no_clock"
