import random

import pytest

from suntrack.board.virtual import VirtualConnection
from suntrack.logs.checker import Checker
from suntrack.logs.findings import Findings
from suntrack.logs.rows import Row
from suntrack.monitor.session import Session
from tests.support.logs import MIDNIGHT, NOON, baghdad, poses
from tests.support.wire import Silent

KINDS = [
    {},
    {"tracking.tolerance": 0.2, "mount.heading": 171.0, "mount.lean": 3.0, "mount.lean_azimuth": 40.0},
    {"tracking.max_air_mass": 2, "pan.min": -45, "tilt.min": 0, "tilt.reversed": True},
    {"tracking.mode": "monthly", "monthly.source": "daily", "monthly.follow_azimuth": True},
    {"tracking.mode": "monthly", "monthly.source": "daily", "monthly.park": True},
    {"mount.type": "single_axis", "mount.gcr": 0.4, "mount.axis_tilt": 20},
    {"mount.type": "tilt_only"},
]


def problems(settings, records):
    checker = Checker()
    checker.use(settings)
    return [checked.problems for checked in checker.check([Row.of(record) for record in records])]


@pytest.mark.parametrize("sites", [1, pytest.param(3, marks=pytest.mark.soak)])
@pytest.mark.parametrize("kind", KINDS)
def test_the_whole_firmware_raises_no_false_alarm_anywhere(kind, sites):
    chance = random.Random(repr(kind))
    for _ in range(sites):
        site = {"site.latitude": chance.uniform(-80, 80), "site.longitude": chance.uniform(-180, 180)}
        connection = VirtualConnection(baghdad(site | kind), NOON + chance.randrange(365 * 86400))
        session = Session(connection, Checker())
        session.run(Silent(), 500)
        connection.close()
        assert session.settings == baghdad(site | kind)
        assert [finding.cause for finding in session.checker.findings] == []


@pytest.mark.parametrize("kind", KINDS)
def test_an_axis_five_degrees_out_never_passes(kind):
    settings = baghdad(kind)
    records = list(poses(settings, range(MIDNIGHT, MIDNIGHT + 86400, 611)))
    bare = {"surface_tilt": None, "pan_us": None, "tilt_us": None}
    found = problems(settings, [record | bare | {"tilt": record["tilt"] + 5} for record in records])
    assert found.count(("pose",)) >= len(records) - 1  # the one that may be is within a move of the horizon


def test_the_other_side_of_a_flip_points_as_well_and_passes():
    settings = baghdad({"pan.travel": 360})
    (pose,) = poses(settings, [NOON - 4 * 3600])
    flipped = {"pan": pose["pan"] - 180 * (1 if pose["pan"] > 0 else -1), "tilt": -pose["tilt"]}
    assert problems(settings, [pose | flipped | {"pan_us": None, "tilt_us": None}]) == [()]


def test_wind_manual_and_moves_are_judged_by_their_own_rules():
    settings = baghdad({"tilt.max": 60})
    (pose,) = poses(settings, [NOON - 4 * 3600])
    bare = pose | {"surface_tilt": None, "pan_us": None, "tilt_us": None}
    flat = {"pan": 0, "tilt": 0}
    cases = [
        (flat, ("pose",)),
        (flat | {"moving": True}, ()),
        (flat | {"state": "wind"}, ()),
        ({"state": "wind"}, ("pose",)),
        (flat | {"state": "no_clock", "time": None, "fault": "clock_stopped"}, ("fault",)),
        ({"mode": "manual", "tilt": 59}, ()),
        ({"mode": "manual", "tilt": 70}, ("pose",)),
    ]
    assert problems(settings, [bare | change for change, _ in cases]) == [wanted for _, wanted in cases]


def test_a_storm_of_different_problems_is_bounded_and_keeps_the_largest():
    findings = Findings()
    for group in ["big"] * 5 + list(range(1000)):
        findings.add("clock", group, Row(), str)
    assert [finding.rows for finding in findings] == [5] + [1] * 99
    assert findings.dropped == 901
