"""Three accelerometers at the level of their registers. Each wakes asleep, and then reads zero."""

import struct
from collections.abc import Callable
from typing import ClassVar

Vector = tuple[float, float, float]


class Accelerometer:
    AT_POWER_UP: ClassVar[dict[int, int]]
    DATA: ClassVar[int]
    ORDER: ClassVar[str] = "<"
    max_hz = 400_000

    def __init__(self, address: int, felt_g: Callable[[], Vector]) -> None:
        self.address, self._felt_g = address, felt_g
        self.connected = True
        self.frozen = False  # it answers, with its last sample
        self.power_up()

    def power_up(self) -> None:
        self.registers = bytearray(256)
        for register, value in self.AT_POWER_UP.items():
            self.registers[register] = value

    def read(self, register: int, count: int) -> bytes:
        if self._measuring() and not self.frozen:
            counts = (max(-32768, min(32767, self._counts(g))) for g in self._felt_g())
            self.registers[self.DATA : self.DATA + 6] = struct.pack(self.ORDER + "hhh", *counts)
        return bytes(self.registers[register : register + count])

    def write(self, register: int, data: bytes) -> None:
        self.registers[register : register + len(data)] = data

    def _measuring(self) -> bool:
        raise NotImplementedError

    def _counts(self, g: float) -> int:
        raise NotImplementedError


class ADXL345(Accelerometer):
    AT_POWER_UP, DATA = {0x00: 0xE5, 0x2C: 0x0A}, 0x32

    def _measuring(self) -> bool:
        return bool(self.registers[0x2D] & 0x08)

    def _counts(self, g: float) -> int:
        layout = self.registers[0x31]
        return round(g * (256 if layout & 0x08 else 256 >> (layout & 3)))


class LIS3DH(Accelerometer):
    AT_POWER_UP, DATA = {0x0F: 0x33, 0x20: 0x07}, 0x28

    def read(self, register: int, count: int) -> bytes:
        """The register's top bit asks for the next one after each byte."""
        return super().read(register & 0x7F, count) if register & 0x80 else super().read(register, 1) * count

    def _measuring(self) -> bool:
        return self.registers[0x20] >> 4 != 0 and self.registers[0x20] & 7 == 7

    def _counts(self, g: float) -> int:
        """Left-justified: 12 bits at high resolution, or else 10."""
        step = 16 if self.registers[0x23] & 0x08 else 64
        milli_g = (1, 2, 4, 12)[self.registers[0x23] >> 4 & 3]
        return round(g * 16000 / milli_g / step) * step


class MPU6050(Accelerometer):
    AT_POWER_UP, DATA, ORDER = {0x75: 0x68, 0x6B: 0x40}, 0x3B, ">"

    def _measuring(self) -> bool:
        return not self.registers[0x6B] & 0x40

    def _counts(self, g: float) -> int:
        return round(g * (16384 >> (self.registers[0x1C] >> 3 & 3)))


CHIPS = {"adxl345": ADXL345, "lis3dh": LIS3DH, "mpu6050": MPU6050}
