"""When a drive that has failed may try again: seldom, but for ever, since ice melts."""

_WAITS_S = (120, 900, 7200, 43200)
_FORGIVEN_MS = 6 * 3600000


class Retries:
    def __init__(self) -> None:
        self.failures = 0
        self._wait_ms: int | None = None
        self._clean_ms = 0

    def failed(self) -> None:
        self._wait_ms, self._clean_ms = 1000 * _WAITS_S[min(self.failures, len(_WAITS_S) - 1)], 0
        self.failures += 1

    @property
    def waiting(self) -> bool:
        return self._wait_ms is not None

    def stop_waiting(self) -> None:
        self._wait_ms = None

    def due(self, elapsed_ms: int) -> bool:
        """Whether the wait is over."""
        if self._wait_ms is not None:
            self._wait_ms -= elapsed_ms
            return self._wait_ms <= 0
        if self.failures:
            self._clean_ms += elapsed_ms
            if self._clean_ms >= _FORGIVEN_MS:
                self.failures = 0
        return False
