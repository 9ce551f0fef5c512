"""Where each wire goes, in words, for any settings."""

from contextlib import suppress
from typing import Any, NamedTuple

from suntrack_firmware.settings import SettingsError, validate
from suntrack_firmware.settings.boards import board_named
from suntrack_firmware.settings.motor import motor_names
from suntrack_firmware.settings.wiring import pins_in_use

BOARD_NAMES = {
    "pico": "Pico", "pico_w": "Pico W", "pico2": "Pico 2", "pico2_w": "Pico 2 W",
    "esp32": "ESP32", "esp32_c3": "ESP32-C3", "esp32_s2": "ESP32-S2", "esp32_s3": "ESP32-S3",
}  # fmt: skip
# The header of every Pico, from pin 1 beside the USB socket.
_HEADER = (
    0, 1, "GND", 2, 3, 4, 5, "GND", 6, 7, 8, 9, "GND", 10, 11, 12, 13, "GND", 14, 15,
    16, 17, "GND", 18, 19, 20, 21, "GND", 22, "RUN", 26, 27, "AGND", 28, "VREF", "3V3",
    "EN", "GND", "VSYS", "VBUS",
)  # fmt: skip
_BRIDGE_INPUTS = {
    "two_input": ("bridge's IN1 (RPWM)", "bridge's IN2 (LPWM)"),
    "pwm_dir": ("bridge's PWM", "bridge's DIR"),
    "relays": ("forward relay's IN", "reverse relay's IN"),
}
_WIND_WIRES = {"switch": "Wind switch", "anemometer": "Anemometer", "analog": "Anemometer's output"}
_OTHER_WIRES = {
    "servos.power_pin": "Control of the drives' supply switch",
    "gps.rx_pin": "GPS module's TX",
    "board.led_pin": "LED, through a resistor",
}


class Wire(NamedTuple):
    part: str
    pin: str  # as printed on the board
    number: int | None  # on a Pico's header
    key: str = ""

    @property
    def place(self) -> str:
        return f"{self.pin} (pin {self.number})" if self.number else self.pin


class Wiring:
    """`board` is the connected board's type, if that is known and the settings name none."""

    def __init__(self, settings: dict[str, Any], board: str | None = None) -> None:
        self._settings = settings
        self.board = settings["board.type"] or board or _pico_if_it_fits(settings)
        self._pico = (self.board or "").startswith("pico")

    def place(self, key: str) -> str:
        """Such as "GP4 (pin 6)"."""
        return self._wire("", self._settings[key]).place

    def wires(self) -> list[Wire]:
        settings, chips = self._settings, _i2c_chips(self._settings)
        wires = []
        for key, role in pins_in_use(settings):
            wires.append(self._wire(self._part(key, role), settings[key], key))
            if role == "scl":
                wires += [self._supply(chip) for chip in chips]
        if "gps.rx_pin" in settings:
            wires.append(self._wire("GPS module's VCC", "3V3"))
        wires.append(self._wire("Every GND, the supply's too", "GND"))
        wires.append(self._wire("5 V supply, through a Schottky diode", "VSYS" if self._pico else "5V"))
        return wires

    def notes(self) -> list[str]:
        settings, motors = self._settings, motor_names(self._settings)
        roles = {role for _, role in pins_in_use(settings)}
        notes = {
            "The servos take their power from the supply, never through the board.": "servo" in roles,
            "A motor's supply goes to its bridge. Hold each input off with 4.7 kohm.": bool(motors),
            "The other wire of a switch or a pulse sensor goes to GND.": "contact" in roles,
            "An analogue pin must never see more than 3.3 V.": "analog" in roles,
            "A DS1307 needs 5 V, which the board's pins cannot stand: put a level shifter in SDA and SCL, "
            "or remove its module's pull-ups.": settings["clock.chip"] == "ds1307",
        }
        return [note for note, applies in notes.items() if applies]

    def _wire(self, part: str, pin: int | str, key: str = "") -> Wire:
        number = _HEADER.index(pin) + 1 if self._pico and pin in _HEADER else None
        label = pin if isinstance(pin, str) else f"GP{pin}" if self._pico else f"GPIO{pin}"
        return Wire(part, label, number, key)

    def _supply(self, chip: str) -> Wire:
        five_volts = "VSYS" if self._pico else "5V"
        return self._wire(f"{chip}'s VCC", five_volts if chip == "DS1307" else "3V3")

    def _part(self, key: str, role: str) -> str:
        settings, (section, _, name) = self._settings, key.partition(".")
        if role in ("sda", "scl"):
            return f"{role.upper()} of the {', '.join(_i2c_chips(settings))}"
        if role == "servo":
            return f"{section.title()} servo's signal"
        if name in ("forward_pin", "reverse_pin"):
            return f"{section.title()} {_BRIDGE_INPUTS[settings[section + '.bridge']][name == 'reverse_pin']}"
        if name == "feedback_pin":
            sensor = "potentiometer's wiper" if role == "analog" else "pulse sensor"
            return f"{section.title()} {sensor}"
        return _WIND_WIRES[settings["wind.sensor"]] if key == "wind.pin" else _OTHER_WIRES.get(key, key)


def _i2c_chips(settings: dict[str, Any]) -> list[str]:
    named = (settings.get(f"{section}.chip") for section in ("clock", "inclinometer", "meter"))
    return [chip.upper() for chip in named if chip not in (None, "board", "none")]


def _pico_if_it_fits(settings: dict[str, Any]) -> str | None:
    """An ESP32's usual pins fit no Pico, since they are on no one I2C bus of its."""
    name = "pico_w" if settings.get("wifi.ssid") else "pico"
    with suppress(SettingsError):
        validate(settings, board_named(name))
        return name
    return None
