"""How far a floor's clock may go. It follows the observations, so that a delay changes nothing but the wait."""

import math
from dataclasses import dataclass

from venue.fusion.parcels import Label

WAIT = 3.0
# After a break, each sender comes back at its own next retry.
WAIT_AFTER_BREAK = 7.0
REJOIN = 2.0
STEADY_GAP, STEADY_RUN = 0.6, 10
FORGET = 600.0


@dataclass
class Sender:
    """`least_lag` is its smallest delay since it last kept up. The floor waits for it until `deadline`."""

    mark: float = -math.inf
    lag: float = 0.0
    least_lag: float = math.inf
    run: int = 0
    deadline: float | None = None


class Pace:
    """A tick may run once every steady sender has passed it. One that stalls is waited for, but not for long.

    A sender is steady if it states its marks, or has kept up a quick run of batches. A reader that posts only when it
    hears a tag is neither, and holds nobody up.
    """

    def __init__(self) -> None:
        self._senders: dict[str, Sender] = {}

    def hear(self, label: Label, clock: float) -> None:
        """Hearing a batch again changes nothing."""
        sender = self._senders.setdefault(label.sender, Sender(deadline=-math.inf))
        if label.mark <= sender.mark:
            return
        quick = label.mark - sender.mark <= STEADY_GAP
        sender.run = STEADY_RUN if label.promised else sender.run + 1 if quick else 0
        sender.mark, sender.lag = label.mark, label.received - label.mark
        keeps_up = min(self._leader().mark, label.received) - sender.mark <= WAIT
        # A backlog gains on the present. A clock that is merely slow does not, and must not drag the floor with it.
        gains = sender.lag < sender.least_lag - 0.5
        if keeps_up or gains:
            sender.least_lag = math.inf if keeps_up else sender.lag
            if sender.mark >= clock - REJOIN:
                sender.deadline = None

    def limit(self, now: float) -> float | None:
        """The time up to which the floor has its observations, or None before the first."""
        if not self._senders:
            return None
        leader = self._leader()
        limit = front = min(leader.mark, now)
        for name, sender in list(self._senders.items()):
            if sender.run >= STEADY_RUN and sender.mark < front:
                if sender.deadline is None:
                    sender.deadline = now + (WAIT if leader.lag < WAIT else WAIT_AFTER_BREAK)
                if now < sender.deadline:
                    limit = min(limit, sender.mark)
                    continue
            if sender.mark < front - FORGET:
                del self._senders[name]
        return limit

    def front(self) -> float | None:
        """The furthest that any sender has come."""
        return self._leader().mark if self._senders else None

    def _leader(self) -> Sender:
        return max(self._senders.values(), key=lambda sender: sender.mark)
