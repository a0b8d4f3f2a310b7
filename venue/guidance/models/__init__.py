from venue.guidance.models.boards import Board
from venue.guidance.models.content import Rule, Variant
from venue.guidance.models.displays import Display, Pairing
from venue.guidance.models.history import Cue, Miss, Serving
from venue.guidance.models.outputs import Delivery, Output

__all__ = ["Board", "Cue", "Delivery", "Display", "Miss", "Output", "Pairing", "Rule", "Serving", "Variant"]
