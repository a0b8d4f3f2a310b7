"""A copy of a floor's engine, for pages that show what it has learned."""

from tracking import methods
from tracking.checkpoint import CheckpointError
from tracking.fuser import Fuser
from venue.fusion import checkpoints
from venue.fusion.plans import to_setting
from venue.places.models import Floor


def stored_engine(floor: Floor) -> Fuser | None:
    """As of the last checkpoint: at most two minutes old, and taken at once after a survey or a change of layout."""
    try:
        stored = checkpoints.load(floor.pk)
    except CheckpointError:
        return None
    if stored is None:
        return None
    _, state = stored
    setting = to_setting(state["setting"])
    engine = methods.create(setting.method, setting.layout)
    engine.restore(state["engine"])
    return engine
