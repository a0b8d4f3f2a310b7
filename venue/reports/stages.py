"""Stores the hindsight frames of each fusion step. Counting them is left to `counting`, outside the live loop."""

from typing import Any

import numpy as np

from tracking.flows.paths import paths_of
from venue.fusion.steps import StageFactory, Step
from venue.places.models import Floor
from venue.reports.clips import add_paths
from venue.visitors.models import Visitor


class History:
    """Keeps nothing between steps: a clip that is not full yet is stored too, and replaced as it grows."""

    def __init__(self, floor: Floor, state: Any) -> None:
        self.floor = floor

    def advance(self, step: Step) -> None:
        if step.replayed or not len(paths := paths_of(step.settled)):
            return
        # Hindsight runs late, so it may name someone who has been erased since.
        known = Visitor.objects.filter(pk__in=np.unique(paths.visitor).tolist(), erased=None)
        paths = paths[np.isin(paths.visitor, [0, *known.values_list("pk", flat=True)])]
        add_paths(self.floor, paths)

    def state(self) -> None:
        return None


STAGES: dict[str, StageFactory] = {"history": History}
