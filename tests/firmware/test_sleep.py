"""`board.sleep` and `servos.power_pin`, judged by the pins and by the calls to `machine.lightsleep`."""

import random

import pytest

from suntrack.board.bundle import firmware_modules
from suntrack.virtual.models import MODELS
from suntrack_firmware.aiming.controller import Controller
from suntrack_firmware.settings import SettingsError
from tests.support.rig import LED_PIN, PAN_PIN, TILT_PIN, WIND_PIN, degrees_of, settings_for, unix

POWER_PIN, DAY_S = 10, 86400
SLEEPY = {"board__sleep": True, "servos__power_pin": POWER_PIN}
MONTHLY = {"tracking__mode": "monthly", "monthly__tilt": [60, 50, 38, 22, 8, 1, 4, 16, 32, 46, 57, 62]}
ON_ESP32 = {"pan__pin": 18, "tilt__pin": 19, "servos__power_pin": 23}


@pytest.fixture
def roof(rig):
    """Makes sleeping trackers with no PC."""

    def make(*arguments, **changes):
        board = rig(*arguments, **SLEEPY | (ON_ESP32 if changes.get("platform") == "esp32" else {}) | changes)
        board.serial.plugged_in = False
        board.naps, board.supply = board.parts["light_sleep"], board.parts.get("drive_supply")
        return board

    return make


def share_asleep(board, seconds):
    before = board.naps.asleep_s
    board.run(seconds)
    return (board.naps.asleep_s - before) / seconds


def rests(pulses, pin):
    """When each move of a servo began, and where it ended."""
    moves, began, width = [], None, 0
    for at, _, now_us in (pulse for pulse in pulses if pulse[1] == pin):
        if now_us:
            began, width = began or at, now_us
        elif began:
            moves.append((began, round(width, 1)))
            began = None
    return moves


@pytest.mark.parametrize(("mode", "least"), [({}, 0.98), (MONTHLY, 0.995)])
def test_asleep_it_takes_the_same_poses_as_awake(rig, roof, mode, least):
    start = unix("2026-06-30T13:00Z")  # through a sunset and the month's end
    asleep, awake = roof(start, **mode), rig(start, servos__power_pin=POWER_PIN, **mode).run(9 * 3600)
    assert share_asleep(asleep, 9 * 3600) > least
    for pin in PAN_PIN, TILT_PIN:
        got, wanted = rests(asleep.pulses, pin), rests(awake.pulses, pin)
        assert [width for _, width in got] == [width for _, width in wanted]
        assert [at for at, _ in got] == pytest.approx([at for at, _ in wanted], abs=2)
    assert len(got) > 1
    assert (asleep.starts, asleep.naps.frozen, asleep.naps.hung) == (0, set(), False)
    assert asleep.records[-1]["asleep_s"] == pytest.approx(asleep.naps.asleep_s, abs=61)
    assert len(asleep.records) == pytest.approx(len(awake.records), abs=2)


@pytest.mark.soak
@pytest.mark.parametrize(("mode", "least", "most_on"), [({}, 0.8, 0.01), (MONTHLY, 0.95, 0.001)])
def test_a_year_asleep(roof, mode, least, most_on):
    start = unix("2027-01-01T00:00Z")
    board, controller = roof(start, **mode), Controller(settings_for(**mode))
    poses, wanted = {PAN_PIN: [], TILT_PIN: []}, {PAN_PIN: [], TILT_PIN: []}
    for _ in range(365):
        board.run_for(DAY_S)
        board.read()
        for pin, widths in poses.items():
            widths += [degrees_of(width) for _, width in rests(board.pulses, pin)]
        board.pulses.clear()
    now = start
    while now < board.now:
        _, *pose, now = controller.step(now)
        for angles, angle in zip(wanted.values(), pose, strict=True):
            angles += [angle] * (not angles or abs(angles[-1] - angle) > 1e-4)
    asleep, on = board.naps.asleep_s / 365 / DAY_S, board.supply.on_s / 365 / DAY_S
    print(f"asleep {asleep:.4%}, supply on {on:.5%}, moves {[len(angles) for angles in poses.values()]}")
    assert asleep > least
    assert on < most_on
    assert (board.starts, board.naps.frozen, board.naps.hung) == (0, set(), False)
    for pin, angles in poses.items():
        assert angles == pytest.approx(wanted[pin], abs=0.03)


