"""What the records say is true: why the board started, and what time it is."""

import re

from tests.invariants.parts.clock import NAMES

_BOOT = re.compile(rb'"event":"boot","detail":"(\w+)"')
_POSE_TIME = re.compile(rb'"type":"pose","time":(\d+)')
_CLOCK_ERROR_S = 5


def attach(world):
    cause, heard_at = "power", world.now

    def restarted():
        nonlocal cause
        cause = "power" if world.now <= world.on_at else "watchdog" if world.hung else "software"
        world.hung = False

    def hear(text):
        nonlocal heard_at
        for said in _BOOT.findall(text):
            world.require(said.decode() == cause, "records", f"a start by {cause} is put down to {said}")
        if b"Traceback" in text:
            world.require(world.away_until > heard_at or world.waived("restarts", heard_at), "records", text)
        pose = _POSE_TIME.search(text)
        if pose and not any(NAMES[0] in trouble.names for trouble in world.current(heard_at)):
            error_s = _CLOCK_ERROR_S + 240 * world.clock.drift.slack
            right = heard_at - error_s <= int(pose[1]) <= world.now + error_s
            world.require(right, "records", f"the time is {int(pose[1]) - world.now:.0f} s out")
        heard_at = world.now

    world.board.reset_watchers.append(restarted)
    world.listeners.append(hear)
