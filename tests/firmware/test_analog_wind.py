import pytest


@pytest.fixture(params=[{"wind.pin": 26}, {"wind.pin": 34, "board.type": "esp32"}], ids=["pico", "esp32"])
def board(rig, request):
    """It has the common sensor: 0.4 to 2 V for 0 to 32.4 m/s."""
    made = rig(wind__sensor="analog", wind__dwell_s=30, **request.param)
    made.give = lambda volts: made.volts.update({request.param["wind.pin"]: lambda: volts})
    return made.run(10)


def test_volts_are_read_by_the_scale(board):
    board.give(0.8)
    status = board.run(5).status
    assert (status["wind_m_s"], status["gust_m_s"], status["state"]) == (8.1, 8.1, "tracking")


def test_a_gust_of_three_seconds_stows_and_a_spike_does_not(board):
    for seconds, state in ((0.3, "tracking"), (3, "wind")):
        board.give(1.1)
        board.run(seconds).give(0.4)
        assert board.run(2).status["state"] == state
    assert board.status["gust_m_s"] == pytest.approx(14.2, abs=0.3)
    assert (board.run(40).status["state"], board.status["fault"]) == ("tracking", None)


def test_a_broken_wire_is_a_fault_that_stows_until_it_is_mended(board):
    board.give(0)
    assert (board.run(10).status["state"], board.status["fault"]) == ("wind", "wind_sensor")
    board.give(0.4)
    assert (board.run(45).status["state"], board.status["fault"]) == ("tracking", None)


def test_stray_low_samples_do_not_end_a_stow(board):
    wind = board.parts["analog_wind"]
    wind.speed_m_s, wind.stray_share = lambda: 14, 0.15
    board.run(3)
    assert {board.run(20).status["state"] for _ in range(10)} == {"wind"}
    assert board.status["fault"] is None
