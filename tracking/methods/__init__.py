"""The default engine and four published methods, by name. Each is imported only when it is asked for."""

from importlib import import_module

from tracking.fuser import Fuser
from tracking.layout import Layout

_CLASSES = {
    "fusion": ("tracking.engine", "Engine"),
    "read-pattern": ("tracking.methods.read_pattern", "ReadPattern"),
    "proximity-dp": ("tracking.methods.proximity_dp", "ProximityDp"),
    "hypotheses": ("tracking.methods.hypotheses", "Hypotheses"),
    "vadaf": ("tracking.methods.vadaf", "Vadaf"),
}
METHODS = tuple(_CLASSES)
LIVE_METHODS = tuple(name for name in METHODS if name != "proximity-dp")


def create(name: str, layout: Layout, hindsight: bool = True) -> Fuser:
    """Without `hindsight`, nothing is kept for `settled`."""
    if name not in _CLASSES:
        raise ValueError(f"There is no method called {name!r}. Choose one of {', '.join(METHODS)}.")
    module, kind = _CLASSES[name]
    fuser: Fuser = getattr(import_module(module), kind)(layout, hindsight=hindsight)
    return fuser
