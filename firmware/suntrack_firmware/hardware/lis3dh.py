"""ST's LIS3DH."""

from .accelerometer import Accelerometer

_WHO_AM_I, _CTRL_REG1, _CTRL_REG4, _OUT_X_L = 0x0F, 0x20, 0x23, 0x28
_XYZ_AT_50_HZ, _WHOLE_SAMPLES_OF_12_BITS = 0x47, 0x88
_INCREMENT = 0x80  # without it, a burst reads one register six times


class LIS3DH(Accelerometer):
    ID_REGISTER, IDS = _WHO_AM_I, (0x33,)
    SET_UP = (_CTRL_REG1, _XYZ_AT_50_HZ), (_CTRL_REG4, _WHOLE_SAMPLES_OF_12_BITS)
    DATA_REGISTER, COUNTS_PER_G = _OUT_X_L | _INCREMENT, 16000
