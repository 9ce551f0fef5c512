"""What a fault is, and when each strikes."""

import math
from collections.abc import Callable
from typing import NamedTuple


class Fault(NamedTuple):
    run: Callable
    weight: float
    holds: frozenset
    healthy: bool

    @property
    def name(self):
        return self.run.__name__


def fault(weight=1, holds=(), healthy=False):
    """A `healthy` one is part of ordinary life, like a gale or a power cut."""
    return lambda run: Fault(run, weight, frozenset(holds), healthy)


def spell(rng, shortest, longest):
    """As likely to be near the one as near the other, on a scale of powers."""
    return math.exp(rng.uniform(math.log(shortest), math.log(longest)))


def flicker(rng, seconds, switch, longest_s=60):
    """For `yield from`: `switch(True)` throughout, or on and off by turns. It ends with `switch(False)`."""
    lasting = rng.random() < 0.5
    while seconds > 0:
        for on in (True, False):
            switch(on)
            wait_s = seconds if lasting else min(seconds, spell(rng, longest_s / 100, longest_s))
            seconds -= wait_s
            yield wait_s


def strike(world, rng, faults, gap_s, seconds, first=()):
    """Starts faults in clusters, `gap_s` apart on average, so that they overlap even when they are rare.

    Those that come `first` strike alone, so that no other can excuse what they do.
    """
    world.running += 1
    yield rng.uniform(20, 200)
    for one in first:
        yield from _run(world, one)
    until = world.now + seconds
    while world.now < until:
        free = [one for one in faults if not one.holds & world.held]
        if free:
            world.spawn(_run(world, *rng.choices(free, [one.weight for one in free])))
        wait_s = spell(rng, 0.5, 300) if rng.random() < 0.55 else rng.expovariate(1 / gap_s)
        yield min(wait_s, until + 1 - world.now)
    world.running -= 1


def _run(world, one):
    world.met[one.name] += 1
    world.running += 1
    world.held |= one.holds
    world.note(one.name)
    yield from one.run(world, world.rng(f"{one.name} {world.met[one.name]}"))
    world.note(f"{one.name} ends")
    world.held -= one.holds
    world.running -= 1
