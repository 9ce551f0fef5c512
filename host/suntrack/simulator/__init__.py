"""What each strategy collects in a year, with the firmware's controller under pvlib's sun and sky."""

from suntrack.simulator.decision import Prices
from suntrack.simulator.horizon_file import read_horizon
from suntrack.simulator.outcome import Outcome
from suntrack.simulator.schedules import TiltSchedule, find_schedule
from suntrack.simulator.year import Comparison, simulate_year

__all__ = [
    "Comparison",
    "Outcome",
    "Prices",
    "TiltSchedule",
    "find_schedule",
    "read_horizon",
    "simulate_year",
]
