"""Which pins a set of settings uses, and whether a board can give them."""

from .axes import axis_names
from .parts import parts_in
from .schema import SCHEMA, SettingsError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .boards import Board

# A pin's role is one of these, or: "input", "contact" (needs a pull-up), "analog" or "rx".
_OUTPUTS = ("servo", "motor_pwm", "power", "led", "sda", "scl")
_PWM = ("servo", "motor_pwm")
_MOVES_THINGS = ("motor_pwm", "power")


def pins_in_use(values: "dict[str, Any]") -> list[tuple[str, str]]:
    """The key and the role of each."""
    used = [(name + ".pin", "servo") for name in axis_names(values) if values.get(name + ".drive") != "motor"]
    if values["clock.chip"] != "board":
        used += [("clock.sda_pin", "sda"), ("clock.scl_pin", "scl")]
    if values["wind.sensor"] in ("switch", "anemometer"):
        used.append(("wind.pin", "contact"))
    if values["servos.power_pin"] is not None:
        used.append(("servos.power_pin", "power"))
    for part in parts_in(values):
        used += [pin for pin in part.pins(values) if pin not in used]
    if values["board.led_pin"] not in (None, -1):
        used.append(("board.led_pin", "led"))
    return used


def check_wiring(values: "dict[str, Any]", board: "Board | None") -> None:
    """Raises SettingsError for a pin that is used twice, or that the board cannot use so."""
    if board and values["board.type"] not in (None, board.name):
        raise SettingsError("board.type: is %s, but the board is %s" % (values["board.type"], board.name))
    if board and values.get("wifi.ssid") and not board.radio and board.name != "rp2":
        raise SettingsError("wifi.ssid: this board (%s) has no radio: use a Pico W or an ESP32" % board.name)
    earlier: list[tuple[str, str, int]] = []
    # Of two that clash, the one that was moved from its default takes the blame.
    for key, role in sorted(
        pins_in_use(values), key=lambda use: values[use[0]] != SCHEMA.get(use[0], (0,))[0]
    ):
        pin = values[key]
        why = unfit(values, board, pin, role) if board else None
        for other_key, other_role, other in earlier:
            if pin == other:
                why = "is already " + other_key
            elif board and board.rp2 and role in _PWM and other_role in _PWM:
                why = why or _shared_pwm(pin, other, other_key, role == other_role)
        if why:
            raise SettingsError("%s: pin %d %s" % (key, pin, why))
        earlier.append((key, role, pin))


def unfit(values: "dict[str, Any]", board: "Board", pin: int, role: str) -> str | None:
    """Why a pin cannot play a role, if it cannot."""
    where = " on this board (%s)" % board.name
    if pin not in board.pins:
        return "does not exist" + where
    for owner, pins in board.reserved:
        if pin in pins and not (role == "led" and pin == board.led):
            return "is " + owner + where
    if pin in board.input_only and (role in _OUTPUTS or role == "contact"):
        return ("has no pull-up" if role == "contact" else "is only an input") + where
    if pin in board.strapping and role in _MOVES_THINGS:
        return "is driven or read while the chip starts" + where
    if role == "analog" and pin not in board.analog:
        if pin not in board.analog_without_radio:
            return "is not an analogue input" + where
        if values.get("wifi.ssid"):
            return "is not an analogue input while Wi-Fi is on" + where
    if role in ("sda", "scl"):
        bus = values["clock.bus"]
        if bus >= board.buses or (board.rp2 and pin % 4 != 2 * bus + (role == "scl")):
            return "is no %s of clock.bus %d%s" % (role.upper(), bus, where)
    if role == "rx" and board.rp2 and pin % 4 != 1:
        return "is no UART's RX%s: try 1, 9, 13, 17 or 21" % where
    return None


def _shared_pwm(pin: int, other: int, other_key: str, same_rate: bool) -> str | None:
    """Pins 16 apart carry the same pulses, and the two channels of a slice have one rate."""
    if max(pin, other) < 32 and (
        pin % 16 == other % 16 or (pin // 2 % 8 == other // 2 % 8 and not same_rate)
    ):
        shared = "channel" if pin % 16 == other % 16 else "slice"
        return "shares a PWM %s with %s, pin %d: choose another" % (shared, other_key, other)
    return None
