"""A stock of walks that is digested once and then walked by any number of people, at any time."""

from collections.abc import Sequence

import numpy as np

from tracking.flows.digest import Digest, digest
from tracking.flows.paths import METRE, SECOND
from tracking.flows.shapes import Shapes
from tracking.flows.table import Table
from tracking.simulation import Visit

SWAY = 0.25


class Pool:
    """`people` are tables of `walk`, `start` and `visitor`. `lengths` are the walks' in ticks."""

    def __init__(self, visits: Sequence[Visit], shapes: Shapes) -> None:
        self.lengths = np.array([int((visit.end - visit.start) * SECOND) for visit in visits])
        walks = []
        for number, (visit, length) in enumerate(zip(visits, self.lengths, strict=True)):
            times = visit.start + np.arange(length) / SECOND
            # Planned paths stand perfectly still, and would make heat maps of dots.
            sway = SWAY * np.sin(times[:, None] / (5, 7) + number)
            x, y = np.rint((visit.at(times) + sway) * METRE).T
            walks.append(Table(track=number, tick=np.arange(length), x=x, y=y, visitor=0))
        self._paths = Table.join(walks)
        self._digested = {name: table.sorted("track") for name, table in vars(digest(self._paths, shapes)).items()}

    def paths(self, people: Table) -> Table:
        return _walked(self._paths, people)

    def digest(self, people: Table) -> Digest:
        return Digest(**{name: _walked(table, people) for name, table in self._digested.items()})


def _walked(table: Table, people: Table) -> Table:
    """For each person the rows of their walk, under their own track, time and name."""
    first, after = (np.searchsorted(table.track, people.walk + side) for side in (0, 1))
    person = np.repeat(np.arange(len(people)), after - first)
    rows = table[np.arange(len(person)) + (after - np.cumsum(after - first))[person]]
    changed = {name: rows.columns[name] + people.start[person] for name in {"tick", "start", "end"} & set(rows.columns)}
    named = {"visitor": people.visitor[person]} if "visitor" in rows.columns else {}
    return rows.having(track=person, **changed, **named)
