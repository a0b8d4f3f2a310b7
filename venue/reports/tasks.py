import time

from celery import shared_task

from venue.places.models import Venue
from venue.reports import counting, retention


@shared_task
def count_history() -> None:
    for venue in Venue.objects.all():
        counting.count(venue)


@shared_task
def expire_history() -> None:
    for venue in Venue.objects.all():
        retention.expire(venue, time.time())
