"""What each exhibit shows and to whom, for the live map."""

import time
from typing import Any

from venue.guidance.models.boards import STALE, Board
from venue.places.models import Floor


def showing(floor: Floor) -> dict[str, dict[str, Any]]:
    """The `title`, `languages`, `child` and `tracks` of each exhibit that is not on its default, by its key."""
    fresh = Board.objects.filter(floor=floor, time__gt=time.time() - STALE)
    return fresh.values_list("showing", flat=True).first() or {}
