"""Each board's pins, and the defaults that suit it."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container

    Owners = tuple[tuple[str, Container[int]], ...]

_FLASH, _CONSOLE = "the flash memory's", "the console's"


class Board:
    """An RP2040 or RP2350 of any make, unless told otherwise.

    `analog_without_radio` are the pins of the converter that Wi-Fi takes over. `strapping` pins are
    read or driven while the chip starts. `led` is reserved for nothing else. `defaults`
    replace the schema's, which are a Pico's.
    """

    def __init__(
        self,
        name: str,
        pins: "Container[int]" = range(30),
        reserved: "Owners" = (),
        analog: "Container[int]" = range(26, 30),
        analog_without_radio: "Container[int]" = (),
        input_only: "Container[int]" = (),
        strapping: "Container[int]" = (),
        buses: int = 2,
        led: int | None = None,
        defaults: dict[str, int] | None = None,
    ) -> None:
        self.name, self.pins, self.reserved = name, pins, reserved
        self.analog, self.analog_without_radio = analog, analog_without_radio
        self.input_only, self.strapping = input_only, strapping
        self.buses, self.led, self.defaults = buses, led, defaults or {}
        # An RP2 ties each pin to one PWM channel, I2C bus and UART. An ESP32 routes any to any.
        self.rp2 = not name.startswith("esp32")
        self.radio = not self.rp2 or name.endswith("_w")


def board_named(name: str) -> Board:
    """One of `schema.BOARD_TYPES`."""
    if name.endswith("_w"):
        return Board(name, reserved=(("the radio's", (23, 24, 25, 29)),))
    if name.startswith("pico"):
        return Board(name, reserved=(("not on the header", (23, 24, 29)), ("the LED's", (25,))), led=25)
    if name == "esp32":
        return Board(
            name,
            pins=bytes(range(24)) + bytes((25, 26, 27)) + bytes(range(32, 40)),
            reserved=((_FLASH, range(6, 12)), (_CONSOLE, (1, 3))),
            analog=range(32, 40),
            analog_without_radio=(0, 2, 4, 12, 13, 14, 15, 25, 26, 27),
            input_only=range(34, 40),
            strapping=(0, 2, 5, 12, 14, 15),
            defaults={
                "pan.pin": 18,
                "tilt.pin": 19,
                "clock.sda_pin": 21,
                "clock.scl_pin": 22,
                "wind.pin": 27,
            },
        )
    if name == "esp32_c3":
        return Board(
            name,
            pins=range(22),
            reserved=((_FLASH, range(11, 18)), (_CONSOLE, range(18, 22))),
            analog=range(5),
            strapping=(2, 8, 9),
            buses=1,
            defaults={"pan.pin": 6, "tilt.pin": 7, "wind.pin": 10},
        )
    s2 = name == "esp32_s2"
    return Board(
        name,
        pins=bytes(range(22)) + bytes(range(26, 47 if s2 else 49)),
        reserved=((_FLASH, range(26, 33)), (_CONSOLE, (19, 20) if s2 else (19, 20, 43, 44))),
        analog=range(1, 11),
        analog_without_radio=range(11, 21),
        input_only=(46,) if s2 else (),
        strapping=(0, 45, 46) if s2 else (0, 3, 45, 46),
    )


def identify(machine: str) -> Board | None:
    """The board that MicroPython calls this, such as "Raspberry Pi Pico W with RP2040", if it is known."""
    maker, _, chip = machine.rpartition(" with ")
    if chip.startswith("RP2"):
        model = maker.replace(" ", "").lower()
        if model in ("raspberrypipico", "raspberrypipicow", "raspberrypipico2", "raspberrypipico2w"):
            return board_named(model[11:].replace("w", "_w"))
        return Board("rp2", pins=range(48 if chip.startswith("RP2350") else 30))
    chip = chip.replace("-", "")
    if chip in ("ESP32C3", "ESP32S2", "ESP32S3"):
        board, ram = board_named("esp32_" + chip[5:].lower()), tuple(range(33, 38)) * ("Octal" in maker)
    elif chip in ("ESP32", "ESP32D2WD", "ESP32UNICORE"):
        board, ram = board_named("esp32"), (16, 17) * ("SPIRAM" in maker)
    else:
        return None
    board.reserved += (("the SPIRAM's", ram),)
    return board
