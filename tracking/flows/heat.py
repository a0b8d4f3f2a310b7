"""Where people spent a day. The cells outnumber all else in the digests, so they are never all in memory at once."""

from collections.abc import Iterable

import numpy as np

from tracking.flows.events import owned_by
from tracking.flows.shapes import Shapes, cell_size
from tracking.flows.table import Table
from tracking.flows.tallies import HEAT, PLACES, Day


def heat_tallies(presence: Table, stretches: Iterable[Table], shapes: Shapes, day: Day) -> dict[str, Table]:
    """`stretches` are the digests' cells, in order of time. Each counts a person once, so waits till they go."""
    people, person = presence.groups("person")
    leaves = np.zeros(len(people), np.int64)
    np.maximum.at(leaves, person, presence.end)
    totals: dict[str, Table] = {"heat": Table(), "cohort_heat": Table()}
    waiting = Table()

    def count(cells: Table) -> None:
        for topic, table in _tallies(cells, shapes, day).items():
            totals[topic] = Table.join([totals[topic], table]).total(*PLACES[topic])

    for cells in filter(len, stretches):
        first, last = cells.start.min(), cells.start.max()
        cells = owned_by(presence[(presence.start <= last) & (presence.end > first)], cells)
        cells = Table(**{name: cells.columns[name] for name in ("person", "x", "y", *HEAT[1:])})
        cells = cells.having(leaves=leaves[np.searchsorted(people.person, cells.person)])
        gone = waiting.leaves <= first
        count(waiting[gone])
        waiting = Table.join([waiting[~gone], cells])
    count(waiting)
    return totals


def _tallies(cells: Table, shapes: Shapes, day: Day) -> dict[str, Table]:
    # Each cohort has a map of its own, so those are coarser: a quarter of the size, and further from any one path.
    coarse = 2 * cell_size(shapes.bounds)
    cells = cells.total("person", "x", "y", of=HEAT[1:])
    broad = cells.having(x=cells.x // coarse * coarse, y=cells.y // coarse * coarse).total("person", "x", "y")
    broad = broad.having(cohort=day.cohort_of(broad.person), people=1)
    return {
        "heat": cells.having(people=1).total("x", "y", of=HEAT),
        "cohort_heat": broad[broad.cohort > 0].total("cohort", "x", "y", of=HEAT),
    }
