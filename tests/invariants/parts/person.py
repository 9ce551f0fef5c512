"""Someone at the console."""

from suntrack.board.bundle import with_imports
from suntrack_firmware.settings import validate
from tests.invariants.faults import fault, spell
from tests.invariants.plant import Servo

_QUESTIONS = ["status", "help", "events", "get", "time", "mode", "move 999 0", "set tilt.max x", "jog", "?"]

_HINGE = ["suntrack_firmware.aiming.mounts.hinge", "suntrack_firmware.aiming.plans.one_angle"]


def attach(world):
    servos = all(isinstance(axis, Servo) for axis in world.axes.values())
    return [
        questions,
        reboot,
        other_mode,
        by_hand,
        new_limits,
        *[miscalibrate, sets_while_moving] * servos,
        *[half_a_change] * (servos and "pan" in world.axes),
    ]


def _say(world, command, insist=False):
    yield from world.take("line")
    reply = yield from (world.insist if insist else world.ask)(command)
    world.held.remove("line")
    return reply if reply and reply["ok"] else None


def _set(world, key, value):
    """Returns whether it was taken. The new settings should run from that moment."""
    yield from world.take("line")
    starts, before = world.board.starts, world.settings
    with world.trouble(waives=("limits", "stow")):  # until the reply says which settings to judge by
        reply = yield from world.ask(f"set {key} {'auto' if value is None else value}")
    world.held.remove("line")
    taken = reply and reply["ok"] and not reply["restart"] and starts == world.board.starts
    if taken:
        world.use(validate(before | {key: value}))
    return taken


def _restart(world):
    """Undoes all that was not saved."""
    starts = world.board.starts
    while starts == world.board.starts:
        world.cut()
        yield 10


def _resume(world, mode):
    """`resume` also vouches for the wind sensor, so the mode is named instead."""
    with world.trouble(waives=("sun",)):
        world.use(world.settings, "manual")
        yield from _say(world, f"mode {mode}", insist=True)
        world.use(world.settings, mode)


@fault(0.5, holds=["line"], healthy=True)
def questions(world, rng):
    for question in rng.sample(_QUESTIONS, 4):
        yield from world.ask(question)


@fault(0.5, holds=["line"], healthy=True)
def reboot(world, rng):
    world.provocations += 1
    world.waive(5, "restarts")
    yield from world.ask("reboot")


@fault(holds=["person"], healthy=True)
def other_mode(world, rng):
    mode = rng.choice(["live", "monthly", "stow"])
    yield from _resume(world, mode)
    with world.trouble(stows=mode == "stow"):
        yield spell(rng, 30, 1800)
    yield from _resume(world, world.built["tracking.mode"])


@fault(holds=["person"])
def by_hand(world, rng):
    world.use(world.settings, "manual")
    for _ in range(rng.randint(1, 6)):
        name = rng.choice(list(world.axes))
        pose = [
            round(rng.uniform(a.low, a.high), 1) if (a := world.axes.get(n)) else 0 for n in ("pan", "tilt")
        ]
        yield from _say(
            world, rng.choice([f"jog {name} {rng.randint(-200, 200)}", "move {} {}".format(*pose)])
        )
        yield spell(rng, 0.1, 60)
    yield from _resume(world, world.built["tracking.mode"])


@fault(holds=["person"])
def new_limits(world, rng):
    """Often with the panel outside them. They may be saved, or last until the next restart."""
    axis = rng.choice(list(world.axes.values()))
    end, sign = rng.choice([("max", -1), ("min", 1)])
    key = f"{axis.name}.{end}"
    yield from _set(world, key, rng.choice([world.built[key], round(axis.angle + sign * rng.uniform(0, 60))]))
    yield spell(rng, 0.1, 600)
    if rng.random() < 0.3:
        yield from _say(world, "save")


@fault(holds=["person"])
def miscalibrate(world, rng):
    """A wrong calibration is tried, and a restart undoes it."""
    name = rng.choice(list(world.axes))
    key, value = rng.choice(
        [
            ("center", rng.randint(-40, 40)),
            ("reversed", not world.built[f"{name}.reversed"]),
            ("travel", world.built[f"{name}.travel"] * rng.choice([0.3, 0.3, 2])),
        ]
    )
    with world.trouble(waives=("sun",)):
        yield from _set(world, f"{name}.{key}", value)
        yield spell(rng, 0.2, 120)
        yield from _restart(world)


@fault(holds=["person"])
def sets_while_moving(world, rng):
    """The pose is changed in small steps, each by a `set`, and then the power fails."""
    axis, sign = rng.choice(list(world.axes.values())), rng.choice([-1, 1])
    key = f"{axis.name}.center"
    with world.trouble(waives=("sun",)):
        for _ in range(rng.randint(2, 8)):
            yield from _set(world, key, world.settings[key] + sign * rng.randint(2, 7))
            yield rng.uniform(0.1, 2)
        yield from _restart(world)


@fault(holds=["person"])
def half_a_change(world, rng):
    """A change that waits for a restart, then one that is valid only with it. Neither may run."""
    starts = world.board.starts
    world.board.installed |= set(with_imports(_HINGE))  # as an earlier flash may have left them
    if (yield from _say(world, "set mount.type tilt_only")):
        pan = world.axes.get("pan")
        valid_alone = pan and max(-pan.low, pan.high) > 150  # a servo that is geared up reaches so far
        if starts == world.board.starts and not valid_alone:
            yield from _say(world, rng.choice(["set pan.min 150", "set pan.max -150"]))
        yield spell(rng, 10, 600)
    yield from _restart(world)
