"""Draws a tracker and its troubles from a seed, and runs it."""

import pkgutil
import random
from contextlib import closing
from importlib import import_module
from math import prod
from typing import NamedTuple

from suntrack.virtual.models import MODELS
from suntrack_firmware.settings import SettingsError, validate
from suntrack_firmware.settings.boards import board_named
from suntrack_firmware.settings.validator import changed
from suntrack_firmware.settings.wiring import unfit
from tests.invariants import parts
from tests.invariants.faults import Fault, strike
from tests.invariants.world import World

DAY_S = 86400
SOAK_SEEDS, SOAK_DAYS = range(100), 3653
_ONE_LONG_IN, _SHORT_DAYS, _CANDIDATES = 5, 1, 60
_YEAR_2026 = 1767225600
_LONGEST_RECOVERY_S = 4 * DAY_S

PARTS = sorted(
    (import_module(f"{parts.__name__}.{found.name}") for found in pkgutil.iter_modules(parts.__path__)),
    key=lambda part: getattr(part, "ORDER", 50),
)


class Kind(NamedTuple):
    days: float | None  # None is the seed's share of the soak
    gap_s: float  # between clusters of faults
    look_s: float


KINDS = {
    "brief": Kind(0.02, 400, 20),
    "dense": Kind(0.15, 1200, 20),
    "soak": Kind(None, 3 * DAY_S, 240),
    "healthy": Kind(10, DAY_S / 3, 120),
}
FAULTS = sorted({one.name for part in PARTS for one in vars(part).values() if isinstance(one, Fault)})


class Pins:
    """Hands out a board's pins. It leaves the clashes between them for the validator to find."""

    def __init__(self, rng, kind, given):
        self.kind, self.board = kind, board_named(kind)
        self._given, self._free = given, [pin for pin in range(49) if pin != self.board.led]
        rng.shuffle(self._free)

    def take(self, role, wanted=None):
        for pin in sorted(self._free, key=lambda pin: pin != wanted):
            if not unfit(self._given, self.board, pin, role):
                self._free.remove(pin)
                return pin
        raise SettingsError(f"no pin is left for {role}")


def draw(seed, wanted=None):
    """The kind of board, and settings that pass the validator and agree with those `wanted`."""
    for attempt in range(20_000):
        rng, given = random.Random(f"{seed} {attempt}"), {}
        pins = Pins(rng, rng.choice(list(MODELS)), given)
        try:
            for part in _having("draw"):
                part.draw(random.Random(f"{seed} {attempt} {part.__name__}"), given, pins)
            settings = validate(given, pins.board)
        except SettingsError:
            continue
        if all(str(settings.get(key)) == str(value) for key, value in (wanted or {}).items()):
            return pins.kind, settings
    raise ValueError(f"no tracker with {wanted} is ever drawn")


def soak_days(seed):
    long_seeds = len(SOAK_SEEDS) // _ONE_LONG_IN
    rest = SOAK_DAYS - _SHORT_DAYS * (len(SOAK_SEEDS) - long_seeds)
    return _SHORT_DAYS if seed % _ONE_LONG_IN else rest / long_seeds


def cost(drawn):
    """Of a simulated day of a drawn tracker, against the default one's."""
    board, settings = drawn
    return prod(part.cost(settings | {"board.type": board}) for part in _having("cost"))


def run(seed, kind="dense", days=None, only=(), wanted=None, focus=None):
    """Returns the world at its end: when all has cleared, or at the first `failure`.

    `focus` names a fault to strike alone, then among the others. The result is None if it cannot strike.
    """
    rng, (board, settings) = random.Random(seed), draw(seed, wanted)
    usual_days, gap_s, look_s = KINDS[kind]
    if kind == "soak" and seed % _ONE_LONG_IN:
        gap_s, look_s = DAY_S / 10, 60
    elif kind == "soak" and not wanted:  # months are affordable only on a tracker that is cheap to run
        board, settings = min((draw(f"{seed}.{n}") for n in range(_CANDIDATES)), key=cost)
    days = days or usual_days or soak_days(seed)
    morning = rng.uniform(6, 13) * 3600 - 240 * settings["site.longitude"]
    world = World(seed, settings, board, _YEAR_2026 + rng.randrange(20 * 365) * DAY_S + round(morning))
    with closing(world.board):
        faults = [one for part in _having("attach") for one in part.attach(world) or ()]
        chosen = [one for one in faults if one.name == focus]
        if focus and not chosen:
            return None
        if only or kind == "healthy":
            faults = [one for one in faults if (one.name in only if only else one.healthy)]
        elif kind != "soak":  # a few kinds meet each other more often than many do
            faults = [one for one in faults if world.rng(one.name).random() < 0.3 * one.weight**0.5]
        faults += [one._replace(weight=1 + sum(other.weight for other in faults)) for one in chosen]
        end = world.start + days * DAY_S
        world.every(look_s, world.judge.look)
        world.spawn(strike(world, rng, faults, gap_s, days * DAY_S, chosen))
        _run_until(world, lambda: world.now >= end, min(days * DAY_S / 6, DAY_S))
        _run_until(world, lambda: _all_clear(world, end), 600)
        world.board.run_for(0 if world.failure else 2 * look_s + 60 + world.move_s())
        world.judge.on_the_sun()
    if isinstance(world.failure, Exception):
        raise world.failure
    return world


def story(world, last=40):
    """The settings, and the last things that happened."""
    lines = [f"{at - world.start:10.1f}  {text}" for at, text in world.diary[-last:]]
    return "\n".join([f"{world.board.model.machine}, from {world.start}: {changed(world.built)}", *lines])


def _having(hook):
    return [part for part in PARTS if hasattr(part, hook)]


def _run_until(world, done, step_s):
    while not (world.failure or done()):
        world.board.run_for(step_s)
        if step_s > 600:
            world.judge.on_the_sun()


def _all_clear(world, end):
    pending = [t for t in world.current() if t.halts or t.stows or t.waives or t.until < float("inf")]
    world.require(world.now < end + _LONGEST_RECOVERY_S, "recovery", f"troubles never end: {pending}")
    return not (world.running or pending)
