"""Ramps the servos to a pose, one axis at a time. Every pulse the tracker sends comes from here."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..aiming.axis import Axis
    from ..aiming.mounts import Mount
    from ..hardware.servo import Servo

FRAME_MS = 20
_MAX_STEP_MS = 2 * FRAME_MS  # a stalled loop delays a move; it does not make it leap
_TAKE_UP_MS = 300  # a limp servo pulls hard at its first pulses
_PAN, _TILT = 0, 1


class Motion:
    def __init__(self, servos: "tuple[Servo | None, Servo]") -> None:
        self.position = [0.0, 0.0]
        self.target = (0.0, 0.0)
        self.moving = True
        self._servos = servos
        self._engaged = [False, False]
        self._axes: tuple[Axis, ...] = ()
        self._release_after_ms: int | None = None
        self._urgent = self._must_engage = True
        self._axis: int | None = None
        self._origin = self._duration_ms = 0.0
        self._moved_ms = self._pause_ms = self._still_ms = 0

    def configure(self, mount: "Mount", release_after_s: float | None, pulses_us: list[float] | None) -> None:
        """Take up from the pulses last sent, so that neither a restart nor a new calibration jerks."""
        self._axes = mount.pan, mount.tilt
        self._release_after_ms = None if release_after_s is None else round(release_after_s * 1000)
        for index, axis in enumerate(self._axes):
            self.position[index] = axis.clamp(axis.angle(pulses_us[index])) if pulses_us else axis.stow
            if self._engaged[index]:
                self._send(index)
        self.target, self._axis = (self.position[_PAN], self.position[_TILT]), None

    def pulses_us(self) -> list[float]:
        return [axis.pulse_us(angle) for axis, angle in zip(self._axes, self.position)]

    def go(self, pan: float, tilt: float, urgent: bool) -> None:
        """An urgent pose flattens the panel before it turns it, and is held even if pulses are released."""
        target = self._axes[_PAN].clamp(pan), self._axes[_TILT].clamp(tilt)
        axis = self._axis
        if axis is not None and (target[axis] != self.target[axis] or urgent > self._urgent):
            self._axis = None
        if urgent and not self._urgent:
            self._must_engage = True
        self.target, self._urgent, self.moving = target, urgent, True
        if self._axis is None and self._pause_ms <= 0 and self._next_axis() is None:
            self.moving = False

    def update(self, elapsed_ms: int) -> None:
        if not self.moving:
            if self._release_after_ms is not None and not self._urgent and True in self._engaged:
                self._still_ms += elapsed_ms
                if self._still_ms >= self._release_after_ms:
                    self.release()
        elif self._pause_ms > 0:
            self._pause_ms -= min(elapsed_ms, _MAX_STEP_MS)
        elif self._axis is None:
            self._start_next()
        else:
            self._advance(self._axis, min(elapsed_ms, _MAX_STEP_MS))

    def release(self) -> None:
        for index, servo in enumerate(self._servos):
            self._engaged[index] = False
            if servo:
                servo.release()

    def _next_axis(self) -> int | None:
        for index in (_TILT, _PAN) if self._urgent else (_PAN, _TILT):
            limp = self._must_engage and not self._engaged[index]
            if self._servos[index] and (limp or self.position[index] != self.target[index]):
                return index
        return None

    def _start_next(self) -> None:
        index = self._next_axis()
        if index is None:
            self.moving = self._must_engage = False
            self._still_ms = 0
        elif not self._engaged[index]:
            self._send(index)
            self._pause_ms = _TAKE_UP_MS
        else:
            self._axis, self._origin, self._moved_ms = index, self.position[index], 0
            self._duration_ms = 1000 * self._axes[index].move_s(self.target[index] - self._origin)

    def _advance(self, index: int, step_ms: int) -> None:
        self._moved_ms += step_ms
        if self._moved_ms >= self._duration_ms:
            self.position[index], self._axis = self.target[index], None
        else:
            share = self._moved_ms / self._duration_ms
            eased = share * share * (3 - 2 * share)
            self.position[index] = self._origin + eased * (self.target[index] - self._origin)
        self._send(index)

    def _send(self, index: int) -> None:
        servo = self._servos[index]
        if servo:
            servo.pulse(self._axes[index].pulse_us(self.position[index]))
            self._engaged[index] = True
