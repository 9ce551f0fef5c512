"""`Weather`: evenly spaced samples of sunlight, and how much of the year they cover."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from suntrack.sites import Site
from suntrack.times import DAY_S
from suntrack.userfiles.dates import Integers
from suntrack.weather.sun import Floats, Sun, reference_sun

TYPICAL_YEAR = 2026  # not a leap year, and midway between two
MAX_SAMPLES = 8_000_000
WHOLE_MONTH = 0.9  # with less than this, a month is not scaled up and the year is not called whole


@dataclass(frozen=True, eq=False)
class Weather:
    """Each sample stands for `step_s` seconds. Irradiance is in W/m², and never NaN or negative."""

    site: Site
    source: str  # a few words for the output
    upper_bound: bool  # a sky with no clouds
    times: Integers  # Unix seconds, ascending: where to take the sun for each sample. Gaps are left out.
    step_s: int
    ghi: Floats
    dni: Floats
    dhi: Floats
    wind_m_s: Floats | None
    month: NDArray[np.int8]  # 1 to 12, changing at local mean solar midnight as on the board
    month_coverage: tuple[float, ...]  # how many of each calendar month there are: 1.0 each for a year
    warnings: tuple[str, ...] = ()
    average_days: bool = False  # made from monthly means, with no clear or overcast days
    air_c: Floats | None = None  # the air's temperature; like the wind, never NaN
    credit: str = ""  # whose data these are, where the source is known

    @cached_property
    def sun(self) -> Sun:
        return reference_sun(self.times, self.site.latitude, self.site.longitude)


def local_days(times: Integers, longitude: float) -> Integers:
    """Days since 1970, by local mean solar time."""
    return (times + round(longitude * 240)) // DAY_S


def day_of_year(days: Integers) -> Integers:
    dates = days.astype("datetime64[D]")
    return np.asarray((dates - dates.astype("datetime64[Y]")).astype(np.int64) + 1)


def month_of(days: Integers) -> NDArray[np.int8]:
    calendar = np.arange(days.min(), days.max() + 1).astype("datetime64[D]").astype("datetime64[M]")
    return np.asarray((calendar.astype(np.int64) % 12 + 1).astype(np.int8)[days - days.min()])
