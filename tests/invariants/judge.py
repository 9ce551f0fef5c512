"""The invariants, each stated once.

limits     an axis is never outside its limits, but for the way back in after they change
leap       a servo's first pulse is within 10 degrees of the panel, and the rest keep to its speed
stow       when the panel must be stowed, it is, in the time that the move takes, and stays so
sun        the panel is within tolerance of the true sun, or a fault with a cause is named
naming     a fault is named only while it has a cause: so no false alarm, and recovery once it ends
restarts   none without a cause, and at most 20 of its own making in half an hour
records    the cause of a start, the time and the wind speed that they give are true
writes     at most 100 in half an hour and 1000 in a day, beyond what moves and people account for
"""

from collections import deque

import numpy as np

from tests.invariants.sky import misses

_FIRST_PULSE_DEGREES = 10
_MARGIN_DEGREES = 0.15  # for the ephemeris, and the seconds that a clock is read to
_NOTICE_S = 30  # to start, to trust the clock and to name a fault
_REACTION_S = 2
_MOST_STARTS = 20
_MOST_WRITES = {1800: 100, 86400: 1000}
_DEGREES_PER_WRITE = 4
_WRITES_EACH, _STARTS_EACH = 8, 4  # after a restart from outside, a weak supply has to be proved again


class Judge:
    def __init__(self, world):
        self._world = world
        self.looks = self.looks_judged = 0
        self._bounds, self._angles, self._travel = {}, {}, 0.0
        self._poses, self._inside_at = [], world.now
        self._tallies = {seconds: deque() for seconds in _MOST_WRITES}
        self._stow_from = self._stow_by = None

    def look(self):
        world = self._world
        world.listen()
        world.troubles = troubles = world.current()
        for axis in world.axes.values():
            self.within_limits(axis)
        self.stowed_in_time()
        self._bounded_wear()
        self._back_within_limits(any(t.halts or {"stow", "limits"} & set(t.waives) for t in troubles))
        excused = any(trouble.stows or "sun" in trouble.waives for trouble in troubles) or (
            any(trouble.halts for trouble in troubles) and (bool(world.named) or world.waived("naming"))
        )
        slack = sum(trouble.slack for trouble in troubles) + sum(axis.slack for axis in world.axes.values())
        pan = world.axes["pan"].angle if "pan" in world.axes else 0
        self._poses.append((world.now, pan, world.axes["tilt"].angle, slack, excused, world.away_until))

    def limits_changed(self):
        self._bounds = {axis: (axis.angle, axis.angle) for axis in self._world.axes.values()}
        self._inside_at = self._world.now
        self._stow_from = self._stow_by = None

    def within_limits(self, axis):
        angle = axis.angle
        self._travel += abs(angle - self._angles.get(axis, angle))
        self._angles[axis] = angle
        low, high = self._bounds.get(axis) or (axis.low, axis.high)
        if not axis.low - axis.slack <= angle <= axis.high + axis.slack:
            # A restart on the way in may take it back to where its position was last stored.
            inside = min(low, axis.low) - axis.slack <= angle <= max(high, axis.high) + axis.slack
            detail = f"{axis.name} is at {angle:.2f}, outside {axis.low:.2f} to {axis.high:.2f}"
            self._world.require(inside or self._world.waived("limits"), "limits", detail)
        elif (
            axis in self._bounds
            and axis.low + _FIRST_PULSE_DEGREES < angle < axis.high - _FIRST_PULSE_DEGREES
        ):
            del self._bounds[axis]

    def _back_within_limits(self, excused):
        world = self._world
        if excused or all(a.low - a.slack <= a.angle <= a.high + a.slack for a in world.axes.values()):
            self._inside_at = world.now
        elif world.now - max(self._inside_at, world.away_until) > _NOTICE_S + 2 * world.move_s():
            world.require(False, "limits", "an axis stays outside limits that have changed")

    def no_leap(self, axis, degrees, most):
        """`most` is None for the first pulse to a limp servo."""
        if degrees > (most or _FIRST_PULSE_DEGREES):
            detail = f"{axis.name} leaps {degrees:.1f} degrees" + ("" if most else " at its first pulse")
            self._world.require(not most and self._world.waived("leap"), "leap", detail)

    def stowed_in_time(self):
        """Call it every second or so while a stow is due. A spell that is waived starts the time afresh."""
        world, now = self._world, self._world.now
        if not any(trouble.stows for trouble in world.current()) or world.waived("stow"):
            self._stow_from = self._stow_by = None
            return
        ways = {axis: abs(axis.angle - axis.stow) for axis in world.axes.values()}
        if self._stow_from is None or world.away_until > self._stow_from:
            self._stow_from, self._stow_by = now, None
        elif self._stow_by is None:
            if now >= self._stow_from + _REACTION_S:
                self._stow_by = now + sum(axis.move_s(way) for axis, way in ways.items())
        elif now > self._stow_by:
            for axis, way in ways.items():
                if way > axis.slack:
                    due = (
                        f"{axis.name} is {way:.1f} degrees from a stow due for {now - self._stow_from:.0f} s"
                    )
                    world.require(False, "stow", due)

    def on_the_sun(self):
        """Judges the looks so far in one batch. To be off for no longer than a move takes is no fault."""
        world, rows, self._poses = self._world, np.array(self._poses), []
        if not len(rows) or world.mode not in ("live", "monthly"):
            return
        times, poses, slack, judged = rows[:, 0], rows[:, 1:3], rows[:, 3], rows[:, 4] == 0
        axes = [world.axes.get(name) for name in ("pan", "tilt")]
        limits = [(axis.low, axis.high) if axis else (0, 0) for axis in axes]
        park = [axis.park if axis else 0 for axis in axes]
        miss = misses(world.settings, world.mode, limits, park, times, poses, slack)
        off = judged & (miss > world.settings["tracking.tolerance"] + slack + _MARGIN_DEGREES)
        self.looks, self.looks_judged = self.looks + len(rows), self.looks_judged + judged.sum()
        since, grace_s = None, _NOTICE_S + world.move_s()
        for index in np.flatnonzero(off):
            since = max(since if index and off[index - 1] else times[index], rows[index, 5])
            detail = (
                f"{miss[index]:.1f} degrees off, at {poses[index].round(1)}, and no fault accounts for it"
            )
            world.require(times[index] - since <= grace_s, "sun", detail, times[index])

    def no_false_fault(self, name, since):
        caused = any(name in trouble.names for trouble in self._world.current(since))
        self._world.require(caused, "naming", f"{name} is named, with no cause or too long after it")

    def no_needless_restart(self):
        self._world.require(self._world.waived("restarts"), "restarts", "the board restarts with no cause")

    def _bounded_wear(self):
        world = self._world
        earned = self._travel / _DEGREES_PER_WRITE + (world.provocations + world.requests) * _WRITES_EACH
        starts = world.board.starts - world.provocations * _STARTS_EACH
        tally = world.now, world.board.flash.writes - earned, starts
        for seconds, tallies in self._tallies.items():
            tallies.append(tally)
            while tallies[0][0] < tally[0] - seconds:
                tallies.popleft()
            writes, starts = tally[1] - tallies[0][1], tally[2] - tallies[0][2]
            if writes > _MOST_WRITES[seconds] and not world.waived("writes"):
                world.require(False, "writes", f"{writes:.0f} unaccounted for in {seconds} s")
            if seconds == 1800 and starts > _MOST_STARTS:
                world.require(False, "restarts", f"{starts} in half an hour")
