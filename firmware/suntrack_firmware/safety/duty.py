"""How long a motor has run of late, against what its maker allows."""

_SLOT_MS, _SLOTS = 60000, 20
_WORTH_STARTING_MS = 10000


class DutyLimit:
    """`share` of any 20 minutes, which is how makers rate it: 10% is 2 minutes on and 18 off."""

    def __init__(self) -> None:
        self.share = 1.0
        self.resting = False
        self._slots = [0] * (_SLOTS + 1)  # the newest is still filling
        self._used_ms = self._slot_ms = 0

    def update(self, elapsed_ms: int, on_ms: int) -> None:
        if not (on_ms or self._used_ms):
            return
        self._slot_ms = min(self._slot_ms + elapsed_ms, _SLOT_MS * len(self._slots))
        while self._slot_ms >= _SLOT_MS:
            self._slot_ms -= _SLOT_MS
            self._used_ms -= self._slots.pop(0)
            self._slots.append(0)
        self._slots[-1] += on_ms
        self._used_ms += on_ms
        self.resting = self.share < 1 and self._used_ms >= self._limit_ms()

    def allows(self, run_ms: float) -> bool:
        """Whether a rested motor can run so long at once, and have some time to spare."""
        return self.share == 1 or 1.25 * run_ms < self.share * _SLOTS * _SLOT_MS

    def rest_s(self) -> int:
        """How much longer it must rest."""
        if not self.resting:
            return 0
        used_ms, wait_ms = self._used_ms, -self._slot_ms
        for slot in self._slots:
            if used_ms >= self._limit_ms():
                used_ms, wait_ms = used_ms - slot, wait_ms + _SLOT_MS
        return wait_ms // 1000 + 1

    def _limit_ms(self) -> float:
        return self.share * _SLOTS * _SLOT_MS - _WORTH_STARTING_MS * self.resting
