"""What each exhibit shows and to whom, for the live map."""

import time
from typing import Any

import orjson

from venue.fusion import sql
from venue.guidance.models.boards import STALE
from venue.places.models import Floor


def showing(floor: Floor) -> dict[str, dict[str, Any]]:
    """The `title`, `languages`, `child` and `tracks` of each exhibit that is not on its default, by its key."""
    statement = "SELECT showing FROM guidance_board WHERE floor_id = %s AND time > %s"
    fresh = sql.rows(statement, floor.pk, time.time() - STALE)
    return orjson.loads(fresh[0][0]) if fresh else {}
