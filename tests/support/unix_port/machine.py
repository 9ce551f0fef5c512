"""Just enough `machine` for the firmware under the unix port: pins, PWM and a DS3231.

The chip's offset from the PC's clock is a file beside the board's folder, so it outlasts a reset.
"""

import os
import time

PWRON_RESET, WDT_RESET = 1, 3
ADC = None
pulses_ns = {}
now = time.time


def reset_cause():
    return PWRON_RESET


def reset():
    os.system("kill -9 $PPID")


class Pin:
    IN, OUT, OPEN_DRAIN, PULL_UP, IRQ_FALLING, IRQ_RISING = range(6)

    def __init__(self, number, *settings, **more):
        self.number = number

    def init(self, *settings, **more):
        pass

    irq = init

    def value(self, level=None):
        return 1


class PWM:
    def __init__(self, pin, freq, duty_u16):
        self.pin = pin.number

    def duty_ns(self, width):
        pulses_ns[self.pin] = width

    duty_u16 = duty_ns


class UART:
    """It has a GPS module with a fix at Baghdad."""

    def __init__(self, number, **settings):
        self.second = int(now())

    def any(self):
        return 80 if int(now()) > self.second else 0

    def read(self, count):
        self.second, checksum = int(now()), 0
        year, month, day, hour, minute, second = time.gmtime(self.second)[:6]
        body = "GPRMC,%02d%02d%02d.00,A,3318.6,N,04421.6,E,,," % (hour, minute, second)
        body += "%02d%02d%02d,,,A" % (day, month, year % 100)
        for character in body:
            checksum ^= ord(character)
        return ("$%s*%02X\r\n" % (body, checksum)).encode()


class RTC:
    def datetime(self, fields):
        """The PC's clock is not the firmware's to set."""


class WDT:
    def __init__(self, timeout):
        pass

    def feed(self):
        pass


class Timer:
    ONE_SHOT = 0

    def __init__(self, number):
        pass

    def init(self, **settings):
        pass

    deinit = init


class I2C:
    def __init__(self, bus, scl, sda, freq):
        try:
            with open("../chip_offset") as file:
                self.offset = float(file.read())
        except OSError:
            self.offset = None

    def readfrom_mem_into(self, address, register, buffer):
        if register:
            buffer[0] = 0x80 if register == 0x0F and self.offset is None else 0
            return
        year, month, day, hour, minute, second = time.gmtime(int(now() + (self.offset or 0)))[:6]
        for index, number in enumerate((second, minute, hour, 1, day, month, year % 100)):
            buffer[index] = int(str(number), 16)

    def writeto_mem(self, address, register, data):
        if register == 0:
            second, minute, hour, _, day, month, year = (int(hex(byte)[2:]) for byte in data)
            self.offset = time.mktime((2000 + year, month, day, hour, minute, second, 0, 0, 0)) - now()
            with open("../chip_offset", "w") as file:
                file.write(str(self.offset))
