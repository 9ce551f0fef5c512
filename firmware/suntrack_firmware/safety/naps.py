"""How long a board may sleep. No I/O: the simulator counts the time awake by the same figures."""

from ..settings.axes import axis_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LONGEST_MS = 5000  # the watchdog has 8 s, and an RP2040 hangs if they run out while it sleeps
SHORTEST_MS, SHORTEST_WHILE_LISTENING_MS = 10, 251
ATTENDED_MS = 60000  # awake after a start, a typed byte, or the last sign of a PC
# Before the first nap, it listens so long. That lets a servo's last pulse end, which would freeze high.
LISTEN_MS = 50
ESP32_DEAF_MS = 2000  # it hears nothing asleep, so it listens again after each so long
ESP32_DRIFT_ONE_IN = 20  # asleep, its ticks come from an RC oscillator


def shortest_ms(settings: "dict[str, Any]") -> int:
    """A shorter wait is spent awake. A GPS and a motor's sensor ask for short ones while they listen."""
    motor = any(settings.get(name + ".drive") == "motor" for name in axis_names(settings))
    return SHORTEST_WHILE_LISTENING_MS if motor or settings.get("gps.rx_pin") is not None else SHORTEST_MS
