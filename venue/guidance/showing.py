"""What each exhibit shows and to whom, for the live map."""

from typing import Any

from venue.guidance.models import Board
from venue.places.models import Floor


def showing(floor: Floor) -> dict[str, dict[str, Any]]:
    """The `title`, `languages`, `child` and `tracks` of each exhibit that is not on its default, by its key."""
    return Board.objects.filter(floor=floor).values_list("showing", flat=True).first() or {}
