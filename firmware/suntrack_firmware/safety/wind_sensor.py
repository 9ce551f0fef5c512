"""Whether to believe an anemometer, and its gusts."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

ANY_GALE_M_S = 999.0
_LEAST_DROP_M_S = 4.0  # cups turning slower than this might really stop between two pulses
_COAST_MS = 3000  # the time constant of the quickest that the wind is taken to drop
_SILENCE_MS = 6000
_LIFE_MS = 8000  # longer than a stray pulse or two can seem to last
_GUST_MS, _GUST_KEPT_MS = 3000, 60000


class SensorWatch:
    """Cups coast to a stop, so a strong wind that ends at once is a broken wire."""

    def __init__(self, settings: "dict[str, Any]", dead: bool) -> None:
        self.fault = "wind_sensor" if dead else None
        self.gust_m_s = 0.0  # the highest 3 s mean of the last one to two minutes
        self._drop_m_s = max(settings["wind.resume_m_s"], _LEAST_DROP_M_S)
        self._last_m_s = self._this_minute_m_s = 0.0
        self._silent_ms = self._alive_ms = self._minute_ms = 0
        self._recent: list[tuple[float, int]] = []

    def update(self, speed_m_s: float | None, elapsed_ms: int) -> float:
        """The speed to act on. None is a sensor that knows that it is dead."""
        self._note_gust(speed_m_s or 0.0, elapsed_ms)
        self._alive_ms = min(self._alive_ms + elapsed_ms, _LIFE_MS) if speed_m_s else 0
        # A frayed wire touches again for a moment, which reads as a light wind. Cups cannot slow so fast.
        sudden = self._last_m_s > max(self._drop_m_s, 2 * (speed_m_s or 0))
        if speed_m_s and not sudden:
            coasting_m_s = self._last_m_s * (1 - elapsed_ms / _COAST_MS)
            self._last_m_s, self._silent_ms = max(speed_m_s, coasting_m_s), 0
        elif sudden or speed_m_s is None:
            if not self._silent_ms:
                self._alive_ms = 0
            self._silent_ms += elapsed_ms
            if self._alive_ms >= _LIFE_MS:
                self._last_m_s, self._silent_ms = speed_m_s or 0.0, 0
            elif self._silent_ms >= _SILENCE_MS and not speed_m_s:
                self.fault = "wind_sensor"
        else:
            self._silent_ms = 0
        if self.fault:
            if self._alive_ms < _LIFE_MS:
                return ANY_GALE_M_S
            self.fault = None
        return self._last_m_s if self._silent_ms else speed_m_s or 0.0

    def clear(self) -> None:
        """A person has looked at it."""
        self.fault, self._last_m_s, self._silent_ms = None, 0.0, 0

    def _note_gust(self, speed_m_s: float, elapsed_ms: int) -> None:
        recent = self._recent
        if recent and (recent[-1][0] == speed_m_s or recent[-1][1] < 250):  # a busy loop adds no entries
            speed, ms = recent.pop()
            mean = (
                speed
                if speed == speed_m_s
                else (speed * ms + speed_m_s * elapsed_ms) / (ms + elapsed_ms or 1)
            )
            recent.append((mean, min(ms + elapsed_ms, _GUST_MS)))
        else:
            recent.append((speed_m_s, elapsed_ms))
            del recent[: -_GUST_MS // 250 - 1]
        self._minute_ms += elapsed_ms
        if self._minute_ms >= _GUST_KEPT_MS:
            self.gust_m_s, self._this_minute_m_s, self._minute_ms = self._this_minute_m_s, 0.0, 0
        run, left_ms = 0.0, _GUST_MS
        for speed, ms in reversed(recent):
            run += speed * min(ms, left_ms)
            left_ms -= ms
            if left_ms <= 0:
                break
        self._this_minute_m_s = max(self._this_minute_m_s, run / _GUST_MS)
        self.gust_m_s = max(self.gust_m_s, self._this_minute_m_s)
