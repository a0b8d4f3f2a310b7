"""A period cut into days, hours or five minutes, with the outages in each."""

import time
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from tracking.flows.tallies import SLOT_SECONDS
from tracking.observations import Ints
from venue.reports.days import day_of, local, moment_of
from venue.reports.outages import Outage, outages_between
from venue.reports.query import Query

MOST_DAYS_BY_HOUR = 7


@dataclass(frozen=True, eq=False)
class Buckets:
    """Bucket i holds the slots from `edges[i]` up to `edges[i + 1]`. `places` match it with an earlier period's."""

    edges: Ints
    labels: list[str]
    places: list[int]

    def sums(self, slots: Ints, values: Ints | None = None) -> Ints:
        return np.bincount(self._of(slots), values, len(self.labels) + 2)[1:-1].astype(np.int64)

    def peaks(self, slots: Ints, values: Ints) -> Ints:
        peaks = np.zeros(len(self.labels) + 2, np.int64)
        np.maximum.at(peaks, self._of(slots), values)
        return peaks[1:-1]

    def _of(self, slots: Ints) -> Ints:
        """With a spare bucket at each end: days that were counted in another time zone overhang the period."""
        return np.searchsorted(self.edges, slots, side="right")


class Timeline:
    """It ends now, so that what is yet to come is not drawn as quiet. Slots are counted from the epoch."""

    def __init__(self, query: Query, occupied: Ints) -> None:
        self._query, self._venue, self.occupied = query, query.venue, np.unique(occupied)
        self._now = max(int(time.time()) // SLOT_SECONDS, int(occupied.max(initial=0))) + 1
        self._days = range(query.first, min(query.last, day_of(self._venue, (self._now - 1) * SLOT_SECONDS)) + 1)

    @cached_property
    def daily(self) -> Buckets:
        starts = [moment_of(self._venue, self._days.start + day) for day in range(len(self._days) + 1)]
        labels = [date.fromordinal(day).isoformat() for day in self._days]
        return Buckets(np.array(starts) // SLOT_SECONDS, labels, list(range(len(labels))))

    @cached_property
    def finest(self) -> Buckets:
        """As fine as a chart of the period can show."""
        days = self._query.last - self._query.first + 1
        if days > MOST_DAYS_BY_HOUR or not len(self._watched):
            return self.daily
        midnight, step = int(self.daily.edges[0]), 1 if days == 1 else 3600 // SLOT_SECONDS
        places = range((self._watched[0] - midnight) // step, (self._watched[-1] - midnight) // step + 1)
        edges = midnight + step * np.arange(places.start, places.stop + 1)
        moments = (local(self._venue, edge * SLOT_SECONDS) for edge in edges[:-1].tolist())
        return Buckets(edges, [moment.isoformat(timespec="minutes") for moment in moments], list(places))

    @property
    def outages(self) -> list[Outage]:
        return self._downtime[0]

    def outage_seconds(self, buckets: Buckets) -> list[int]:
        return buckets.sums(self._watched, self._downtime[1]).tolist()

    @cached_property
    def _watched(self) -> Ints:
        """The slots in opening hours or with anybody in them. A device that is off at night is not missed."""
        venue, slots = self._venue, [self.occupied]
        for day in self._days:
            opens, closes = (moment_of(venue, day, clock) // SLOT_SECONDS for clock in (venue.opens, venue.closes))
            midnight, next_midnight = self.daily.edges[day - self._days.start :][:2]
            hours = [(opens, closes)] if opens < closes else [(midnight, closes), (opens, next_midnight)]
            slots += [np.arange(since, min(until, self._now)) for since, until in hours]
        return np.unique(np.concatenate(slots))

    @cached_property
    def _downtime(self) -> tuple[list[Outage], Ints]:
        """The outages that matter, and for each watched slot the seconds in which some device was down."""
        starts, seconds = self._watched * SLOT_SECONDS, np.zeros(len(self._watched))
        relevant, covered = [], 0.0
        for outage in outages_between(self._query, starts[0], starts[-1] + SLOT_SECONDS) if len(starts) else ():
            rows = slice(*np.searchsorted(starts, [outage.start - SLOT_SECONDS + 1e-3, outage.end]))
            if rows.start < rows.stop:
                relevant.append(outage)
                since = np.maximum(starts[rows], max(outage.start, covered))
                seconds[rows] += (np.minimum(starts[rows] + SLOT_SECONDS, outage.end) - since).clip(min=0)
                covered = max(covered, outage.end)
        return relevant, np.ceil(seconds).astype(np.int64)
