"""A real MicroPython image, with the actuator on the emulated chip's pins."""

from math import floor

import pytest

from suntrack.virtual.actuator import Actuator
from tests.support.motors import FORWARD_PIN, REVERSE_PIN, one_axis
from tests.support.rig import settings_for, unix
from tools import on_pico

REED_PIN, WIND_PIN, PULSES, STEP_S = 12, 16, 600, 0.0002
GIVEN = {"site.latitude": 33.31, "site.longitude": 44.36, "wind.sensor": "switch"}
GIVEN |= one_axis("pulses", linkage={}, travel=30, stroke_s=3, pulses_per_stroke=PULSES, stow=5)


class Wired(Actuator):
    """Its reed pulses at 200 Hz, and bounces."""

    def __init__(self, pico):
        super().__init__(settings_for(**GIVEN), "tilt", lambda: pico.seconds)
        self._mcu, self.edges, self.homed = pico.mcu, 0, False
        self.position, self._bounces = 0.15, 0
        self._level, self._shown = self._reed_level(), None
        self._alarm = pico.mcu.clock.create_alarm(self._step)
        self._step()

    def _reed_level(self):
        return floor(2 * PULSES * self.position + 0.3) % 2

    def _share(self, pin):
        if self._mcu.gpio[pin].function_select != 4:
            return 0
        channel = self._mcu.pwm.channels[pin // 2 % 8]
        return min(1, (channel.cc >> 16 * (pin % 2) & 0xFFFF) / (channel.top + 1))

    def _step(self):
        self.drive(self._share(FORWARD_PIN) - self._share(REVERSE_PIN))
        self.homed |= self.position == 0
        self._bounces = max(0, self._bounces - 1)
        if self._reed_level() != self._level:
            self._level, self.edges, self._bounces = 1 - self._level, self.edges + 1, 2
        if (shown := bool(self._level ^ (self._bounces == 1))) != self._shown:
            self._shown = shown  # rp2040py takes every call for an edge
            self._mcu.gpio[REED_PIN].set_input_value(shown)
        self._alarm.schedule(1e9 * (STEP_S if self.power or self.speed else 0.005))


@pytest.mark.soak
def test_it_homes_tracks_and_stows_and_loses_no_count_while_the_console_is_busy(pico_image):
    board = on_pico.Board(pico_image, unix("2026-06-21T08:20Z"), on_pico.firmware(GIVEN))
    plant, wind = Wired(board.pico), board.pico.mcu.gpio[WIND_PIN]
    wind.set_input_value(True)

    def chatter_until_it_rests():
        """Returns its status, and how many commands found the motor running."""
        asked = 0
        for turn in range(500):
            asked += bool(plant.power)
            assert board.ask("save" if turn % 8 == 7 else "get tilt")["ok"]
            status = board.ask("status")
            if not status["moving"]:
                return status, asked
        raise TimeoutError(status)

    board.wait_for(b'"state":"tracking"')
    status, asked = chatter_until_it_rests()
    assert plant.homed and asked > 5 and not status["fault"]
    assert plant.angle == pytest.approx(status["tilt_commanded"], abs=0.5)
    assert plant.angle == pytest.approx(-10, abs=1.5)  # 44 minutes before noon
    wind.set_input_value(False)
    board.wait_for(b'"state":"wind"')
    status, _ = chatter_until_it_rests()
    assert plant.angle == pytest.approx(5, abs=0.5)
    print(f"{plant.edges} edges; at {plant.angle:.3f}, and it says {status['tilt']}")
    assert 2 * board.ask("motor tilt")["raw"] == plant.edges
    assert status["tilt"] == pytest.approx(plant.angle, abs=30 / PULSES)
