"""The network fails, with each blocking call at its worst, and the tracker does not notice."""

import itertools

import pytest

from tests.support.rig import WIND_PIN, unix


def set_to(thing, name, bad):
    def spoil(board, broker):
        owner = {"network": board.network, "lan": board.network.lan, "broker": broker}[thing]
        good = getattr(owner, name)
        setattr(owner, name, bad)
        return lambda: setattr(owner, name, good)

    return spoil


OUTAGES = {
    "wifi: wrong_password": set_to("network", "password", "another"),
    "wifi: no_access_point": set_to("network", "in_range", False),
    "mqtt: no_dns": set_to("lan", "dns_is_dead", True),
    "mqtt: unknown_host": set_to("lan", "resolve", lambda name: None),
    "mqtt: unreachable": set_to("broker", "mood", "absent"),
    "mqtt: no_answer": set_to("broker", "mood", "deaf"),
    "mqtt: wrong_password": set_to("broker", "verdict", 4),
    "mqtt: refused": set_to("broker", "verdict", 3),
}


@pytest.mark.parametrize("outage", OUTAGES)
@pytest.mark.parametrize("kind", ["pico_w", "esp32"])
def test_an_outage_is_named_delays_no_stow_and_is_recovered_from(online, outage, kind):
    board, broker = online(
        board__type=kind,
        mqtt__host="broker.example",
        wind__sensor="switch",
        wind__pin=WIND_PIN,
        wind__dwell_s=5,
    )
    mend = OUTAGES[outage](board, broker)
    board.run(10)
    for gap_s in (0, 1, 7, 13, 29):
        board.run(20 + gap_s).set_level(WIND_PIN, 0)
        board.pulses.clear()
        assert board.run(1).pulses, "the stow has not begun"
        board.run(10).set_level(WIND_PIN, 1)
    job, cause = outage.split(": ")
    assert board.run(20).status[job] == cause
    mend()
    assert board.run(160).status["mqtt"] == "ok"
    assert broker.held("availability") == b"online"
    assert [event for event in board.events if event[0] != "wind"] == [
        ("boot", "power"),
        ("warning", outage),
        ("recovered", job),
    ]
    assert b"hunter2" not in repr((board.records, board.text, broker.retained)).encode()


def test_the_boards_own_resolver_is_tried_only_when_a_gale_would_find_nothing_to_do(online):
    board, _ = online(start=unix("2026-06-21T15:40Z"), mqtt__host="broker.example", wind__sensor="switch")
    lan, waits = board.network.lan, []
    lan.dns_is_dead, sleep = True, board.sleep

    def watched(duration_ms):
        if duration_ms > 2000:
            waits.append((board.now, board.angles))
        sleep(duration_ms)

    board.sleep = watched
    board.run(7200)  # through sunset
    assert [angles for _, angles in waits] == [pytest.approx((0, 0), abs=0.1)] * 2
    assert waits[1][0] - waits[0][0] >= 3600
    assert board.starts == 0
    assert board.watchdog_due_ms <= board.ms + 8000


def test_dead_dns_never_takes_its_eye_off_a_gale(online):
    board, _ = online(mqtt__host="broker.example", wind__sensor="switch")
    board.network.lan.dns_is_dead = True
    board.set_level(WIND_PIN, 0)
    board.run(10)
    assert {board.run(5).status["state"] for _ in range(20)} == {"wind"}  # each answered at once


def test_a_second_name_server_is_found_through_the_boards_own_resolver(online):
    board, _ = online(mqtt__host="broker.example")
    board.network.lan.answers = lambda address, data: []
    assert board.run(30).status["mqtt"] == "ok"


def test_a_handshake_waits_for_the_drives_and_may_outlast_the_watchdog(online):
    board, broker = online(mqtt__tls=True, pan__speed=3)
    broker.crypto_step_ms, waits = 9000, []
    broker.on_wait = lambda: waits.append(board.now)
    assert board.run(120).status["mqtt"] == "ok"
    first_move = [time for time, _ in board.track(14) if time < waits[-1] + 10]
    assert first_move[-1] - first_move[0] > 20
    assert (first_move[-1] <= waits[0], board.starts) == (True, 0)
    assert board.now + board.rtc_offset_s == pytest.approx(board.now, abs=3)


def test_tls_waits_for_a_trusted_time(online):
    board, _ = online(mqtt__tls=True)
    board.chip.lose_power()
    assert board.run(20).status["mqtt"] == "no_time"


def test_a_broker_that_goes_deaf_never_fills_the_send_buffer(online):
    board, broker = online()
    waits, broker.on_wait = [], lambda: waits.append(board.now)
    board.run(20)
    broker.mood = "deaf"
    for angle in range(60):
        board.ask(f"move {angle} 10")
        board.run(0.5)
    assert (waits, board.status["mqtt"], broker.held("availability")) == ([], "no_answer", b"offline")


def test_it_backs_off_and_never_gives_up(online):
    board, broker = online(tracking__mode="monthly")
    broker.mood = "down"
    board.run(3600)
    gaps = [later - earlier for earlier, later in itertools.pairwise(broker.dialled)]
    assert gaps[:8] == pytest.approx([2, 4, 8, 16, 32, 64, 120, 120], abs=1)
    assert board.now - broker.dialled[-1] < 121
    assert not board.network.lan.open


def test_an_unforeseen_error_is_told_by_its_kind_alone_and_tracking_goes_on(online):
    board, _ = online()

    def connect(ssid, key):
        raise RuntimeError(key)

    board.network.radio.connect = connect
    assert board.run(30).status["state"] == "tracking"
    assert board.events[1:] == [("warning", "wifi: error (RuntimeError)")]
