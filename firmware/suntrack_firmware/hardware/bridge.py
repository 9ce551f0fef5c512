"""The two pins that run a motor: an H-bridge's inputs, PWM and direction, or a pair of relays."""

import sys

from machine import PWM, Pin, Timer

from .output_pin import OutputPin
from .pins import claim
from .ticks import ticks_diff, ticks_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PWM_HZ = 20000  # above hearing, and the most that common bridges take
_FULL = 65535
_FIRST_SHARE, _RAMP_MS = 0.25, 200
_REVERSAL_MS = 500
_UNATTENDED_MS, _REARM_MS = 1000, 200


class _PwmPin:
    def __init__(self, pin: int, active_low: bool) -> None:
        self._pin, self._active_low = Pin(pin), active_low
        self._pwm: PWM | None = None
        if active_low:  # PWM starts low for an instant, so it waits until the pin is wanted
            self._pin.init(Pin.OUT, value=1)
        else:
            self._pwm = PWM(self._pin, freq=_PWM_HZ, duty_u16=0)

    def set(self, share: float) -> None:
        duty = round(_FULL * (1 - share if self._active_low else share))
        if self._pwm:
            self._pwm.duty_u16(duty)
        elif share:
            self._pwm = PWM(self._pin, freq=_PWM_HZ, duty_u16=duty)

    def hold_off(self) -> None:
        """A soft reset stops PWM and may leave the pin low, but a plain output stays as it is."""
        if self._pwm and self._active_low:
            if sys.platform == "esp32":  # on rp2 it would stop the slice's other channel
                self._pwm.deinit()
            self._pin.init(Pin.OUT, value=1)
            self._pwm = None


class Bridge:
    """It starts softly, pauses before it reverses, and stops by itself unless `run` keeps being called.

    `way` is 1 while it runs forward, -1 in reverse, and 0 when it is off.
    """

    def __init__(self, settings: "dict[str, Any]", name: str) -> None:
        kind, active_low = settings[name + ".bridge"], settings[name + ".active_low"]
        self._soft, self._steered = kind != "relays", kind == "pwm_dir"
        first, second = _PwmPin if self._soft else OutputPin, _PwmPin if kind == "two_input" else OutputPin
        self._forward = claim(settings, name + ".forward_pin", lambda pin: first(pin, active_low))
        self._reverse = claim(settings, name + ".reverse_pin", lambda pin: second(pin, active_low))
        self.swapped = False
        self.way = self._last_way = 0
        self.on_ms = 0  # in all
        self._run_ms = self._share = 0.0
        self._off_ms = self._ramp_ms = 0
        self._counted_at = self._armed_at = ticks_ms()
        self._cut_at: int | None = None
        self._timer = Timer(-1 if sys.platform == "rp2" else 0)

    def run(self, way: int) -> None:
        self._count()
        if self.way and way != self.way:
            self._switch_off()
        if not way or (not self.way and way != self._last_way and self._off_ms < _REVERSAL_MS):
            return
        if not self.way or ticks_diff(self._counted_at, self._armed_at) >= _REARM_MS:
            self._armed_at = self._counted_at
            self._timer.init(mode=Timer.ONE_SHOT, period=_UNATTENDED_MS, callback=self._cut)
        self.way = self._last_way = way
        if self._share < 1:
            self._share = (
                min(1, _FIRST_SHARE + (1 - _FIRST_SHARE) * self._ramp_ms / _RAMP_MS) if self._soft else 1
            )
            self._switch_on((way > 0) != self.swapped)

    def take_run_ms(self) -> float:
        """How long it has run since the last call, as if at full speed. Reverse is negative."""
        self._count()
        run_ms, self._run_ms = self._run_ms, 0.0
        return run_ms

    def release(self) -> None:
        self._outputs_off()
        self.run(0)
        for pin in (self._forward, self._reverse):
            if isinstance(pin, _PwmPin):
                pin.hold_off()

    def _count(self) -> None:
        """By the clock, since the loop's own count of time includes whatever came before a start."""
        now, cut_at, self._cut_at = ticks_ms(), self._cut_at, None
        if self.way:
            ms = max(0, ticks_diff(now if cut_at is None else cut_at, self._counted_at))
            self.on_ms += ms
            self._ramp_ms += min(ms, _RAMP_MS // 4)  # a slow pass does not skip the ramp
            self._run_ms += self.way * self._share * ms
            if cut_at is not None:
                self._switch_off()
        elif self._off_ms < _REVERSAL_MS:
            self._off_ms += abs(ticks_diff(now, self._counted_at))
        self._counted_at = now

    def _cut(self, _: Timer) -> None:
        """The loop has hung, and the watchdog is seconds away. This can come between any two lines."""
        if self.way:
            self._outputs_off()
            self._cut_at = ticks_ms()

    def _switch_on(self, forward: bool) -> None:
        share = self._share if self._soft else True
        if self._steered:
            self._reverse.set(not forward)
        (self._forward if forward or self._steered else self._reverse).set(share)

    def _switch_off(self) -> None:
        self._outputs_off()
        self.way, self._share, self._ramp_ms, self._off_ms = 0, 0.0, 0, 0

    def _outputs_off(self) -> None:
        self._forward.set(False)
        self._reverse.set(False)
