"""Handing a tag out, taking it back, and erasing a visitor. Times are epoch seconds, and default to now."""

import time

from django.db import transaction
from django.utils import timezone

from venue.config.parts import app_modules
from venue.visitors.models import Holding, Tag, Visitor


@transaction.atomic
def issue(tag: Tag, visitor: Visitor, at: float | None = None) -> Holding:
    """Whoever held the tag holds it no longer, and the visitor's earlier tag is free again."""
    if tag.venue_id != visitor.venue_id:
        raise ValueError("The tag and the visitor belong to different venues.")
    # Two desks that scan the same tag take turns.
    Tag.objects.select_for_update().get(pk=tag.pk)
    start = time.time() if at is None else at
    for holding in Holding.objects.filter(tag=tag, end=None) | visitor.holdings.filter(end=None):
        start = _end(holding, start)
    if visitor.expected:
        visitor.expected, visitor.created = None, timezone.now()
        visitor.save(update_fields=["expected", "created"])
    return Holding.objects.create(tag=tag, visitor=visitor, start=start)


@transaction.atomic
def take_back(tag: Tag, at: float | None = None) -> Holding | None:
    """The holding that ended, or None if the tag was not out."""
    holding = tag.holdings.select_for_update().filter(end=None).first()
    if holding:
        _end(holding, time.time() if at is None else at)
    return holding


@transaction.atomic
def erase(visitor: Visitor) -> None:
    """Forget what the visitor declared and where they went.

    An empty row stays until `remove`, so that running engines see the holding end and finish what they were writing.
    """
    for holding in visitor.holdings.filter(end=None):
        _end(holding, time.time())
    _erase_elsewhere(visitor)
    blank = Visitor(pk=visitor.pk, venue_id=visitor.venue_id, created=visitor.created, erased=timezone.now())
    blank.save(force_update=True)
    visitor.refresh_from_db()


@transaction.atomic
def remove(visitor: Visitor) -> None:
    """Delete an erased visitor's row, with whatever was written about them since."""
    _erase_elsewhere(visitor)
    visitor.delete()


def _erase_elsewhere(visitor: Visitor) -> None:
    for module in app_modules("erasure"):
        module.erase(visitor)


def _end(holding: Holding, at: float) -> float:
    # The clocks of two servers may differ, but a tag's holdings never overlap.
    holding.end = max(at, holding.start)
    holding.save()
    return holding.end
