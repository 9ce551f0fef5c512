import itertools

import pytest

from suntrack_firmware.store.settings_files import SETTINGS_FILES


def test_a_power_cut_at_every_write_of_a_save_leaves_old_or_new_settings_whole(rig):
    outcomes = []
    for cut_at in itertools.count(1):
        board = rig().run(15)
        old = board.ask("get")["settings"]
        board.ask("set site.latitude 12.5")
        board.ask("set tilt.max_us 2300")
        new = board.run(15).ask("get")["settings"]
        writes, check_power = itertools.count(1), board.flash.before_write

        def cut(board=board, writes=writes, cut_at=cut_at, check_power=check_power):
            if next(writes) == cut_at:
                board.reset()
            check_power()

        board.flash.before_write = cut
        board.send(b"save\r")
        status = board.run(10).status
        if status["boot"] == 1:
            break
        assert (status["state"], status["fault"]) == ("tracking", None)
        outcomes.append([old, new].index(board.ask("get")["settings"]))
        assert board.events[-1] == ("boot", "power")
    assert outcomes == sorted(outcomes)
    assert outcomes.count(0) >= 3 <= outcomes.count(1)


DAMAGE = {
    "empty": lambda data: b"",
    "cut": lambda data: data[:40],
    "one digit": lambda data: data.replace(b"33.31", b"83.31"),
    "erased": lambda data: b"\xff" * 9000,
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damaged_settings_fall_back_to_the_spare_and_then_to_no_motion(rig, damage):
    board = rig()
    files = board.flash.files
    files[SETTINGS_FILES[0]] = DAMAGE[damage](files[SETTINGS_FILES[0]])
    status = board.run(15).status
    assert (status["state"], status["fault"]) == ("tracking", "settings_restored")
    board.ask("save")
    assert board.status["fault"] is None
    assert files[SETTINGS_FILES[0]] == files[SETTINGS_FILES[1]]

    for name in SETTINGS_FILES:
        files[name] = DAMAGE[damage](files[name])
    board.reset()
    board.pulses.clear()
    status = board.run(100).status
    assert (status["state"], status["fault"], board.pulses) == ("stopped", "settings_damaged", [])
    assert "flash" in board.ask("move 1 1")["error"]
    assert board.events[-1] == ("fault", "settings_damaged")


def test_a_pin_the_board_refuses_stops_it_with_the_reason_and_can_be_mended(rig):
    board = rig(platform="pico", clock__sda_pin=6).run(5)
    why = "hardware: clock.sda_pin: pin 6 is no SDA of clock.bus 0 on this board (pico)"
    assert (board.status["fault"], board.events[-1]) == ("hardware", ("fault", why))
    assert not any(width for _, _, width in board.pulses)
    for command in ("set clock.sda_pin 4", "save", "reboot"):
        assert board.ask(command)["ok"]
    assert board.run(5).status["state"] == "tracking"


def test_a_full_flash_is_a_fault_and_tracking_goes_on(rig):
    board = rig()
    board.flash.full = True
    status = board.run(3600).status
    assert (status["state"], status["fault"]) == ("tracking", "storage")
    assert "could not write" in board.ask("save")["error"]
    board.flash.full = False
    assert board.run(3600).status["fault"] is None


def test_a_loose_wire_neither_grows_the_event_record_nor_wears_the_flash(rig):
    board = rig(tracking__mode="stow").run(5)
    for flap in range(2880):
        board.after(30 * flap, lambda flap=flap: setattr(board.chip, "connected", flap % 2))
    sound = rig(tracking__mode="stow").run(86405)  # which writes its history
    assert board.run(86400).flash.writes - sound.flash.writes <= 20 + 288
    assert sum(record["type"] == "event" for record in board.records) > 2800
    assert all(len(data) <= 4096 for name, data in board.flash.files.items() if "events" in name)
    events = board.ask("events")["events"]
    assert 35 < len(events) < 90
    assert events == sorted(events)
    assert events[-1][0] > board.now - 400
