"""What optional parts draw. Only the simulator reads these."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

KEYS: "dict[str, tuple[Any, ...]]" = {
    "power.sleep_w": (0.0075, float, 0, 1000),  # the 1.5 mA that a Pico is reported to take, at 5 V
    "power.motor_w": (24.0, float, 0, 10000),
    "power.idle_w": (0.0, float, 0, 1000),
}
LIVE = ("sleep_w", "motor_w", "idle_w")
MEASURED: tuple[str, ...] = ()


def check(values: "dict[str, Any]") -> None:
    pass


def pins(values: "dict[str, Any]") -> list[tuple[str, str]]:
    return []


def modules(values: "dict[str, Any]") -> list[str]:
    return []
