"""What several commands take."""

import contextlib
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.core.management import CommandError
from django.db import connection

from ingest import values
from venue.places.models import Venue


def find_venue(slug: str) -> Venue:
    venues = list(Venue.objects.all()) if Venue._meta.db_table in connection.introspection.table_names() else []
    for venue in venues:
        if venue.slug == slug:
            return venue
    known = ", ".join(venue.slug for venue in venues)
    cure = (
        f"Choose one of {known}." if known else "Create one in the browser after `dosen serve`, or with `dosen load`."
    )
    raise CommandError(f"There is no venue called {slug!r}. {cure}")


def moment(text: str, venue: Venue, *, day_ends: bool = False) -> float:
    """A date stands for its start in the venue, or with `day_ends` for its end."""
    zone = ZoneInfo(venue.timezone)
    with contextlib.suppress(ValueError, OverflowError):
        if "-" in text:
            return datetime.combine(date.fromisoformat(text) + timedelta(days=day_ends), time(), zone).timestamp()
    try:
        return values.moment(text, zone)
    except values.Refused:
        raise CommandError(f"{text!r} is not a time. Write 2026-11-03, 2026-11-03T10:00 or epoch seconds.") from None
