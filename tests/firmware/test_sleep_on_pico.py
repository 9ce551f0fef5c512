"""A real MicroPython's `lightsleep`, on the emulated Pico."""

from pathlib import Path

import pytest

from tests.support.rig import PAN_PIN, TILT_PIN, unix
from tools import on_pico

POWER_PIN = 10
CLK_SYS_CTRL, FROM_PLL = 0x4000803C, 1  # `lightsleep` runs the chip from its crystal
SETTINGS = {
    "site.latitude": 33.31,
    "site.longitude": 44.36,
    "monthly.tilt": [30] * 12,
    "tracking.tolerance": 0.2,  # a move each minute and a half
    "board.sleep": True,
    "servos.power_pin": POWER_PIN,
}


@pytest.mark.soak
def test_it_wakes_moves_and_sleeps_again(pico_image):
    """The emulator's USB host sends no frames and no power, so the board takes it for no PC."""
    board = on_pico.Board(Path(pico_image), unix("2026-06-21T09:00Z"), on_pico.firmware(SETTINGS))
    pico, mcu = board.pico, board.pico.mcu

    def state():
        asleep, supplied = not mcu.read_uint32(CLK_SYS_CTRL) & FROM_PLL, mcu.gpio[POWER_PIN].output_value
        pulses = pico.pulse_us(PAN_PIN) or pico.pulse_us(TILT_PIN)
        assert not (asleep and supplied)
        assert supplied or not pulses
        return "asleep" if asleep else "moving" if pulses else "awake"

    def until(wanted, most_s):
        deadline = pico.seconds + most_s
        while state() != wanted:
            assert pico.seconds < deadline, f"never {wanted}"
            pico.run_briefly()
        print(f"{wanted} at {pico.seconds:.2f} s")

    board.wait_for(b'"event":"boot"')
    until("asleep", 70)
    until("moving", 120)
    until("asleep", 3)
    for _ in range(7):
        cycles = mcu.core.cycles
        board.idle(5)
        print(f"{(mcu.core.cycles - cycles) / 125e3:.1f} ms of work in the 5 s to {pico.seconds:.0f} s")
    status = board.ask("status")
    print(status)
    assert (status["boot"], status["fault"], status["awake"]) == (1, None, "console")
    assert status["asleep_s"] > 0.9 * (pico.seconds - 62)
    assert status["time"] == pytest.approx(pico.chip.time, abs=2)
