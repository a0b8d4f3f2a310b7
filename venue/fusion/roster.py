"""Who holds which tag at a given tick. One roster serves all of a worker's floors in a venue."""

import math
import time
from datetime import timedelta
from typing import Any, NamedTuple

from django.db import connection
from django.utils import timezone

from tracking import ticks
from tracking.frames import Holder
from venue.fusion import sql
from venue.visitors.models import Holding

# A look at recent changes misses deletions and slow commits, so everything is compared this often.
AUDIT_EVERY = 3.0
RECENT = timedelta(seconds=10)
# A subquery, because a join tempts PostgreSQL to start from the venue's tags rather than from the few holdings.
_VERSIONS = (
    "SELECT h.id, h.changed FROM visitors_holding h "
    "WHERE (SELECT t.venue_id FROM visitors_tag t WHERE t.id = h.tag_id) = %s"
)
_AT_ONCE = 900


class Loan(NamedTuple):
    """From tick `start` up to, but not including, tick `end`."""

    version: Any
    tag: str
    holder: Holder
    start: int
    end: float


class Holders(NamedTuple):
    """They stay the same from tick `start` to tick `last`."""

    by_tag: dict[str, Holder]
    start: float
    last: float


class Roster:
    def __init__(self, venue_id: int) -> None:
        self.venue_id = venue_id
        self._loans: dict[int, Loan] = {}
        self._answer: Holders | None = None
        self._covers_from = self._oldest_asked = math.inf
        self._next_audit = 0.0
        self._looked = timezone.now()
        self._stale = True

    def expire(self) -> None:
        """Call after reading pending batches: a tag that was handed out before one of them came must be known."""
        self._stale = True

    def at(self, tick: int) -> Holders:
        """As committed by the last `expire`. The same object is returned for as long as it is right."""
        self._oldest_asked = min(self._oldest_asked, tick)
        looked = timezone.now()
        if tick < self._covers_from or time.monotonic() > self._next_audit:
            self._audit()
            self._looked, self._stale = looked, False
        elif self._stale:
            since = connection.ops.adapt_datetimefield_value(self._looked - RECENT)
            self._fetch(dict(sql.rows(f"{_VERSIONS} AND h.changed > %s", self.venue_id, since)))
            self._looked, self._stale = looked, False
        if self._answer is None or not self._answer.start <= tick <= self._answer.last:
            loans = self._loans.values()
            edges = [edge for loan in loans for edge in (loan.start, loan.end)]
            start = max([self._covers_from, *(edge for edge in edges if edge <= tick)])
            last = min((edge for edge in edges if edge > tick), default=math.inf) - 1
            by_tag = {loan.tag: loan.holder for loan in loans if loan.start <= tick < loan.end}
            self._answer = Holders(by_tag, start, last)
        return self._answer

    def _audit(self) -> None:
        first = int(self._oldest_asked) - 50
        statement = f'{_VERSIONS} AND (h."end" IS NULL OR h."end" >= %s)'
        versions = dict(sql.rows(statement, self.venue_id, ticks.time_of(first - 1)))
        self._fetch(versions)
        for gone in self._loans.keys() - versions.keys():
            del self._loans[gone]
            self._answer = None
        self._covers_from, self._oldest_asked, self._next_audit = first, math.inf, time.monotonic() + AUDIT_EVERY

    def _fetch(self, versions: dict[int, Any]) -> None:
        known = self._loans
        changed = [pk for pk, version in versions.items() if pk not in known or known[pk].version != version]
        for first in range(0, len(changed), _AT_ONCE):
            self._answer = None
            for row in Holding.objects.filter(pk__in=changed[first : first + _AT_ONCE]).select_related(
                "tag", "visitor"
            ):
                start, end = ticks.at_or_after(row.start), math.inf if row.end is None else ticks.at_or_after(row.end)
                known[row.pk] = Loan(versions[row.pk], row.tag.code, row.visitor.holder(), start, end)
