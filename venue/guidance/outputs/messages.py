"""A cue as receivers get it."""

import re
from collections.abc import Callable
from typing import Any
from urllib.parse import SplitResult

from venue.guidance.models import Cue

Message = dict[str, Any]
Send = Callable[[Message], None]


def message_of(cue: Cue) -> Message:
    exhibit = cue.exhibit
    head = {"id": str(cue.uuid), "kind": cue.kind, "time": cue.time}
    return {**head, "venue": exhibit.floor.venue.slug, "floor": exhibit.floor_id, "exhibit": exhibit.key, **cue.detail}


def path_of(url: SplitResult, message: Message) -> str:
    """PREFIX/EXHIBIT/KIND, with nothing in the exhibit's id that MQTT or OSC would take for syntax."""
    exhibit = re.sub(r"[^\w.-]", "_", message["exhibit"])
    return f"{url.path.strip('/') or 'dosen'}/{exhibit}/{message['kind']}"
