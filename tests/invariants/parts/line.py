"""The serial line: noise, a PC that stops reading, and a cable that is pulled."""

from tests.invariants.faults import fault, spell

_VERSIONS = [(1, 23, 0), (1, 24, 1), (1, 26, 0), (1, 26, 1)]
_CTRL_C = b"\x03"


def attach(world):
    board = world.board
    if board.platform == "rp2":  # Cannot be noticed: on an ESP32's own USB, the hang of 1.24 to 1.26.0.
        board.version = world.rng("version").choice(_VERSIONS)
    return [
        noise,
        stray_ctrl_c,
        soft_reset,
        tool_session,
        host_stops_reading,
        *[cable_pulled] * board.model.native_usb,
    ]


@fault(holds=["line"])
def noise(world, rng):
    for _ in range(rng.randint(1, 5)):
        world.board.send(rng.randbytes(round(spell(rng, 1, 3000))).replace(_CTRL_C, b""))
        yield spell(rng, 0.1, 60)


@fault(1.5, holds=["line"])
def stray_ctrl_c(world, rng):
    """The wind is watched again within a minute."""
    before, after = (rng.randbytes(rng.choice([0, 3, 30, 1000])).replace(_CTRL_C, b"") for _ in range(2))
    # Cannot be noticed: noise that goes on to a Ctrl-A and a Ctrl-D, as a tool does.
    after = after.replace(rng.choice([b"\x01", b"\x04"]), b"")
    world.note(f"followed by {after[:40]}")
    world.board.send(before + _CTRL_C + after)
    world.provocations += 1
    world.away(55, "restarts")
    yield 60


@fault(0.5, holds=["line"])
def soft_reset(world, rng):
    """A person stops it, works at the REPL for longer than any watchdog, and starts it again."""
    if world.now < world.away_until:
        return
    board, seconds, starts = world.board, spell(rng, 5, 900), world.board.starts
    world.provocations += 1
    world.away(seconds + 4)
    board.send(_CTRL_C)
    yield 3
    if board.starts == starts:
        board.send(b"\r")
    yield seconds
    if board.starts == starts:
        world.waive(1, "restarts")
        board.send(b"\x04")
    yield 1


@fault(0.2, holds=["line"])
def tool_session(world, rng):
    """mpremote takes the board, and may be left on it overnight. No watchdog or timer cuts in."""
    if world.now < world.away_until:
        return
    board = world.board
    world.provocations += 2
    world.away(5, "restarts")
    board.send(_CTRL_C + b"\x01\x04")
    yield 3
    starts = board.starts
    for _ in range((1500 if world.met["tool_session"] == 1 else 10) if board.at_repl else 0):
        world.away(65)
        yield 60
        if board.starts != starts:
            return
    world.waive(1, "restarts")
    board.send(b"\x02\x04" if board.at_repl else b"")
    yield 1


@fault(holds=["line"])
def host_stops_reading(world, rng):
    serial = world.board.serial
    world.listen()
    with world.trouble(waives=("naming",), clears_s=65):
        serial.host_is_reading = False
        yield spell(rng, 60, 7200)
        serial.host_is_reading = True
        yield from _reopen(world)


@fault(holds=["line"])
def cable_pulled(world, rng):
    """Each write that does not fit stalls the loop for a second, so there must be few."""
    serial, seconds, fitted = world.board.serial, spell(rng, 900, 7200), []
    put = serial.put
    serial.put = lambda data: fitted.append(put(data)) or fitted[-1]
    with world.trouble(waives=("naming",), clears_s=65):
        serial.cable_pulled = True
        yield seconds
        serial.cable_pulled = False
        del serial.put
        stalls = fitted.count(False)
        world.require(stalls <= 5 + seconds / 900, "stow", f"the loop stalled {stalls} times on USB")
        yield from _reopen(world)


def _reopen(world):
    world.board.read()  # stale
    yield from world.ask("status")
