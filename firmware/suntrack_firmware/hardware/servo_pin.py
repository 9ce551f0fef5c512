"""A hobby servo on a PWM pin."""

from machine import PWM, Pin
from micropython import const

_FRAME_HZ = const(50)


class ServoPin:
    """Silent until it is given a pulse."""

    def __init__(self, pin: int) -> None:
        # Without a duty an ESP32 starts at 50%, and it refuses duty_ns here.
        self._pwm = PWM(Pin(pin), freq=_FRAME_HZ, duty_u16=0)

    def pulse(self, width_us: float) -> None:
        self._pwm.duty_ns(round(width_us * 1000))

    def release(self) -> None:
        # On rp2, deinit() can leave the pin high, and stops the slice's other channel too.
        self._pwm.duty_u16(0)
