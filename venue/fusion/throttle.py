"""Limits how often one token may post to one server."""

import threading

BURST_SECONDS = 10


class Throttle:
    """A token bucket for each key, which holds BURST_SECONDS of its rate."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._paid_until: dict[int, float] = {}

    def admits(self, key: int, rate: float, now: float) -> bool:
        with self._lock:
            paid_until = max(self._paid_until.get(key, now), now) + 1 / rate
            if paid_until - now > BURST_SECONDS:
                return False
            self._paid_until[key] = paid_until
            return True
