"""When wind means stow, and when it is over. No I/O: the simulator feeds it weather files' wind."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class WindGuard:
    def __init__(self, settings: "dict[str, Any]") -> None:
        self._stow_m_s, self._resume_m_s = settings["wind.stow_m_s"], settings["wind.resume_m_s"]
        self._dwell_ms = settings["wind.dwell_s"] * 1000
        self._calm_ms = 0
        self.windy = False

    def update(self, speed_m_s: float, elapsed_ms: int) -> bool:
        """Stow at the upper speed. Resume after a whole dwell at or below the lower one."""
        if speed_m_s >= self._stow_m_s:
            self.windy, self._calm_ms = True, 0
        elif self.windy:
            self._calm_ms = self._calm_ms + elapsed_ms if speed_m_s <= self._resume_m_s else 0
            self.windy = self._calm_ms <= self._dwell_ms
        return self.windy
