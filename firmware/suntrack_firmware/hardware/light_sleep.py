"""Sleep that keeps the memory and the outputs, and the signs of a PC that should prevent it."""

import sys

import machine

from .pins import machine_name
from .ticks import ticks_diff, ticks_ms

IS_ESP32 = sys.platform == "esp32"

# Where each chip keeps the number of the last USB frame. A host sends one each millisecond.
_FRAME_NUMBERS = (("RP2", 0x50110048), ("ESP32C3", 0x60043024), ("ESP32S", 0x60080808))
_SIE_STATUS = 0x50110050  # an RP2's
_POWERED, _CONNECTED = 1, 1 << 16


def nap(most_ms: int) -> int:
    """Returns how long it lasted. On an RP2 any interrupt ends it."""
    began = ticks_ms()
    machine.lightsleep(most_ms)
    return ticks_diff(ticks_ms(), began)


class PcSense:
    """A PC behind a UART bridge gives no sign."""

    def __init__(self) -> None:
        maker, _, chip = machine_name().replace("-", "").rpartition(" with ")
        self._address = self._frame = 0
        for name, address in _FRAME_NUMBERS:
            if chip.startswith(name):
                self._address, self._frame = address, _word(address)
        self._vbus = _open_vbus(maker) if maker.startswith("Raspberry Pi Pico") else None
        self._powered = bool(self._vbus and self._vbus.value())

    def is_there(self) -> bool:
        """Whether a frame has come since the last call, or the cable has power that may be a PC's.

        A PC can only connect to a board that is awake, so a cable that is new counts as one.
        """
        if self._address:
            before, self._frame = self._frame, _word(self._address)
            if self._frame != before:
                return True
        was_powered, self._powered = self._powered, bool(self._vbus and self._vbus.value())
        return self._powered and not (was_powered and _is_charger())


def _open_vbus(board: str) -> machine.Pin | None:
    try:
        if board.endswith("W"):
            return machine.Pin("WL_GPIO2", machine.Pin.IN)
        pin = machine.Pin(24, machine.Pin.IN, machine.Pin.PULL_DOWN)
        pin.irq(lambda _: None, machine.Pin.IRQ_RISING)  # only a pin with a handler ends a nap
        return pin
    except ValueError:
        return None


def _is_charger() -> bool:
    return _word(_SIE_STATUS) & (_POWERED | _CONNECTED) == _POWERED


def _word(address: int) -> int:
    try:
        return int(machine.mem32[address])
    except Exception:  # a port with no such register has no such sign
        return 0
