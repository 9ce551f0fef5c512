"""A UART that only listens."""

import os
import sys

from machine import UART, Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

BUFFER_BYTES = 1024


def open_gps_port(settings: "dict[str, Any]") -> UART:
    """A UART always takes a TX pin, and its default is the clock's SDA on a Pico, the flash's on an ESP32.

    So it is lent one that no setting names, for a moment. Raises ValueError if there is none.
    """
    rx = settings["gps.rx_pin"]
    if sys.platform != "esp32":
        number = (rx + 4) // 8 % 2
        spare = [pin for pin in (rx - 1, 0, 8, 12, 16, 20, 4, 28) if (pin + 4) // 8 % 2 == number]
    elif os.uname().machine.split("ESP32")[-1].strip("-")[:1] in ("C", "S"):
        number, spare = 1, [10, 7, 6, 5, 4, 1, 3]
    else:
        number, spare = 1, [4, 13, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33]
    taken = [value for key, value in settings.items() if key.endswith("pin")]
    for tx in spare:
        if tx not in taken:
            port = UART(number, baudrate=settings["gps.baud"], tx=Pin(tx), rx=Pin(rx), rxbuf=BUFFER_BYTES)
            Pin(tx, Pin.IN)
            return port
    raise ValueError("its UART has no free TX pin")
