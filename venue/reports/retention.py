"""Observations and paths expire. Counts stay."""

from django.db.models import Min

from venue.fusion import log
from venue.places.models import Venue
from venue.reports.counting import count
from venue.reports.days import bounds_of, day_of
from venue.reports.models import Clip, Sighting, StoredDigest
from venue.reports.rollups import exclusively

DAY = 86400


def expire(venue: Venue, now: float) -> None:
    log.expire(venue, now - venue.observation_days * DAY)
    count(venue)
    old = Clip.objects.filter(floor__venue=venue, stored__lt=now - venue.path_days * DAY)
    after = 0
    while (start := old.filter(start__gte=after).aggregate(first=Min("start"))["first"]) is not None:
        day = day_of(venue, start)
        if day < day_of(venue, now):
            _expire_day(venue, day)
        after = bounds_of(venue, day)[1]


def _expire_day(venue: Venue, day: int) -> None:
    """A day's paths go together, with its oldest: half a day could not be counted again."""
    start, end = bounds_of(venue, day)
    clips = Clip.objects.filter(floor__venue=venue, start__gte=start, start__lt=end)
    with exclusively(venue):
        if clips.filter(counted=False).exists():
            return
        venue.rollups.filter(day=day, span=1).update(sealed=True)
        clips.filter(counted=True).delete()
        StoredDigest.objects.filter(floor__venue=venue, start__gte=start, start__lt=end).delete()
        Sighting.objects.filter(floor__venue=venue, last__gte=start, last__lt=end).delete()
