"""The roll-ups that a query may see."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TypeVar

import numpy as np
from django.db.models import QuerySet

from tracking.flows.table import Table
from tracking.observations import Flags, Ints
from venue.places.models.floors import Feature
from venue.reports import rollups
from venue.reports.disclosure import Breakdown, Census, too_few
from venue.reports.query import Query
from venue.reports.timeline import Timeline

Drawn = TypeVar("Drawn", bound=Feature)


class Scope:
    """`days` is what the filters may cover of the period: all of it, nearly all, or None for too few visitors."""

    def __init__(self, query: Query) -> None:
        self.query, self.venue, self.filters = query, query.venue, query.filters
        self._floor = query.floor.pk if query.floor else None
        self.days: tuple[int, int] | None = (query.first, query.last)
        if self.filters:
            self.days = self.census.days_for(self.filters, query.first, query.last)

    @cached_property
    def cohorts(self) -> Mapping[int, Mapping[str, str]]:
        return dict(self.venue.cohorts.values_list("pk", "attributes"))

    @cached_property
    def census(self) -> Census:
        # To the end of the widest span, so that no day has to be read singly.
        last = self.query.last + 2 * rollups.SPANS[-1]
        return Census(Table.join(rollups.read(self.venue, "census", self._floor, 0, last)), self.cohorts)

    @cached_property
    def crowd(self) -> Table:
        return self.everyone("crowd")

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.query, self.crowd.slot)

    def everyone(self, topic: str) -> Table:
        """Whatever the filters on attributes."""
        return Table.join(rollups.read(self.venue, topic, self._floor, self.query.first, self.query.last))

    def total(self, topic: str, *keys: str, of: Iterable[str]) -> Table:
        """The selected visitors' counts, summed by `keys`."""
        parts = []
        for part in rollups.read(self.venue, topic, self._floor, *self.days) if self.days else ():
            chosen = part[np.isin(part.cohort, self._matching)] if self.filters else part
            parts.append(chosen.total(*keys, of=of))
        return Table.join(parts).total(*keys, of=of)

    def breakdown(self, attribute: str) -> Breakdown:
        return self.census.breakdown(attribute, self.filters, *self.days) if self.days else Breakdown({}, 0)

    def hidden(self, people: Ints, *, with_total: bool = False) -> Flags:
        """Under a filter every row describes people by their attributes, so each needs its five."""
        if self.filters and self.days:
            return too_few(people, with_total=with_total)
        # Where nothing may be shown, not even a zero is: that nobody came and that two did must look the same.
        return np.full(len(people), self.days is None)

    def figure(self, value: float | None, people: int) -> float | None:
        """The value, if it is about enough people."""
        return None if self.hidden(np.array([people]))[0] else value

    def drawn(self, features: QuerySet[Drawn]) -> dict[int, Drawn]:
        """The zones, exhibits or lines in question, by id."""
        where = {"floor": self._floor} if self._floor else {"floor__venue": self.venue}
        return {feature.pk: feature for feature in features.filter(**where).select_related("floor")}

    @cached_property
    def _matching(self) -> list[int]:
        return self.census.matching(self.filters)
