"""An anemometer whose voltage rises evenly with the wind."""

from .analog_pin import AnalogPin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_APART_MS = 400
_LIVE_ZERO_V = 0.2  # a calm at least this high can be told from a broken wire
_RAIL_V = 3.2
_NOISE_V = 0.03  # what a converter reads with its pin grounded
_ALIVE_M_S = 0.01  # a plain zero after a gale would be taken for a broken wire


class AnalogAnemometer:
    """The median of its last three looks, so that no single one stows the panel or hides a gale."""

    LOOK_MS = 500

    def __init__(self, pin: int, settings: "dict[str, Any]") -> None:
        self._pin = AnalogPin(pin)
        self._calm_v: float = settings["wind.calm_v"]
        self._m_s_per_v: float = settings["wind.full_m_s"] / (settings["wind.full_v"] - self._calm_v)
        self._highest_v = max(_RAIL_V, settings["wind.full_v"] + 0.3)
        self._looks = [self._pin.volts()] * 3
        self._ms = 0

    def read(self, elapsed_ms: int) -> float | None:
        """None for a voltage that a working sensor cannot give."""
        self._ms += elapsed_ms
        if self._ms >= _APART_MS:
            self._ms, self._looks = 0, self._looks[1:] + [self._pin.volts()]
        volts, live_zero = sorted(self._looks)[1], self._calm_v >= _LIVE_ZERO_V
        if volts > self._highest_v or (live_zero and volts < self._calm_v / 2):
            return None
        speed_m_s = (volts - self._calm_v) * self._m_s_per_v
        if live_zero:
            return max(_ALIVE_M_S, speed_m_s)
        return speed_m_s if volts > _NOISE_V else 0.0
