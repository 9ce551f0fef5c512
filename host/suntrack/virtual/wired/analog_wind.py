"""An analogue anemometer, with a resistor that pulls a broken wire to ground."""

import random
from collections.abc import Callable
from typing import Any

from suntrack.virtual.hardware import Hardware


class AnalogWind:
    def __init__(self, board: Hardware, settings: dict[str, Any]) -> None:
        self._settings, self._random = settings, random.Random(0)
        self.speed_m_s: Callable[[], float] = lambda: 0.0
        self.broken: Callable[[], bool] = lambda: False
        self.stray_share = 0.02  # of samples that read low
        board.volts[settings["wind.pin"]] = self._volts

    def _volts(self) -> float:
        if self.broken() or self._random.random() < self.stray_share:
            return 0.0
        calm_v, full_v, full_m_s = (self._settings[f"wind.{key}"] for key in ("calm_v", "full_v", "full_m_s"))
        return float(calm_v + (full_v - calm_v) * min(1, self.speed_m_s() / full_m_s))


def attach(board: Hardware, settings: dict[str, Any]) -> AnalogWind | None:
    return AnalogWind(board, settings) if settings["wind.sensor"] == "analog" else None
