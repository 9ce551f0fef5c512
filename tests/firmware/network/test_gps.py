import pytest

from suntrack.virtual.wired.gps import rmc
from tests.support.rig import JUNE_MORNING, unix

WEEKS_1024_S = 1024 * 7 * 86400


def with_gps(rig, *start, **changes):
    board = rig(*start, **{"gps__rx_pin": 9} | changes)
    return board, board.parts["gps"]


@pytest.mark.parametrize(("kind", "pin"), [("pico", 9), ("pico2", 1), ("esp32", 34), ("esp32_c3", 3)])
def test_it_sets_a_dead_chip_and_tracks_unaided(rig, kind, pin):
    board, _ = with_gps(rig, gps__rx_pin=pin, board__type=kind)
    board.chip.lose_power()
    status = board.run(20).status
    assert (status["state"], status["fault"], status["gps"]) == ("tracking", None, "ok")
    assert board.chip.time == pytest.approx(board.now, abs=1)
    assert ("clock_set", "gps") in board.events


def test_the_uart_takes_no_pin_that_is_in_use(rig):
    board, gps = with_gps(rig, pan__pin=8)
    assert board.run(10).status["gps"] == "ok"
    assert gps.tx_pins == {20}  # UART 1 can also send on 8, and on 4, which is the clock's


@pytest.mark.parametrize("error_s", [3, -30, 3600, -86400 * 400])
def test_it_corrects_a_chip_that_is_wrong_at_the_start_or_later(rig, error_s):
    board, _ = with_gps(rig)
    for _ in range(2):
        board.chip.set_time(board.now + error_s)
        assert board.run(330).chip.time == pytest.approx(board.now, abs=2)
        assert board.status["time"] == pytest.approx(board.now, abs=2)


@pytest.mark.parametrize("chip", ["board", "ds3231"])
def test_it_stands_in_for_a_chip_until_it_too_is_lost(rig, chip):
    board, gps = with_gps(rig, clock__chip=chip, clock__holdover_h=0)
    board.chip.connected = False
    board.run(20).records.clear()
    assert {record["state"] for record in board.run(900).records if "state" in record} == {"tracking"}
    assert board.status["time"] == pytest.approx(board.now, abs=2)
    gps.connected = False
    assert board.run(400).status["state"] == ("tracking" if chip == "board" else "no_clock")


LIES = {
    "no fix": (lambda t: rmc(t + 5000, 33.31, 44.36, has_fix=False), "searching"),
    "bad checksum": (lambda t: rmc(t + 5000, 33.31, 44.36).replace(b",0.1,", b",0.2,"), "silent"),
    "rolled over": (lambda t: rmc(t - WEEKS_1024_S, 33.31, 44.36), "wrong_date"),
    "1999": (lambda t: rmc(t - JUNE_MORNING + unix("1999-08-22T00:00Z"), 33.31, 44.36), "wrong_date"),
    "stuck": (lambda t: rmc(JUNE_MORNING + 5000, 33.31, 44.36), "searching"),
    "erratic": (lambda t: rmc(t + t % 3 * 5000, 33.31, 44.36), "searching"),
}


@pytest.mark.parametrize("lie", LIES)
@pytest.mark.parametrize("dead", [False, True])
def test_what_never_moves_the_clock(rig, lie, dead):
    board, gps = with_gps(rig)
    gps.says, condition = LIES[lie]
    if dead:
        board.chip.lose_power()
    status = board.run(100).status
    assert status["time"] == (None if dead else pytest.approx(board.now, abs=2))
    assert status["gps"] == condition


def test_a_roll_over_into_a_plausible_year_does_not_move_a_running_clock(rig):
    board, gps = with_gps(rig, unix("2047-06-21T07:00Z"))
    gps.error_s = -WEEKS_1024_S
    assert board.run(30).status["time"] == pytest.approx(board.now, abs=2)


def test_sentences_that_waited_in_the_buffer_are_not_taken_for_the_present(rig):
    board, gps = with_gps(rig)
    board.run(60)
    gps.connected = False
    assert board.run(600).status["gps"] == "silent"
    assert board.chip.time == pytest.approx(board.now, abs=0.01)


def test_a_wrong_baud_rate_and_a_roof_over_the_aerial_are_told_apart(rig):
    board, gps = with_gps(rig)
    gps.baud = 4800
    assert board.run(15).status["gps"] == "silent"
    gps.baud, gps.has_fix = 9600, False
    assert board.run(2200).status["gps"] == "no_fix"
    assert board.faults_named == set()


@pytest.mark.parametrize(
    ("site", "place", "far"),
    [
        ((33.31, 44.36), (33.31, -44.36), True),
        ((33.31, 44.36), (33.6, 44.6), False),
        ((-17, 179.9), (-17, -179.9), False),
    ],
)
def test_a_position_far_from_the_site_is_a_warning_and_no_more(rig, site, place, far):
    board, gps = with_gps(rig, latitude=site[0], longitude=site[1])
    gps.latitude, gps.longitude = place
    status = board.run(700).status
    assert (status["gps"], status["fault"]) == ("far_from_site" if far else "ok", None)
    assert board.events[1:] == [("warning", "gps: far_from_site (it is at 33.31, -44.36)")] * far