@pytest.mark.parametrize("kind", MODELS)
def test_every_board_sleeps_with_its_outputs_off(roof, kind):
    board = roof(platform=kind, **{"pan__pin": 6, "tilt__pin": 7} if kind == "esp32_c3" else {})
    board.installed = set(firmware_modules(settings_for(**SLEEPY)))
    high = set()

    def look():
        high.update(pin for pin, share in board.outputs.items() if share and board.asleep)
        board.after(0.7, look)

    look()
    assert share_asleep(board.run(70), 600) > 0.95
    assert (high, board.naps.frozen, board.starts) == (set(), set(), 0)
    assert (board.records[-1]["state"], board.records[-1]["fault"]) == ("tracking", None)


def test_with_no_switch_the_servos_are_let_go_and_a_longer_hold_is_kept(roof):
    board = roof(servos__power_pin=None).run(70)
    assert share_asleep(board, 1800) > 0.98
    held = roof(servos__power_pin=None, servos__release_after_s=60).run(70)
    held.pulses.clear()
    awake_s = 1800 * (1 - share_asleep(held, 1800))
    assert awake_s == pytest.approx(61 * len(rests(held.pulses, TILT_PIN)), abs=62)
    assert awake_s > 120
    assert board.naps.frozen == held.naps.frozen == set()


@pytest.mark.parametrize("sleep", [False, True])
def test_pulses_flow_only_with_the_supply_which_is_on_only_to_move_or_to_hold_a_stow(roof, sleep):
    board = roof(board__sleep=sleep, wind__sensor="switch", wind__dwell_s=60)
    faults, switched_on = [], []

    def watch(pin):
        if pin == POWER_PIN and board.supply.on:
            switched_on.append(board.now)
        if board.pulse_us(PAN_PIN) or board.pulse_us(TILT_PIN):
            faults.extend([board.now] * (not board.supply.on or board.now - switched_on[-1] < 0.099))

    board.output_watchers.append(watch)
    board.run(1800)
    assert 0 < board.supply.on_s < 10 + 2 * len(switched_on) < 60
    board.set_level(WIND_PIN, 0)
    assert share_asleep(board.run(10), 300) == 0
    assert (board.supply.on, board.angles) == (True, pytest.approx((0, 0), abs=0.05))
    assert board.records[-1].get("awake") == ("stow" if sleep else None)
    board.set_level(WIND_PIN, 1)
    assert not board.run(80).supply.on
    board.set_level(WIND_PIN, 0)
    board.run(2).send(b"\x03")
    assert not board.run(0.1).supply.on
    assert not faults


@pytest.mark.parametrize("kind", ["pico", "pico_w", "pico2", "esp32_c3", "esp32_s3"])
def test_a_pc_keeps_it_awake_until_it_goes(roof, kind):
    board = roof(platform=kind, **{"pan__pin": 6, "tilt__pin": 7} if kind == "esp32_c3" else {})
    board.serial.plugged_in = True
    assert share_asleep(board, 600) == 0
    assert board.records[-1]["awake"] == "pc"
    board.serial.cable_pulled = True
    assert share_asleep(board.run(62), 300) > 0.95


@pytest.mark.parametrize("kind", ["pico", "pico_w"])
def test_plugging_in_wakes_a_pico_before_the_pc_looks_for_it(roof, kind):
    board = roof(platform=kind, **MONTHLY).run(101)
    assert board.asleep
    board.serial.plugged_in = True
    board.run(0.1)  # USB gives a device so long
    assert share_asleep(board, 300) == 0
    assert board.records[-1]["awake"] == "pc"


