import itertools
import time
from contextlib import closing

import pytest

from suntrack.virtual.pc_network import join_pc
from suntrack.virtual.sockets import ntp_reply
from tests.support.rig import JUNE_MORNING, unix
from tests.support.servers import Chrony


def with_server(rig, start=JUNE_MORNING, spoil=lambda reply: reply, error_s=0, **changes):
    board = rig(start, wifi__ssid="home", ntp__host="time.example", **changes)
    board.asked, board.lan = [], board.parts["network"].lan

    def ask(address, request):
        assert (address[1], len(request), request[0]) == (123, 48, 0b00_100_011)
        board.asked.append(board.now)
        return [(spoil(ntp_reply(request, board.now + error_s)), address)]

    board.lan.ask = ask
    return board


def put(at, new):
    return lambda reply: reply[:at] + new + reply[at + len(new) :]


def test_chrony_sets_a_virtual_boards_chip_through_the_pcs_sockets(rig, tmp_path):
    with closing(Chrony(tmp_path).start()) as chrony:
        board = rig(wifi__ssid="home", ntp__host="127.0.0.1", ntp__port=chrony.port)
        join_pc(board.parts["network"].lan, real_time=True)
        board.chip.lose_power()
        before = time.time()
        while board.run(0.2).chip.time < unix("2001-01-01T00:00Z"):
            assert board.ms < 60_000
        assert before - 1 <= board.chip.time <= time.time() + 1


@pytest.mark.parametrize(
    "start", ["2026-06-21T07:00Z", "2036-02-07T06:27:00Z", "2036-02-07T06:28:17Z", "2099-06-21T07:00Z"]
)
def test_it_sets_a_dead_chip_in_either_era(rig, start):
    board = with_server(rig, unix(start))
    board.chip.lose_power()
    status = board.run(20).status
    assert (status["state"], status["fault"], status["ntp"]) == ("tracking", None, "ok")
    assert board.chip.time == pytest.approx(board.now, abs=1.1)


def test_the_second_era_begins_when_rfc_4330_says(rig):
    board = with_server(rig, spoil=put(40, bytes([0, 0, 0, 100, 0, 0, 0, 0])))
    board.chip.lose_power()
    assert [r["time"] for r in board.run(20).records if r.get("event") == "clock_set"] == [
        unix("2036-02-07T06:28:16Z") + 100
    ]


BAD = {
    "zero": (put(40, bytes(8)), "unsynchronised"),
    "all zero": (lambda reply: bytes(48), "no_answer"),
    "another's": (put(24, b"12345678"), "no_answer"),
    "broadcast": (put(0, b"\x25"), "no_answer"),
    "short": (lambda reply: reply[:47], "no_answer"),
    "alarm": (put(0, b"\xe4"), "unsynchronised"),
    "stratum 0": (put(1, b"\0"), "unsynchronised"),
    "stratum 16": (put(1, b"\x10"), "unsynchronised"),
    "1970": (put(40, (2_208_988_900).to_bytes(4)), "wrong_date"),
    "kiss": (lambda reply: put(1, b"\0")(put(12, b"DENY")(reply)), "refused"),
}


@pytest.mark.parametrize("bad", BAD)
@pytest.mark.parametrize("dead", [False, True])
def test_what_never_moves_the_clock(rig, bad, dead):
    board = with_server(rig, spoil=BAD[bad][0], error_s=5000)
    if dead:
        board.chip.lose_power()
    status = board.run(100).status
    assert status["time"] == (None if dead else pytest.approx(board.now, abs=2))
    assert status["ntp"] == BAD[bad][1]
    assert 0 < len(board.asked) <= (1 if bad == "kiss" else 3)


def test_a_reply_from_elsewhere_is_passed_over_and_the_true_one_behind_it_taken(rig):
    board = with_server(rig)
    board.chip.lose_power()
    board.lan.ask = lambda address, request: [
        (ntp_reply(request, board.now + 5000), ("192.0.2.66", 123)),
        (ntp_reply(request, board.now + 5000), (address[0], 124)),
        (ntp_reply(request, board.now), address),
    ]
    assert board.run(20).status["time"] == pytest.approx(board.now, abs=2)


def test_a_big_step_needs_two_replies_that_agree(rig):
    errors = iter([put(40, b"\xf0"), put(40, b"\xf1")])
    board = with_server(rig, spoil=lambda reply: next(errors, bytes)(reply))
    board.chip.set_time(board.now - 3600)
    assert board.run(35).status["time"] == pytest.approx(board.now - 3600, abs=2)
    assert board.run(60).chip.time == pytest.approx(board.now, abs=2)


def test_it_asks_once_in_half_an_hour_even_if_wifi_comes_and_goes(rig):
    board = with_server(rig, tracking__mode="monthly")
    board.chip.set_rate(1.0003)
    for _ in range(12):
        board.run(590).parts["network"].in_range = False
        board.run(10).parts["network"].in_range = True
    assert len(board.asked) >= 3
    assert min(later - earlier for earlier, later in itertools.pairwise(board.asked)) >= 1800
    assert board.run(100).status["ntp"] == "ok"


def test_gps_outranks_ntp_until_it_has_been_silent_for_two_hours(rig):
    board = with_server(rig, error_s=600, gps__rx_pin=9, tracking__mode="monthly")
    board.run(60).parts["gps"].connected = False
    assert board.run(7000).status["time"] == pytest.approx(board.now, abs=2)
    assert board.run(3300).status["time"] == pytest.approx(board.now + 600, abs=2)
