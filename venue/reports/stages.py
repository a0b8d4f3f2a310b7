"""Stores the hindsight frames of each fusion step. Counting them is left to `counting`, outside the live loop."""

from typing import Any

import numpy as np

from tracking.flows.paths import METRE, SECOND, paths_of
from tracking.flows.table import Table
from venue.fusion.steps import StageFactory, Step
from venue.places.models import Floor
from venue.reports.clips import add_paths
from venue.reports.models import Sighting
from venue.visitors.models import Visitor


class History:
    """Keeps nothing between steps: a clip that is not full yet is stored too, and replaced as it grows."""

    def __init__(self, floor: Floor, state: Any) -> None:
        self.floor = floor

    def advance(self, step: Step) -> None:
        if step.replayed or not len(paths := paths_of(step.settled)):
            return
        # Hindsight runs late, so it may name someone who has been erased since.
        known = Visitor.objects.filter(pk__in=np.unique(paths.visitor).tolist()).values_list("pk", flat=True)
        paths = paths[np.isin(paths.visitor, [0, *known])]
        add_paths(self.floor, paths)
        self._note_sightings(paths[paths.visitor > 0].sorted("visitor", "tick"))

    def state(self) -> None:
        return None

    def _note_sightings(self, named: Table) -> None:
        first, last = named[np.diff(named.visitor, prepend=0) != 0], named[np.diff(named.visitor, append=0) != 0]
        rows = last.having(since=first.tick).rows("visitor", "since", "tick", "x", "y")
        Sighting.objects.bulk_create(
            [
                Sighting(
                    visitor_id=who, floor=self.floor, first=since / SECOND, last=tick / SECOND, x=x / METRE, y=y / METRE
                )
                for who, since, tick, x, y in rows
            ],
            update_conflicts=True,
            unique_fields=["visitor", "floor"],
            update_fields=["last", "x", "y"],
        )


STAGES: dict[str, StageFactory] = {"history": History}
