"""The clock chip, its wires and its battery."""

import math

from tests.invariants.faults import fault, flicker, spell

ORDER = 10  # few pins can be a bus's
NAMES = ("clock_missing", "clock_stopped", "clock_invalid", "clock_jump", "clock_rate")
_DRIFT_PPM = {"ds3231": 2, "ds1307": 200, "pcf8523": 50, "pcf8563": 50, "board": 0}
_S_PER_DEGREE = 240
_WRONG_S, _IMPOSSIBLE_S = 60, 8e8  # a chip that is decades out also says so


def draw(rng, given, pins):
    given["clock.chip"] = rng.choices(list(_DRIFT_PPM), [4, 3, 2, 2, 1])[0]
    given["clock.bus"] = rng.randrange(pins.board.buses)
    given["clock.sda_pin"], given["clock.scl_pin"] = pins.take("sda"), pins.take("scl")
    given["clock.holdover_h"] = rng.choice([0, 0.5, 48, 48])


def attach(world):
    world.clock = clock = Clock(world)
    if world.built["clock.chip"] == "board":
        world.board.reset_watchers.append(clock.lost)
        clock.lost()
        return []
    return [i2c_errors, chip_forgets, chip_jumps, chip_garbled, wrong_rate, stutter, frozen, flat_battery]


class Clock:
    """The chip's honest drift, and the person who sets it."""

    def __init__(self, world):
        self._world, self._rng, self._lost = world, world.rng("clock"), None
        self.rate = 1 + self._rng.uniform(-1e-6, 1e-6) * _DRIFT_PPM[world.built["clock.chip"]]
        world.board.chip.set_rate(self.rate)
        # Cannot be noticed: a chip's ordinary drift, and the seconds it gains before its rate is proved bad.
        self.drift = world.trouble()
        world.every(3600, self._age)

    def set(self):
        """For `yield from`."""
        world = self._world
        yield from world.take("line")
        yield from world.insist(lambda: f"time {round(world.now)}")
        world.held.remove("line")
        self.drift.slack = 0

    def lost(self):
        """With no chip, at every start."""
        if not self._lost:
            self._lost = self._world.trouble(*NAMES, halts=True, clears_s=5)
            self._world.spawn(self._come_and_set())

    def _come_and_set(self):
        starts = None
        while starts != self._world.board.starts:
            yield spell(self._rng, 5, 600)
            starts = self._world.board.starts
            yield from self.set()
        self._lost.end()
        self._lost = None

    def _age(self):
        self.drift.slack += abs(self.rate - 1) * 3600 / _S_PER_DEGREE
        if self.drift.slack > 1 and "chip" not in self._world.held:
            self._world.held.add("chip")
            self._world.spawn(self._correct())

    def _correct(self):
        yield from self.set()
        self._world.held.remove("chip")


def _episode(world, rng, cause, gain=0.0):
    """The panel stays within 3 degrees, until the holdover ends or a restart leaves no time to go by.

    A chip that is sure to be wrong by `gain` seconds in each must be named before that comes to a minute.
    """
    chip, began = world.board.chip, world.now
    holdover_s = max(60, world.built["clock.holdover_h"] * 3600)
    trouble = world.trouble(*NAMES, slack=max(0, 3 - world.settings["tracking.tolerance"]), clears_s=15)
    interrupted = over = False
    ended = math.inf

    def error_s():
        return abs((chip.time or 0) - world.now) - _S_PER_DEGREE * world.clock.drift.slack

    def watch():
        nonlocal interrupted
        quiet_from = began
        while not over:
            world.listen()
            if world.waived("naming") or world.waived("clock") or world.named:
                quiet_from = world.now
            quiet_from = max(quiet_from, world.away_until, *(world.last_named.get(n, 0) for n in NAMES))
            unnamed_s = min(world.now, ended) - quiet_from - 30
            world.require(gain * unnamed_s < _WRONG_S, "naming", "the clock goes wrong, and is not named")
            interrupted |= world.away_until >= began - 15 or world.waived("clock")
            trouble.halts = interrupted or world.now - began > holdover_s - 20
            if interrupted and _WRONG_S < error_s() < _IMPOSSIBLE_S:
                trouble.waives = ("sun",)  # Cannot be noticed: a chip that is already wrong at a start.
            yield 5

    world.spawn(watch())
    yield from cause
    ended, lasted_s = world.now, world.now - began
    world.clock.drift.slack += min(20, lasted_s) / _S_PER_DEGREE
    yield 60
    if world.named or world.waived("naming"):
        yield 660 + 2 * lasted_s  # a rate is on trial for longer than it took to go wrong
    if interrupted and error_s() > 0:
        yield from world.clock.set()
    over = True
    trouble.end()


def _unplugger(chip):
    return lambda out: setattr(chip, "connected", not out)


def _once(action):
    action()
    yield 0


def _at_rate(world, rate, seconds):
    world.note(f"the chip runs at {rate:.4f} for {seconds:.0f} s")
    world.board.chip.set_rate(rate)
    yield seconds
    world.board.chip.set_rate(world.clock.rate)


@fault(holds=["chip"])
def i2c_errors(world, rng):
    yield from _episode(world, rng, flicker(rng, spell(rng, 5, 7200), _unplugger(world.board.chip)))


@fault(0.5, holds=["chip"])
def chip_forgets(world, rng):
    yield from _episode(world, rng, _once(world.board.chip.lose_power))


@fault(0.5, holds=["chip"])
def chip_jumps(world, rng):
    chip, jump_s = world.board.chip, rng.choice([-1, 1]) * spell(rng, 20, 1e8)
    world.note(f"by {jump_s:.0f} s")
    yield from _episode(world, rng, _once(lambda: chip.set_time(chip.time + jump_s)))


@fault(0.5, holds=["chip"])
def chip_garbled(world, rng):
    chip = world.board.chip
    register = chip.seconds + rng.choice([1, 2, chip.day, 5])
    yield from _episode(world, rng, _once(lambda: chip.write(register, b"\x1f")))


@fault(holds=["chip"])
def wrong_rate(world, rng):
    rate = rng.choice([spell(rng, 1.003, 10), 1 / spell(rng, 1.003, 10), 2, 0.5])
    yield from _episode(world, rng, _at_rate(world, rate, spell(rng, 600, 10_000)), abs(rate - 1))


@fault(holds=["chip"])
def stutter(world, rng):
    chip = world.board.chip

    def stop(stopped):
        chip.set_rate(0 if stopped else world.clock.rate)

    yield from _episode(world, rng, flicker(rng, spell(rng, 300, 7200), stop, longest_s=rng.choice([8, 60])))


@fault(holds=["chip"])
def frozen(world, rng):
    """And it drops off the bus now and then."""
    seconds = spell(rng, 300, 7200)
    world.spawn(flicker(rng, seconds - 1, _unplugger(world.board.chip), longest_s=30))
    yield from _episode(world, rng, _at_rate(world, 0, seconds), 1)


@fault(0.5, holds=["chip"])
def flat_battery(world, rng):
    """The chip says that it has lost the time, so the panel stows until someone sets it."""
    world.cut(spell(rng, 1, 600))
    world.board.chip.lose_power()
    with world.trouble(*NAMES, halts=True, clears_s=15):
        yield spell(rng, 60, 1800)
        yield from world.clock.set()
