"""The axes as they really are: they move as the pins say, whatever the firmware believes."""

_FRAME_S = 0.02


def axis_names(settings):
    return ("tilt",) if settings["mount.type"] in ("single_axis", "tilt_only") else ("pan", "tilt")


class Axis:
    """What the judge asks of any drive. It calls `world.moved(self)` when it starts, or as it goes."""

    angle = 0.0  # the true one
    slack = 0.1  # how far from where it was sent a healthy one may stop

    def __init__(self, world, name):
        self.world, self.name = world, name
        self.configure()

    def configure(self):
        """Called again whenever other settings start to run."""
        half = self.setting("travel") / self.setting("gear_ratio") / 2
        end = 90 if self.name == "tilt" else 1e9
        low, high = self.setting("min"), self.setting("max")
        low = max(self.setting("center") - half, -end, -end if low is None else low)
        high = min(self.setting("center") + half, end, end if high is None else high)
        self.low, self.high = sorted(map(self.true_angle, (low, high)))
        self.stow, self.park = (
            self.true_angle(min(max(self.setting(key), low), high)) for key in ("stow", "park")
        )

    def setting(self, key):
        return self.world.settings[f"{self.name}.{key}"]

    def true_angle(self, angle):
        """Where an angle in the running settings really is. They differ if the calibration is wrong."""
        return angle

    def move_s(self, degrees):
        """The longest that a move may take."""
        raise NotImplementedError


class Servo(Axis):
    """It is at once where its pulse says, if it has power, and stays put when limp."""

    def __init__(self, world, name):
        self._true_scale = _scale(world.settings, name)
        super().__init__(world, name)
        self.angle = self.stow
        self._pin, self._supply_pin = self.setting("pin"), world.settings["servos.power_pin"]
        self._engaged = False
        world.board.output_watchers.append(self._follow)

    def configure(self):
        self._scale = _scale(self.world.settings, self.name)
        super().configure()
        self._speed = self.setting("speed") * abs(self._scale[1] / self._true_scale[1])
        self.slack = 0.02 + 0.5 / abs(self._true_scale[1])  # a step of the PWM is 0.31 us

    def true_angle(self, angle):
        return self._angle_at(self._scale[0] + angle * self._scale[1])

    def move_s(self, degrees):
        return 0.6 + 1.6 * abs(degrees) / self._speed

    def _angle_at(self, pulse_us):
        return (pulse_us - self._true_scale[0]) / self._true_scale[1]

    def _follow(self, pin):
        if pin != self._pin and pin != self._supply_pin:
            return
        board = self.world.board
        pulse_us = board.pulse_us(self._pin)
        engaged = pulse_us and (self._supply_pin is None or board.outputs.get(self._supply_pin))
        if engaged:
            before, self.angle = self.angle, self._angle_at(pulse_us)
            most = 3 * _FRAME_S * self._speed + self.slack if self._engaged else None
            self.world.judge.no_leap(self, abs(self.angle - before), most)
            self.world.moved(self)
        self._engaged = engaged


def _scale(settings, name):
    """The pulse at zero, and the microseconds in a degree."""
    low, high, travel, gear, center, backwards = (
        settings[f"{name}.{key}"]
        for key in ("min_us", "max_us", "travel", "gear_ratio", "center", "reversed")
    )
    per_degree = (high - low) / travel * gear * (-1 if backwards else 1)
    return (low + high) / 2 - center * per_degree, per_degree
