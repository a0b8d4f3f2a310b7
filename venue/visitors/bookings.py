"""Visitors who were booked ahead and have no tag yet."""

import datetime
from zoneinfo import ZoneInfo

from django.db.models import QuerySet
from django.utils import timezone

from venue.places.models import Venue
from venue.visitors.models import Visitor


def today(venue: Venue) -> datetime.date:
    return timezone.localdate(timezone=ZoneInfo(venue.timezone))


def waiting(venue: Venue) -> QuerySet[Visitor]:
    return venue.visitors.exclude(expected=None).select_related("group").order_by("expected", "id")


def find(venue: Venue, reference: str) -> list[Visitor]:
    """Those still to come, on the booking's nearest day: people do arrive a day early or late."""
    booked = list(waiting(venue).filter(booking__iexact=reference))
    days = {visitor.expected for visitor in booked if visitor.expected}
    nearest = min(sorted(days, reverse=True), key=lambda day: abs(day - today(venue)), default=None)
    return [visitor for visitor in booked if visitor.expected == nearest]
