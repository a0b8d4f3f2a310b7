"""Notices that a device's clock has jumped, and by how much."""

import math
from dataclasses import dataclass

JUMP = 60.0
JITTER = 1.0
PROOF = 2.0
HOUR = 3600


@dataclass
class Clock:
    """Nothing comes from the future, so a jump forward is plain at once.

    Old times may be a backlog, which must never pass for live. They count as a jump only if they go back behind what
    the device has already sent, and then either by whole hours or at the pace of real time for PROOF seconds.
    """

    offset: float = 0.0
    newest: float = -math.inf
    suspected: tuple[float, float] | None = None

    def read(self, time: float, now: float) -> float:
        """What to subtract from the times of a batch that ends at `time` and arrives `now`."""
        lead = time - now
        if abs(lead) < JUMP / 2:
            self.offset = 0.0
        elif lead - self.offset > (2 * JITTER if self.offset else JUMP):
            self.offset = _whole_hours(lead) or lead if lead > 0 else 0.0
        elif time - self.offset < self.newest - JUMP:
            self._suspect(lead, now)
        if time - self.offset >= self.newest:
            self.newest, self.suspected = time - self.offset, None
        return self.offset

    def _suspect(self, lead: float, now: float) -> None:
        if self.suspected is None or abs(lead - self.suspected[0]) > JITTER:
            self.suspected = (lead, now)
        if _whole_hours(lead) or now - self.suspected[1] >= PROOF:
            self.offset = _whole_hours(lead) or max(lead, self.suspected[0])


def _whole_hours(lead: float) -> float:
    """A wrong time zone is exact, and is undone exactly. Zero for any other error."""
    whole = round(lead / HOUR) * HOUR
    return float(whole) if -2 * JITTER <= lead - whole <= JITTER else 0.0
