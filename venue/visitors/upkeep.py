"""Ending visits that nobody ended, and forgetting visitors in time.

Ages run from when a row was written, not from the times in it, so that an old recording can be loaded and looked into.
"""

import datetime
from zoneinfo import ZoneInfo

from django.db import transaction
from django.utils.translation import gettext_noop

from venue.places.models import Venue
from venue.visitors import holdings
from venue.visitors.models import Holding

DAY = datetime.timedelta(days=1)
# A guest at a late event keeps the tag for this long, whatever the opening hours say.
SHORTEST_LOAN = datetime.timedelta(hours=6)
# By then every engine has seen the holding end and has written its last frames.
ERASED_FOR = datetime.timedelta(hours=1)


def last_night(venue: Venue, now: datetime.datetime) -> datetime.datetime:
    """The latest middle of the closed hours. A venue that never closes has none, and lends a tag for a day."""
    if venue.opens == venue.closes:
        return now - DAY
    zone = ZoneInfo(venue.timezone)
    local = now.astimezone(zone).replace(tzinfo=None)
    closes, opens = (datetime.datetime.combine(local.date(), hour) for hour in (venue.closes, venue.opens))
    middle = closes + ((opens - closes) % DAY) / 2
    return (local - (local - middle) % DAY).replace(tzinfo=zone)


@transaction.atomic
def return_forgotten_tags(venue: Venue, now: datetime.datetime) -> None:
    before = min(last_night(venue, now), now - SHORTEST_LOAN)
    forgotten = Holding.objects.select_for_update().filter(tag__in=venue.tags.all(), end=None, changed__lt=before)
    for holding in forgotten:
        holdings.take_back(holding.tag, now.timestamp())
    if forgotten:
        action = gettext_noop("Took back tags left out overnight")
        venue.audit_entries.create(username="Dosen", action=action, subject=str(len(forgotten)))


def forget(venue: Venue, now: datetime.datetime) -> None:
    """Who held which tag goes with the raw observations, and what they declared goes with the paths."""
    for visitor in venue.visitors.filter(erased__lt=now - ERASED_FOR):
        holdings.remove(visitor)
    ended = Holding.objects.filter(tag__venue=venue).exclude(end=None)
    ended.filter(changed__lt=now - venue.observation_days * DAY).delete()
    gone = venue.visitors.filter(expected=None).exclude(pk__in=Holding.objects.filter(end=None).values("visitor"))
    gone.filter(holdings=None).exclude(booking="").update(booking="")
    gone.filter(created__lt=now - (venue.path_days + 1) * DAY).delete()
    venue.visitors.filter(expected__lt=now.astimezone(ZoneInfo(venue.timezone)).date() - DAY).delete()
    venue.groups.filter(members=None).delete()
