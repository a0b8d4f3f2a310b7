from django.utils import timezone

from venue.config.celery import app
from venue.places.models import Venue
from venue.visitors import upkeep


@app.task
def tidy_up() -> None:
    for venue in Venue.objects.all():
        upkeep.return_forgotten_tags(venue, timezone.now())
        upkeep.forget(venue, timezone.now())
