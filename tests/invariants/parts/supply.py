"""Power cuts, and a supply too weak for the drives."""

from tests.invariants.faults import fault, spell

_LONGEST_BACK_OFF_S = 900


def attach(world):
    row, last_start, first_moves = 0, world.now, {}

    def count_cuts():
        """Cannot be noticed: whether three cuts in a row, each soon after a drive starts, were its doing."""
        nonlocal row, last_start
        proof_s = 320 + world.move_s() + (_LONGEST_BACK_OFF_S if row >= 3 else 0)
        tried_at = max(last_start, *(first_moves.get(name, world.now) for name in world.axes))
        row = row + 1 if world.now - tried_at < proof_s else 0
        first_moves.clear()
        last_start = max(world.now, world.on_at)
        if row >= 3:
            wait_s = last_start - world.now + min(20 * 2 ** min(row - 3, 8), _LONGEST_BACK_OFF_S) + 10
            world.trouble("brown_out", halts=True).end(wait_s + world.move_s())
            world.waive(min(wait_s, last_start - world.now + 190), "stow")

    world.move_watchers.append(lambda axis: first_moves.setdefault(axis.name, world.now))
    world.board.reset_watchers.append(count_cuts)
    return [power_cut, cut_while_writing, cut_while_moving, flickering_supply, weak_supply]


@fault(1.5, healthy=True)
def power_cut(world, rng):
    world.cut(spell(rng, 0.1, 3600))
    yield 0


@fault(holds=["flash hook"])
def cut_while_writing(world, rng):
    flash, left = world.board.flash, rng.randint(1, 12)
    usual = flash.before_write

    def before_write():
        nonlocal left
        left -= 1
        if left == 0:
            world.cut(rng.uniform(0, 5))
        usual()

    flash.before_write = before_write
    yield 900
    flash.before_write = usual


@fault()
def cut_while_moving(world, rng):
    """Some way into the next long move."""
    starts, way = {axis: axis.angle for axis in world.axes.values()}, rng.uniform(5, 40)

    def watch(axis):
        if starts and abs(axis.angle - starts[axis]) > way:
            starts.clear()
            world.board.after(0, lambda: world.cut(rng.uniform(0, 5)))

    world.move_watchers.append(watch)
    yield 1800
    world.move_watchers.remove(watch)


@fault(0.5)
def flickering_supply(world, rng):
    for _ in range(rng.randint(2, 8)):
        world.cut()
        yield rng.uniform(0.1, 6)


@fault(holds=["supply", "counting"])
def weak_supply(world, rng):
    """The board browns out whenever a drive starts."""
    board, sag_s, sagging = world.board, rng.choice([0, 0.05, 0.25]), set()

    def brown_out(starts):
        if starts == board.starts:
            world.cut(0.2, provoked=False)

    def sag(_):
        if board.starts not in sagging:
            sagging.add(board.starts)
            board.after(sag_s, lambda starts=board.starts: brown_out(starts))

    began, unheard = world.now, world.waived("naming")
    with world.trouble("brown_out", halts=True, waives=("stow",), clears_s=190):
        world.move_watchers.append(sag)
        for _ in range(round(spell(rng, 1, 90))):
            yield 60
            unheard |= world.waived("naming")
        world.move_watchers.remove(sag)
        world.listen()
    world.trouble("brown_out", halts=True).end(_LONGEST_BACK_OFF_S + 10 + world.move_s())
    if len(sagging) > 5 and not unheard:
        world.require(world.last_named.get("brown_out", 0) > began, "naming", "the brown-outs went unnamed")
