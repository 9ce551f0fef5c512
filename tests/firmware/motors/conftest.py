import pytest

from tests.support.motors import one_axis
from tests.support.rig import unix

MORNING = unix("2026-06-21T07:00Z")  # at Baghdad a single axis then wants -28 degrees


@pytest.fixture
def tracker(rig):
    """Makes a single-axis tracker with a wind switch. Its `plant` is the actuator."""

    def make(feedback, start=MORNING, platform=None, more=None, **keys):
        wind = {"wind.sensor": "switch", "wind.pin": 16, "wind.dwell_s": 30}
        board = rig(start, platform, **(one_axis(feedback, **keys) | wind | (more or {})))
        board.plant = board.parts["motors"]["tilt"]
        board.blow = lambda windy=True: board.set_level(16, not windy)
        return board

    return make
