"""One device's health as it is stored, and the running count that a server adds to it once a second."""

import math
from collections import Counter
from dataclasses import dataclass, field

from venue.fusion.signs import Pulse

RATE_SPAN = 5.0
OFFSET_SPAN = 30.0
READ_SPAN = 30.0
REJECTIONS_KEPT = 86400.0
MOST_REASONS = 20


@dataclass
class Tally:
    """Since the last write. `lead` is the device's time less the server's, in its least delayed batch."""

    seen: float | None = None
    count: int = 0
    crowd: int = 0
    vouched: float | None = None
    lead: float | None = None
    corrected: bool = False
    reads: int = 0
    tags: int = 0
    starting_until: float | None = None
    rejected: Counter[str] = field(default_factory=Counter)


@dataclass
class Vitals:
    seen: float | None = None
    due: float | None = None
    vouched: float | None = None
    rate: float = 0.0
    rate_at: float = 0.0
    lead: float = 0.0
    lead_at: float = 0.0
    corrected: bool = False
    reads: float = 0.0
    tags: float = 0.0
    rejected: dict[str, int] = field(default_factory=dict)
    rejected_at: float = 0.0
    starting_until: float = 0.0

    def add(self, tally: Tally, now: float) -> None:
        if tally.starting_until is not None:
            self.starting_until = tally.starting_until
        if tally.seen is not None:
            self._hear(tally, tally.seen)
        if tally.lead is not None:
            if tally.lead > self.lead or tally.corrected != self.corrected or now - self.lead_at > OFFSET_SPAN:
                self.lead, self.lead_at = tally.lead, now
            self.corrected = tally.corrected
        elif tally.vouched is not None and self.lead < 0 and now - self.rate_at > RATE_SPAN:
            # Its last rows may have been a backlog, and a quiet antenna would bear the blame until its next read.
            self.lead = 0.0
        # The last few dozen tags decide, so that the warning ends soon after the reader is set right.
        fading = 0.97**tally.tags
        self.reads, self.tags = self.reads * fading + tally.reads, self.tags * fading + tally.tags
        if tally.rejected:
            counts = Counter(self.rejections(now)) + tally.rejected
            self.rejected, self.rejected_at = dict(counts.most_common(MOST_REASONS)), now

    def rate_now(self, now: float) -> float:
        return self.rate * math.exp(min(self.rate_at - now, 0) / RATE_SPAN)

    def rejections(self, now: float) -> dict[str, int]:
        return self.rejected if now - self.rejected_at < REJECTIONS_KEPT else {}

    @property
    def reports_once(self) -> bool:
        """A working reader repeats a tag many times while it is in range."""
        return self.tags >= 8 and self.reads < 1.2 * self.tags

    def _hear(self, tally: Tally, seen: float) -> None:
        pulse = Pulse(self.due, self.vouched)
        if tally.vouched is not None:
            pulse.vouch(tally.vouched)
        if tally.count:
            pulse.hear(seen, tally.crowd)
            span = min(max(seen - self.rate_at, 0.01), RATE_SPAN)
            weight = 1 - math.exp(-span / RATE_SPAN)
            self.rate, self.rate_at = self.rate_now(seen) + weight * tally.count / span, seen
        self.seen, self.due, self.vouched = max(seen, self.seen or seen), pulse.due, pulse.vouched
