"""Word to the displays' sockets. It may be dropped: each socket also looks for itself every few seconds."""

from collections.abc import Iterable

from django.db import transaction

from venue.config import push
from venue.guidance.models import Board, Cue
from venue.places.models import Exhibit


def exhibit_group(exhibit_id: int) -> str:
    return f"exhibit.{exhibit_id}"


def display_group(digest: str) -> str:
    return f"display.{digest}"


def announce(cues: Iterable[Cue]) -> None:
    for cue in cues:
        message = {"type": "cue", "kind": str(cue.kind), "time": cue.time, "detail": cue.detail}
        push.send(exhibit_group(cue.exhibit_id), message)


def content_changed(exhibit: Exhibit) -> None:
    """Call after any change to an exhibit's variants or rules."""
    Board.revise(exhibit.floor_id)
    transaction.on_commit(lambda: push.send(exhibit_group(exhibit.pk), {"type": "look"}))


def display_changed(digest: str) -> None:
    transaction.on_commit(lambda: push.send(display_group(digest), {"type": "look"}))
