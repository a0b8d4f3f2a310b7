"""What several commands take."""

from django.core.management import CommandError
from django.db import connection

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
