from venue.guidance.models.boards import Board
from venue.guidance.models.content import Rule, Variant
from venue.guidance.models.displays import Display
from venue.guidance.models.history import Cue, Miss, Serving
from venue.guidance.models.outputs import Delivery, Output

__all__ = ["Board", "Cue", "Delivery", "Display", "Miss", "Output", "Rule", "Serving", "Variant"]
