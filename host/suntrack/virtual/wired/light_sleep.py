"""`machine.lightsleep`, with the traps of each port, and an account of the time asleep."""

import math
from typing import Any

from suntrack.virtual.hardware import Hardware

_RP2_LONGEST_MS = (1 << 32) // 1000
_RADIO_TICK_MS = 64
_PULSE_TAIL_MS = 20  # a new duty takes effect when the period ends


def attach(board: Hardware, settings: dict[str, Any]) -> "LightSleep":
    """Every board has it, since `set` can turn it on."""
    return LightSleep(board)


class LightSleep:
    def __init__(self, board: Hardware) -> None:
        self.frozen: set[int] = set()  # pins whose PWM a sleep has stopped, perhaps high
        self.hung = False  # whether an RP2040's watchdog has ever run out in its sleep
        self.rc_error = 0.0  # the share by which an ESP32's ticks run fast in its sleep
        self._board, self._rp2 = board, board.platform == "rp2"
        self._rp2040 = board.model.machine.endswith("RP2040")
        self._has_radio = self._rp2 and board.model.led not in board.model.pins
        self._slept_ms = self._began_ms = 0
        self._ahead_ms = 0.0
        self._pulsing_until: dict[int, float] = {}
        board.more_machine["lightsleep"] = self._lightsleep
        board.output_watchers.append(self._note_pulses)

    @property
    def asleep_s(self) -> float:
        return (self._slept_ms + self._board.asleep * (self._board.ms - self._began_ms)) / 1000

    def _note_pulses(self, pin: int) -> None:
        if self._board.pulse_us(pin) and self._board.outputs.get(pin) != 1:
            self._pulsing_until[pin] = math.inf
        elif self._pulsing_until.get(pin) == math.inf:
            self._pulsing_until[pin] = self._board.ms + _PULSE_TAIL_MS

    def _lightsleep(self, duration_ms: int) -> None:
        board = self._board
        board.check_power()
        if not isinstance(duration_ms, int):
            raise TypeError("can't convert float to int")
        if self._rp2 and duration_ms >= _RP2_LONGEST_MS:
            raise ValueError("sleep too long")
        if self._pulsing_until:
            self._pulsing_until = {pin: ms for pin, ms in self._pulsing_until.items() if ms > board.ms}
            self.frozen.update(self._pulsing_until)
        if self._has_radio and board.version >= (1, 24, 0):
            duration_ms = min(duration_ms, _RADIO_TICK_MS - board.ms % _RADIO_TICK_MS)
        board.asleep, self._began_ms = True, board.ms
        try:
            self._sleep_until(board.ms + duration_ms)
        finally:
            self._wake(board.ms - self._began_ms)

    def _sleep_until(self, end_ms: int) -> None:
        """On an RP2 an interrupt ends it. An ESP32 sleeps on, and loses what is typed."""
        board, interrupts = self._board, self._board.interrupts
        typed, kept, vbus = board.serial.to_board, len(board.serial.to_board), board.vbus
        limit_ms = board.watchdog_due_ms if self._rp2040 else math.inf
        while not board.step_towards(min(end_ms, limit_ms)):
            board.check_power()
            plugged = board.vbus != vbus and (board.vbus_pin, board.vbus) in board.edge_handlers
            if not self._rp2:
                del typed[kept:]
            elif typed or plugged or board.interrupts > interrupts:
                return
        while board.ms >= limit_ms:  # until the power is cut
            self.hung = True
            board.step_towards(math.inf)
            board.check_power()

    def _wake(self, slept_ms: int) -> None:
        board = self._board
        board.asleep = False
        self._slept_ms += slept_ms
        if not self._rp2:
            self._ahead_ms += slept_ms * self.rc_error
            board.ticks_ahead_ms = round(self._ahead_ms)
            board.rtc_offset_s += slept_ms * self.rc_error / 1000
        elif not self._rp2040:
            board.watchdog_due_ms += slept_ms
        elif board.version >= (1, 24, 0):
            board.rtc_offset_s -= slept_ms / 1000
