"""From light to electricity, for a crystalline silicon panel on an open rack: PVWatts 8's standard one."""

import numpy as np
from pvlib import atmosphere, iam, pvsystem, temperature

from suntrack.simulator.light import Light, OnPanel
from suntrack.weather.sun import Floats

POWER_PER_C = -0.0037
NOCT_C = 45

_EFFICIENCY = 0.19
_COATING_INDEX = 1.29
_DIFFUSE_INCIDENCE = 58  # diffuse light gets through the glass as a beam at this angle does
_SPECTRUM = (-0.000126, 0.002816, -0.024459, 0.086257, 0.918093)  # by air mass: De Soto et al., 2006
_LOWEST_SUN = 86  # the zenith angle past which that polynomial dives

# Both go by a cosine, and are looked up: for a year of minutes the formulas take ten times as long.
_STEPS = 4096
_ANGLES = np.degrees(np.arccos(np.linspace(0, 1, _STEPS + 1)))
_THROUGH_GLASS = iam.physical(_ANGLES, n_ar=_COATING_INDEX)
_DIFFUSE_THROUGH_GLASS = float(iam.physical(_DIFFUSE_INCIDENCE, n_ar=_COATING_INDEX))
_RESPONSE = np.polyval(_SPECTRUM, atmosphere.get_relative_airmass(np.minimum(_ANGLES, _LOWEST_SUN)))


class Panel:
    """A panel of one watt, in this light and its air."""

    def __init__(self, light: Light) -> None:
        self._air_c = light.air_c
        self._response = _look_up(_RESPONSE, np.maximum(light.up, 0))
        # The cells' rise above the air is in proportion to the light, so find it once, for each kWh/m².
        self._heating = temperature.noct_sam(1 / light.kwh_per_w, 0, light.wind_m_s, NOCT_C, _EFFICIENCY)

    def dc_kwh(self, light: OnPanel) -> float:
        """Over all the samples, after reflection and heat."""
        absorbed = light.usable_direct * _look_up(_THROUGH_GLASS, light.facing)
        absorbed += light.diffuse * _DIFFUSE_THROUGH_GLASS
        cell_c = self._air_c + self._heating * light.total
        return float(pvsystem.pvwatts_dc(absorbed * self._response, cell_c, 1, POWER_PER_C).sum())


def _look_up(table: Floats, cosine: Floats) -> Floats:
    return table.take((cosine * _STEPS + 0.5).astype(np.intp))
