"""Whether the clock or the ticks are wrong, on a board whose ticks are rough while it sleeps.

When the two part, the board stays awake, where its ticks come from a crystal. If the clock then keeps pace,
the ticks were to blame, and their error is allowed for from then on.
"""

from .naps import ESP32_DRIFT_ONE_IN

_ROUGHEST = 1 / ESP32_DRIFT_ONE_IN
_ALLOWED_ONE_IN = 100  # so that the ticks' wander with temperature does not keep the board awake
_SUSPECT_S, _PROOF_S = 15, 5
_AUDIT_S, _VERDICT_S = 10, 40  # stay awake for as long as the suspected rate takes to gain so much
_STEP_MS = 5000  # more at once is no rate: the clock has been set, or the timekeeper will name it


class RateAudit:
    def __init__(self) -> None:
        self.proved = False  # that the clock is wrong: judge it as strictly as on a board that never sleeps
        self._now: int | None = None
        self._lead_ms = self._span_ms = self._awake_ms = 0
        self._suspected = self._rough = 0.0

    @property
    def under_way(self) -> bool:
        return self.proved or self._awake_ms > 0

    def update(self, now: int | None, faulty: bool, elapsed_ms: int, asleep_ms: int) -> None:
        """`now` follows the clock. `asleep_ms` is the part of `elapsed_ms` that was slept."""
        last, self._now = self._now, now
        if faulty or now is None or last is None:
            self._begin(0)
            return
        self._span_ms += elapsed_ms
        if self.proved:
            if self._span_ms >= self._awake_ms:
                self.proved = False
                self._begin(0)
            return
        gained_ms = 1000 * (now - last) - elapsed_ms - round(self._rough * asleep_ms)
        if abs(gained_ms) > _STEP_MS:
            self._begin(0)
            return
        self._lead_ms += gained_ms
        if self._awake_ms > 0:
            self._judge_awake()
        else:
            self._watch()

    def _watch(self) -> None:
        excess_s = abs(self._lead_ms) // 1000 - self._span_ms // 1000 // _ALLOWED_ONE_IN
        if excess_s > _SUSPECT_S:
            self._suspected = self._lead_ms / max(self._span_ms, 1)
            self._begin(_AUDIT_S)
        elif excess_s < 0:
            self._begin(0)

    def _judge_awake(self) -> None:
        if abs(self._lead_ms) > 1000 * _PROOF_S:
            self.proved = True
            self._begin(_VERDICT_S)
        elif self._span_ms >= self._awake_ms:
            self._rough = max(-_ROUGHEST, min(self._rough + self._suspected, _ROUGHEST))
            self._begin(0)

    def _begin(self, awake_to_gain_s: int) -> None:
        self._lead_ms = self._span_ms = 0
        self._awake_ms = awake_to_gain_s and round(1000 * awake_to_gain_s / abs(self._suspected))
