"""The switch on the drives' supply, and an account of the time that it is on."""

from typing import Any

from suntrack.virtual.hardware import Hardware


def attach(board: Hardware, settings: dict[str, Any]) -> "DriveSupply | None":
    pin = settings["servos.power_pin"]
    return None if pin is None else DriveSupply(board, pin)


class DriveSupply:
    """A resistor holds it off while its pin floats."""

    def __init__(self, board: Hardware, pin: int) -> None:
        self.on = False
        self._board, self._pin = board, pin
        self._on_ms = self._since_ms = 0
        board.output_watchers.append(self._follow)

    @property
    def on_s(self) -> float:
        return (self._on_ms + self.on * (self._board.ms - self._since_ms)) / 1000

    def _follow(self, pin: int) -> None:
        if pin == self._pin:
            self._on_ms += self.on * (self._board.ms - self._since_ms)
            self.on, self._since_ms = bool(self._board.outputs.get(pin)), self._board.ms
