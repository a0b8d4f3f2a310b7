"""No figure describes fewer than five visitors by what they declared, directly or as a difference of two figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tracking.flows.table import Table
from tracking.observations import Flags, Ints
from venue.reports.cohorts import Attributes

SMALLEST = 5


@dataclass(frozen=True)
class Share:
    """So many `people` came from the day `first` to `last`."""

    people: int
    first: int
    last: int


@dataclass(frozen=True)
class Breakdown:
    """The values that may be shown, with "" for none declared, and how many people are left."""

    shown: dict[str, Share]
    withheld: int


class Census:
    """Visitors by day and cohort, over all history: the rule for a day must not depend on the period asked for."""

    def __init__(self, counts: Table, cohorts: Mapping[int, Attributes]) -> None:
        self._counts, self._cohorts = counts, cohorts

    def matching(self, filters: Attributes) -> list[int]:
        return [cohort for cohort, declared in self._cohorts.items() if filters.items() <= declared.items()]

    def breakdown(self, attribute: str, filters: Attributes, first: int, last: int) -> Breakdown:
        by_value: dict[str, list[int]] = {}
        for cohort in self.matching(filters):
            by_value.setdefault(self._cohorts[cohort].get(attribute, ""), []).append(cohort)
        counts = self._counts[self._counts.day <= last]
        withheld, released = 0, {}
        for value, cohorts in sorted(by_value.items()):
            daily = counts[np.isin(counts.cohort, cohorts)].total("day", of=["people"])
            released[value] = [batch for batch in _batches(daily) if batch.first >= first]
            withheld += int(daily.people[daily.day >= first].sum()) - sum(batch.people for batch in released[value])
        if 0 < withheld < SMALLEST:
            # The total less all that is shown would be a small group, so one more batch is held back with it.
            ends = [
                (batches[end].people, value, end) for value, batches in released.items() if batches for end in (0, -1)
            ]
            if ends:
                _, value, end = min(ends)
                withheld += released[value].pop(end).people
        shown = {
            value: Share(sum(batch.people for batch in batches), batches[0].first, batches[-1].last)
            for value, batches in released.items()
            if batches
        }
        return Breakdown(shown, withheld)

    def days_for(self, filters: Attributes, first: int, last: int) -> tuple[int, int] | None:
        """The part of a period that a filtered report may cover. A filter shows only what a breakdown would."""
        since, until = first, last
        for attribute, value in filters.items():
            others = {name: wanted for name, wanted in filters.items() if name != attribute}
            share = self.breakdown(attribute, others, first, last).shown.get(value)
            if share is None:
                return None
            since, until = max(since, share.first), min(until, share.last)
        if since > until:
            return None
        days = self._counts.day[np.isin(self._counts.cohort, self.matching(filters))]
        # An end of the period moves only if that leaves somebody out.
        return (
            since if ((days >= first) & (days < since)).any() else first,
            until if ((days > until) & (days <= last)).any() else last,
        )


def too_few(people: Sequence[int] | Ints, *, with_total: bool = False) -> Flags:
    """Which rows to hide. Where their total is shown, the hidden rows must make five together."""
    counts = np.asarray(people)
    hidden = (counts > 0) & (counts < SMALLEST)
    if with_total and 0 < counts[hidden].sum() < SMALLEST and len(rest := np.flatnonzero(counts >= SMALLEST)):
        hidden[rest[counts[rest].argmin()]] = True
    return hidden


def _batches(daily: Table) -> list[Share]:
    """Days taken together until they make five. Only whole batches count, so two periods differ by none or five."""
    batches, people, since = [], 0, 0
    for day, count in daily.rows("day", "people"):
        people, since = people + count, since if people else day
        if people >= SMALLEST:
            batches.append(Share(people, since, day))
            people = 0
    return batches
