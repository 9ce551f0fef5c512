"""Analog Devices' ADXL345."""

from .accelerometer import Accelerometer

_DEVID, _BW_RATE, _POWER_CTL, _DATA_FORMAT, _DATAX0 = 0x00, 0x2C, 0x2D, 0x31, 0x32
_AT_25_HZ, _FULL_RESOLUTION, _MEASURE = 0x08, 0x08, 0x08


class ADXL345(Accelerometer):
    ID_REGISTER, IDS = _DEVID, (0xE5,)
    SET_UP = (_BW_RATE, _AT_25_HZ), (_DATA_FORMAT, _FULL_RESOLUTION), (_POWER_CTL, _MEASURE)
    DATA_REGISTER, COUNTS_PER_G = _DATAX0, 256
