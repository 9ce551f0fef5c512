"""InvenSense's MPU6050, and the relatives that are sold as it."""

from .accelerometer import Accelerometer

_CONFIG, _ACCEL_CONFIG, _ACCEL_XOUT_H, _PWR_MGMT_1, _WHO_AM_I = 0x1A, 0x1C, 0x3B, 0x6B, 0x75
_AWAKE, _FILTER_AT_5_HZ, _RANGE_2_G = 0x01, 0x06, 0x00


class MPU6050(Accelerometer):
    ID_REGISTER, IDS = _WHO_AM_I, (0x68, 0x70, 0x98)
    SET_UP = (_PWR_MGMT_1, _AWAKE), (_CONFIG, _FILTER_AT_5_HZ), (_ACCEL_CONFIG, _RANGE_2_G)
    DATA_REGISTER, LAYOUT, COUNTS_PER_G = _ACCEL_XOUT_H, ">hhh", 16384
