"""What a fusion step hands to the other apps. Each app's `stages` module lists its STAGES by name."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from tracking.frames import Frame
from tracking.fuser import Fuser
from tracking.layout import Layout
from tracking.observations import Observations
from venue.places.models import Floor


@dataclass(frozen=True, kw_only=True)
class Step:
    """Times are epoch seconds, and a holder's `key` is the visitor's id.

    After a crash the steps since the checkpoint run again, with the same frames and `replayed` set: what they stored
    is there already, so a stage only rebuilds its state. `behind` is how far fusion trails the clock; history that is
    loaded from a recording is far behind.
    """

    floor: Floor
    layout: Layout
    engine: Fuser
    time: float
    observations: Observations
    frames: list[Frame]
    settled: list[Frame]
    behind: float
    replayed: bool = False
    finishing: bool = False


class Stage(Protocol):
    """Kept warm beside a floor's engine, and checkpointed with it."""

    def advance(self, step: Step) -> None:
        """Runs inside the step's transaction. Anything that leaves the database goes in `transaction.on_commit`."""

    def state(self) -> Any:
        """A tree for `tracking.checkpoint.pack`."""


# Called with the floor and the last `state()`, or None at first.
StageFactory = Callable[[Floor, Any], Stage]
