"""Motors with each kind of feedback, their jams and dead sensors, and one more invariant:

motors     none is left running: not against a jam, not at an end switch, and not while the firmware is away
"""

from tests.invariants.faults import fault, spell
from tests.invariants.parts import clock
from tests.invariants.plant import Axis, axis_names

ORDER = 40
_FEEDBACKS = "timed", "pulses", "potentiometer", "inclinometer"
_STEP_S, _STALL_S = 0.5, 5


def draw(rng, given, pins):
    if rng.random() > 0.15:
        return
    names = axis_names(given)
    for name in rng.sample(names, rng.randint(1, len(names))):
        for key in ("pin", "min_us", "max_us", "gear_ratio", "speed", "min", "max", "center"):
            given.pop(f"{name}.{key}", None)
        bridge, feedback = rng.choice(["two_input", "pwm_dir", "relays"]), rng.choice(_FEEDBACKS)
        own = {"drive": "motor", "bridge": bridge, "feedback": feedback, "active_low": rng.random() < 0.4}
        own |= {"forward_pin": pins.take("motor_pwm"), "reverse_pin": pins.take("motor_pwm"), "duty": 1}
        own |= {"stroke_s": rng.randint(30, 70), "travel": rng.choice([100, 130])}
        if rng.random() < 0.5:
            own |= {"link_base_mm": 600, "link_arm_mm": 200, "link_angle": 90}
            own |= {"retracted_mm": 465, "stroke_mm": 299}
        if feedback == "pulses":
            own |= {"feedback_pin": pins.take("contact"), "pulses_per_stroke": rng.choice([250, 600])}
        elif feedback == "potentiometer":
            own |= {"feedback_pin": pins.take("analog"), "feedback_retracted": 0.3, "feedback_extended": 2.4}
        elif feedback == "inclinometer":
            given["inclinometer.chip"] = rng.choice(["adxl345", "lis3dh", "mpu6050"])
        given |= {f"{name}.{key}": value for key, value in own.items()}
    if "inclinometer.chip" in given:
        given["inclinometer.servo_error"] = (
            360  # a servo here is at once where it is sent, even with no supply
        )


def cost(settings):
    return 1 + sum(settings.get(f"{name}.drive") == "motor" for name in axis_names(settings))


def attach(world):
    motors = [MotorAxis(world, name) for name in world.board.parts.get("motors", ())]
    world.axes.update({axis.name: axis for axis in motors})
    return [jam, dead_feedback] * any(axis.feedback != "timed" for axis in motors)


class MotorAxis(Axis):
    def __init__(self, world, name):
        self.plant, self.feedback = world.board.parts["motors"][name], world.built[f"{name}.feedback"]
        self.ends = sorted(map(self.plant.angle_at, (0, 1)))
        self.homes, self.slack = self.feedback in ("timed", "pulses"), 0.8
        if self.homes:  # after a restart in wind, a stow goes by the stored position
            self.slack = 7 if self.feedback == "timed" else 3
        super().__init__(world, name)
        self._stroke_s, self._watching = max(self.plant.stroke_s.values()), False
        world.board.output_watchers.append(self._started)

    @property
    def angle(self):
        return self.plant.angle

    def configure(self):
        low, high = self.setting("min"), self.setting("max")
        self.low = self.ends[0] if low is None else max(low, self.ends[0])
        self.high = self.ends[1] if high is None else min(high, self.ends[1])
        self.stow, self.park = (min(max(self.setting(key), self.low), self.high) for key in ("stow", "park"))

    def move_s(self, degrees):
        """With a look before and after, a correction, and perhaps a homing on the way."""
        return 20 + self._stroke_s * (2.3 * self.homes + 1.3 * abs(degrees) / (self.ends[1] - self.ends[0]))

    def _started(self, _):
        if self.plant.command and not self._watching:
            self._watching = True
            self.world.spawn(self._watch())

    def _watch(self):
        world, plant, began, stalled_s = self.world, self.plant, self.world.now, self.plant.stalled_s
        while plant.command or plant.speed:
            if self.homes and [self.low, self.high] != self.ends:  # the end switches lie past the limits
                world.waive(3 * self._stroke_s, "limits")
            (world.moved if plant.command else world.judge.within_limits)(self)
            world.require(not plant.both_on, "motors", f"both of {self.name}'s inputs were on")
            world.require(world.now - began < 2 * self._stroke_s, "motors", f"{self.name} is left running")
            most_s = 2 * self._stroke_s if _may_be_stowing(world) else _STALL_S
            world.require(
                plant.stalled_s - stalled_s <= most_s, "motors", f"{self.name} pushes against a jam"
            )
            yield _STEP_S
            if not plant.command:
                began, stalled_s = world.now, plant.stalled_s
        self._watching = False


def _may_be_stowing(world):
    """A stow runs on by time, since a jam looks like a dead sensor. To have no time to go by is one too."""
    stows = any(t.stows or (t.halts and t.names == clock.NAMES) for t in world.current())
    return stows or world.waived("sun") or world.mode == "stow"


def _measured_axis(world, rng):
    """Cannot be noticed: the jam of a motor that has no sensor."""
    return rng.choice([a for a in world.axes.values() if getattr(a, "feedback", "timed") != "timed"])


def _mended(world):
    """Someone says so, or it would be up to half a day before the next try."""
    yield from world.take("line")
    yield from world.insist("reboot")
    world.held.remove("line")
    yield world.move_s()


@fault(2, holds=["motor", "person"])
def jam(world, rng):
    axis = _measured_axis(world, rng)
    with world.trouble(f"{axis.name}_jam", halts=True, waives=("stow", "limits", "restarts")):
        axis.plant.jammed = True
        yield spell(rng, 10, 3000)
        axis.plant.jammed = False
        yield from _mended(world)


@fault(2, holds=["motor", "person"])
def dead_feedback(world, rng):
    """A stow is still due, by time, and so less exactly."""
    axis = _measured_axis(world, rng)
    chip = world.board.parts["inclinometer"].chip if axis.feedback == "inclinometer" else None
    axes = list(world.axes.values()) if chip else [axis]
    names = [f"{a.name}_{kind}" for a in axes for kind in ("jam", "feedback")]
    usual = [(a, a.slack, a.homes) for a in axes if isinstance(a, MotorAxis)]
    with world.trouble(*names, halts=True, waives=("limits", "restarts")):
        for one, _, _ in usual:
            one.slack, one.homes = 7, True
        if chip:
            chip.connected = False
        else:
            axis.plant.sensor_dead, axis.plant.dead_v = True, rng.choice([0.0, 3.3])
        yield spell(rng, 10, 3000)
        axis.plant.sensor_dead = False
        if chip:
            chip.connected = True
        yield from _mended(world)
        for one, slack, homes in usual:
            one.slack, one.homes = slack, homes
