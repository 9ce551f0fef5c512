"""The timekeeper of a tracker that also has GPS or network time.

The order of trust is GPS, NTP, the clock chip, the board's ticks. A time that a person sets goes into the
chip, and has the chip's rank.
"""

from .timekeeper import Timekeeper

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .timekeeper import Clock

# What became of an offer.
IMPOSSIBLE, UNCONFIRMED, KEPT, STEPPED = range(4)

_EARLIEST, _LATEST = 1735689600, 4102444800  # 2025 and 2100
_ROLL_OVER_S = 1024 * 604800
_GPS_RULES_MS = 7200000
_STEADY_MS, _JITTER_MS = 4000, 1500
_SMALL_STEP_S = 10


class GuidedTimekeeper(Timekeeper):
    def __init__(self, clock: "Clock", holdover_s: int) -> None:
        super().__init__(clock, holdover_s)
        self._run_ms = self._gps_rules_until_ms = 0
        self._claims: dict[str, tuple[int, int]] = {}  # source -> its lead on the ticks, and since when

    def update(self, elapsed_ms: int) -> None:
        self._run_ms += elapsed_ms
        super().update(elapsed_ms)

    def interval_s(self, usual_s: int) -> int:
        """How long a source may rest. One that stands in for the chip must speak within the holdover."""
        return min(usual_s, self._holdover_s // 3) if self.fault else usual_s

    def offer(self, source: str, unix_time: int) -> int:
        """`source` is "gps" or "ntp". STEPPED means that the time was unknown, or well out."""
        gps, error_s = source == "gps", None if self.now is None else abs(unix_time - self.now)
        rolled_over = gps and error_s and abs(error_s - _ROLL_OVER_S) < 86400
        if rolled_over or not _EARLIEST <= unix_time < _LATEST:
            return IMPOSSIBLE
        if error_s is not None and not gps and self._run_ms < self._gps_rules_until_ms:
            return KEPT
        # An NTP reply answers our own question. A sentence may be an old one, repeated.
        if (gps or (error_s or 0) > _SMALL_STEP_S) and not self._is_steady(source, unix_time):
            return UNCONFIRMED
        self._claims.pop(source, None)
        if gps:
            self._gps_rules_until_ms = self._run_ms + _GPS_RULES_MS
        self._unconfirmed_s = 0
        if error_s is None or error_s > 1 or self._chip_is_off(unix_time):
            self._adopt(unix_time)
        return STEPPED if error_s is None or error_s > _SMALL_STEP_S else KEPT

    def _is_steady(self, source: str, unix_time: int) -> bool:
        """Whether the source has kept step with the ticks for some seconds."""
        lead_ms, claim = unix_time * 1000 - self._run_ms, self._claims.get(source)
        if claim and abs(lead_ms - claim[0]) <= _JITTER_MS:
            return self._run_ms - claim[1] >= _STEADY_MS
        self._claims[source] = lead_ms, self._run_ms
        return False

    def _chip_is_off(self, unix_time: int) -> bool:
        """Of a chip that passes for good. One with a fault is already being repaired."""
        try:
            return not self.fault and abs((self._clock.read() or 0) - unix_time) > 1
        except (OSError, ValueError):
            return False

    def _adopt(self, unix_time: int) -> None:
        """Unlike `set`, it needs no chip, and leaves a fault standing until the chip is seen to run."""
        self.now = self._time = self._anchor = unix_time
        self._ms = self._unread_s = self._span_s = self._bad_reads = 0
        try:
            self._clock.write(unix_time)
            self._last_reading = unix_time
        except OSError:
            pass  # the next check names it
