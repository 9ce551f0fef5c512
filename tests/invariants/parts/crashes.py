"""Exceptions and hangs: once, now and then, or at every start."""

from contextlib import contextmanager

from tests.invariants.faults import fault, spell

_WATCHDOG_S, _LONGEST_SAFE_MODE_S = 9, 3600
_MODULES = ["aiming.controller", "app.loop", "app.tracker", "safety.timekeeper", "links.commands"]


def attach(world):
    return [bad_module, *([] if world.built["clock.chip"] == "board" else [one_crash, crash_loop])]


@contextmanager
def _failing(world, hang, strikes):
    """Reading the clock chip fails as no driver expects, whenever `strikes()`."""
    chip = world.board.chip
    read = chip.read

    def failing_read(*arguments):
        if strikes():
            world.away(_WATCHDOG_S + 1, "restarts")
            if world.waived("memory"):  # a flash that cannot count crashes takes each for one of many
                _safe_mode(world).end(_LONGEST_SAFE_MODE_S + 30)
            if hang:
                world.hung = True
                try:
                    world.board.sleep(10**9)
                except KeyboardInterrupt:  # a Ctrl-C ends it before the watchdog does
                    world.hung = False
                    raise
            raise MemoryError("injected")
        return read(*arguments)

    chip.read = failing_read
    yield
    del chip.read


def _safe_mode(world):
    """No fault of the clock is seen while the tracker is not running, so that is waived as "clock"."""
    return world.trouble("crash_loop", halts=True, waives=("restarts", "clock", "sensors"))


def _recover(world, trouble, crashes):
    """It waits 5 minutes after the third crash, doubling with each after it. Then 15 clear its record."""
    trouble.stows = False
    wait_s = min(300 << max(0, crashes - 3), _LONGEST_SAFE_MODE_S) + 30
    trouble.end(wait_s)
    yield wait_s
    yield from _steady(world)


def _steady(world):
    while world.now < world.away_until + 920:
        yield 60


@fault(holds=["program"])
def one_crash(world, rng):
    left = [True]
    with _failing(world, rng.random() < 0.5, lambda: left and left.pop()):
        yield 15
    world.provocations += 1
    yield from _steady(world)


@fault(holds=["program", "counting"])
def crash_loop(world, rng):
    seconds, trouble = spell(rng, 100, 3000), _safe_mode(world)
    chance, starts = rng.choice([1, 1, 0.3, 0.05]), world.board.starts
    with _failing(world, rng.random() < 0.4, lambda: rng.random() < chance):
        yield seconds
    yield from _recover(world, trouble, 1 + world.board.starts - starts)


@fault(holds=["program", "counting"])
def bad_module(world, rng):
    """A file of the firmware is lost, so every start ends in the same exception. The panel must stow."""
    board, seconds, trouble = world.board, spell(rng, 100, 3000), _safe_mode(world)
    lost, starts = "suntrack_firmware." + rng.choice(_MODULES), board.starts
    board.installed.remove(lost)
    world.note(f"without {lost}")
    world.cut()
    world.away(max(0, world.on_at - world.now) + 30)
    trouble.stows = True
    yield seconds
    board.installed.add(lost)
    yield from _recover(world, trouble, 4 + board.starts - starts)  # 3 more if the flash cannot count
