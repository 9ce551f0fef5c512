"""What to make of one restart after another: a weak supply, or firmware that cannot run."""

_CRASHES_BEFORE_SAFE_MODE = 3
_FIRST_SAFE_S, _LONGEST_SAFE_S = 300, 3600
PROVEN_MS = 900000  # a run this long ends a row of crashes

# Starting the drives costs strikes, which are stored first and then earned back. A supply that
# fails at once reaches the limit in three starts, and one that sags slowly in twelve.
_PER_START, _FOR_A_MOVE, _LIMIT = 4, 3, 12
_STEADY_MS, _STRONG_MS = 2000, 300000
_FIRST_WAIT_MS, _LONGEST_WAIT_MS, _LONGEST_WAIT_IN_WIND_MS = 20000, 900000, 180000


def safe_mode_s(crashes: int) -> int:
    """How long to stay in safe mode after this many crashes and hangs in a row."""
    extra = crashes - _CRASHES_BEFORE_SAFE_MODE
    return 0 if extra < 0 else min(_FIRST_SAFE_S << min(extra, 8), _LONGEST_SAFE_S)


def weak_supply(strikes: int) -> bool:
    return strikes >= _LIMIT


class SupplyGuard:
    """Keeps the drives off, for longer each time, while starting them ends in a power cut."""

    def __init__(self, strikes: int, windy: bool, untried: int) -> None:
        """`untried` counts the drives that have not asked for current since the start."""
        self.strikes = strikes
        self.fault = "brown_out" if weak_supply(strikes) else None
        self._untried = untried
        self._wait_ms = self._on_ms = self._still_ms = self._owed = 0
        if self.fault:
            doublings = min((strikes - _LIMIT) // _PER_START, 8)
            longest_ms = _LONGEST_WAIT_IN_WIND_MS if windy else _LONGEST_WAIT_MS
            self._wait_ms = min(_FIRST_WAIT_MS << doublings, longest_ms)

    def try_now(self) -> None:
        self._wait_ms = 0

    def update(self, elapsed_ms: int, moving: bool, untried: int) -> bool:
        """Whether the drives may run. Store `strikes` before they do."""
        self._wait_ms = max(0, self._wait_ms - elapsed_ms)
        if self._wait_ms:
            return False
        self._on_ms = min(self._on_ms + elapsed_ms, _STRONG_MS)
        self._still_ms = 0 if moving else min(self._still_ms + elapsed_ms, _STEADY_MS)
        owed = self._owed
        if untried < self._untried:
            owed, self._untried, self._on_ms, self._still_ms = _PER_START, untried, 0, 0
        elif self._on_ms == _STRONG_MS:
            owed, self.fault = 0, None
            if not untried:  # standing still proves nothing of a motor that has yet to start
                self.strikes = self._owed
        elif self._still_ms == _STEADY_MS:
            owed, self.fault = min(owed, _PER_START - _FOR_A_MOVE), None
        self.strikes += owed - self._owed
        self._owed = owed
        return True
