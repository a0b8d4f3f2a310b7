"""What happens at the desk. Each step is whole or not at all, whatever the desk next to it is doing."""

import time
from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext

from venue.places.models import Venue
from venue.visitors import holdings
from venue.visitors.models import Group, Holding, Tag, Visitor

# A scanner often fires twice, and the second beep must not take back what was just handed out.
ECHO_SECONDS = 5
UNDO_SECONDS = 600


class Refusal(Exception):
    """Its message tells the clerk what to do."""


def is_echo(tag: Tag) -> bool:
    return tag.holdings.filter(end=None, start__gt=time.time() - ECHO_SECONDS).exists()


@transaction.atomic
def hand_out(venue: Venue, tags: Sequence[Tag], declared: dict[str, Any], group: Group | None) -> list[Holding]:
    """Each tag goes to a new visitor."""
    _claim(tags)
    return [holdings.issue(tag, Visitor.objects.create(venue=venue, group=group, **declared)) for tag in tags]


@transaction.atomic
def check_in(tag: Tag, booked: Visitor) -> Holding:
    _claim([tag])
    visitor = Visitor.objects.select_for_update().filter(pk=booked.pk).exclude(expected=None).first()
    if visitor is None:
        raise Refusal(gettext("This visitor was given a tag at another desk. Open the booking again."))
    return holdings.issue(tag, visitor)


@transaction.atomic
def replace(visitor: Visitor, tag: Tag) -> Holding:
    """Another tag for the same visit, when one is lost or dead."""
    _claim([tag])
    if not visitor.holding():
        raise Refusal(gettext("This visit has ended. Hand out a tag at the desk to begin another."))
    return holdings.issue(tag, visitor)


@transaction.atomic
def give_back(returned: Holding) -> Holding:
    """Undo a return."""
    _claim([returned.tag])
    if returned.visitor.erased or returned.visitor.holding() or time.time() - (returned.end or 0) > UNDO_SECONDS:
        raise Refusal(gettext("This visit has ended. Hand out a tag at the desk to begin another."))
    return holdings.issue(returned.tag, returned.visitor)


@transaction.atomic
def correct(loans: Sequence[Holding], declared: dict[str, Any]) -> None:
    # Running engines fetch the holdings that have changed.
    if Holding.objects.filter(pk__in=[loan.pk for loan in loans], end=None).update(changed=timezone.now()) < len(loans):
        raise Refusal(gettext("This visit has ended. Hand out a tag at the desk to begin another."))
    Visitor.objects.filter(holdings__in=loans).update(**declared)


def _claim(tags: Sequence[Tag]) -> None:
    # In one order, so that two desks cannot each wait for the other.
    list(Tag.objects.select_for_update().filter(pk__in=[tag.pk for tag in tags]).order_by("pk"))
    if taken := Holding.objects.filter(tag__in=tags, end=None).select_related("tag").first():
        raise Refusal(gettext("Tag %(tag)s is out already. Scan it to take it back.") % {"tag": taken.tag.label})