def test_a_charger_is_no_pc(roof):
    board = roof(**MONTHLY)
    board.on_charger = True
    assert share_asleep(board.run(62), 300) > 0.99


@pytest.mark.parametrize("pc", [False, True])
def test_a_pico_with_no_usb_registers_goes_by_the_cables_power(roof, monkeypatch, pc):
    monkeypatch.setattr("suntrack.virtual.machine._USB_FRAME_NUMBERS", {})
    monkeypatch.setattr("suntrack.virtual.machine._USB_STATUS", None)
    board = roof(**MONTHLY)
    board.serial.plugged_in = pc
    assert share_asleep(board.run(62), 300) == pytest.approx(0 if pc else 1, abs=0.01)


def test_a_key_held_down_gets_an_esp32s_console(roof):
    board = roof(platform="esp32", **MONTHLY).run(100.3)
    board.send(b"#1 status\r")
    assert not [record for record in board.run(3).records if record["type"] == "reply"]
    for _ in range(63):  # at 30 a second
        board.run(0.033).send(b"\r")
    assert share_asleep(board, 55) == 0
    assert board.status["awake"] == "console"
    assert share_asleep(board.run(61), 100) > 0.95


def test_the_led_shows_for_the_first_minute_and_is_then_dark(roof):
    board, lit = roof(), []
    board.output_watchers.append(lambda pin: pin == LED_PIN and board.outputs[pin] and lit.append(board.ms))
    board.run(900)
    assert len(lit) > 25
    assert lit[-1] < 61_000


def blow(board, sensor):
    if sensor == "switch":
        board.set_level(WIND_PIN, 0)
    elif sensor == "analog":
        board.volts[board.wind_pin] = lambda: 1.6
    else:
        for edge in range(200):  # 25 Hz is 17 m/s
            board.after(edge * 0.02, lambda edge=edge: board.set_level(WIND_PIN, edge % 2))


@pytest.mark.parametrize("sensor", ["switch", "anemometer", "analog"])
@pytest.mark.parametrize("kind", ["pico", "esp32"])
def test_wind_starts_a_stow_within_two_seconds(roof, kind, sensor):
    rng = random.Random(kind + sensor)
    for _ in range(5):
        pin = WIND_PIN if sensor != "analog" else 26 if kind == "pico" else 34
        board = roof(
            platform=kind, wind__sensor=sensor, wind__pin=pin, **MONTHLY | {"monthly__tilt": [40] * 12}
        )
        board.wind_pin, board.volts[pin] = pin, lambda: 0.4
        asleep = share_asleep(board.run(62), rng.uniform(60, 65))
        assert asleep == 0 if (kind, sensor) == ("esp32", "anemometer") else asleep > 0.95
        board.pulses.clear()
        blow(board, sensor)
        assert any(0 < degrees_of(width) < 39.9 for _, _, width in board.run(2).pulses)


def test_an_anemometer_reads_true_between_naps(roof):
    board = roof(wind__sensor="anemometer", **MONTHLY).run(100)
    for edge in range(500):
        board.after(edge * 0.05, lambda edge=edge: board.set_level(WIND_PIN, edge % 2))
    assert share_asleep(board, 24) > 0.95
    assert board.records[-1]["wind_m_s"] == pytest.approx(6.67, abs=0.1)


@pytest.mark.parametrize(
    ("changes", "words", "reason"),
    [
        ({"wind__sensor": "anemometer"}, "pulses", "anemometer"),
        ({"clock__chip": "board"}, "chip", "board_clock"),
    ],
)
def test_what_an_esp32_cannot_do_asleep_is_refused_or_keeps_it_awake(roof, changes, words, reason):
    with pytest.raises(SettingsError, match=f"board.sleep: .*{words}"):
        settings_for(board__type="esp32", board__sleep=True, **changes)
    board = roof(platform="esp32", **changes)
    assert share_asleep(board, 300) == 0
    assert board.status["awake"] == reason
    assert board.events.count(("awake", reason)) == 1


@pytest.mark.parametrize("error", [-0.03, 0.03])
def test_an_esp32s_rough_ticks_are_no_fault_of_the_clock_and_never_keep_the_time(roof, error):
    board = roof(platform="esp32", **MONTHLY)
    board.naps.rc_error = error
    assert {record.get("fault") for record in board.run(7200).records} == {None}
    board.chip.connected = False
    assert share_asleep(board.run(15), 3600) == 0
    status = board.status
    assert (status["fault"], status["time"]) == ("clock_missing", pytest.approx(board.now, abs=5))


@pytest.mark.parametrize("error", [-0.045, -0.012, 0.004, 0.02])
def test_an_esp32_learns_its_rough_ticks_and_sleeps_as_before(roof, error):
    board, exact = (roof(platform="esp32", **MONTHLY) for _ in range(2))
    board.naps.rc_error = error
    assert {record.get("fault") for record in board.run(10_000).records} == {None}
    assert share_asleep(board, 7200) == pytest.approx(share_asleep(exact.run(120), 7200), abs=0.005)
    assert board.chip.time == pytest.approx(board.now, abs=1.5)


@pytest.mark.parametrize("error", [-0.03, 0.002])
@pytest.mark.parametrize("rate", [0.9, 0.96, 0.98, 1.02, 1.05, 1.064, 1.3])
def test_a_sleeping_esp32_names_a_wrong_rate_before_it_comes_to_a_minute(roof, rate, error):
    board = roof(platform="esp32", **MONTHLY)
    board.naps.rc_error = error
    board.run(2000).chip.set_rate(rate)

    def faults_within(seconds):
        told = len(board.records)
        return [record["fault"] for record in board.run(seconds).records[told:] if "fault" in record]

    assert faults_within(60 / abs(rate - 1))[-1] == "clock_rate"
    assert set(faults_within(1800)) == {"clock_rate"}
    assert board.chip.time == pytest.approx(board.now, abs=60)
    board.chip.set_rate(1)
    assert faults_within(3000)[-1] is None
    assert share_asleep(board, 600) > 0.9


def test_a_pico_with_no_clock_chip_keeps_the_time_though_its_rtc_stops(roof):
    board = roof(clock__chip="board", first_tick=2**30 - 600_000).run(5)
    board.ask(f"time {round(board.now)}")
    assert share_asleep(board, 3600) > 0.95
    assert board.rtc_offset_s < -3400
    status = board.status
    assert (status["fault"], status["time"]) == (None, pytest.approx(board.now, abs=2))


def test_it_is_refused_with_wifi():
    with pytest.raises(SettingsError, match=r"board\.sleep: .*Wi-Fi"):
        settings_for(board__sleep=True, wifi__ssid="roof")


def test_a_slow_pass_does_not_let_the_watchdog_run_out_in_the_nap_after_it(roof):
    board = roof(**MONTHLY).run(100)
    read = board.chip.read
    board.chip.read = lambda *arguments: (board.sleep(3500), read(*arguments))[1]
    assert share_asleep(board, 300) > 0.1
    assert (board.naps.hung, board.starts) == (False, 0)


def test_the_model_has_the_traps(roof):
    """Or the tests above could not fail."""
    board = roof(**MONTHLY).run(10)
    naps = board.runtime.modules["suntrack_firmware.safety.naps"]
    naps.LISTEN_MS = 0
    board.ask("mode live")
    assert board.run(600).naps.frozen
    board.runtime.modules["suntrack_firmware.app.sleeper"].nap = lambda _: board.naps._lightsleep(9000)
    assert (board.run(60).naps.hung, board.starts) == (True, 0)
    board.reset()
    assert board.run(10).status["fault"] is None


def test_a_gps_is_heard_between_naps_and_mends_the_clock(roof):
    board = roof(gps__rx_pin=1, **MONTHLY).run(400)
    board.chip.lose_power()
    assert share_asleep(board, 1200) > 0.9
    assert (board.status["fault"], board.chip.time) == (None, pytest.approx(board.now, abs=3))
