import time

from celery import shared_task
from django.db import connections

from tracking.threads import background_thread
from venue.places.models import Venue
from venue.reports import counting, retention


@shared_task
def count_history() -> None:
    """Fusion runs in the same process, and comes first."""
    with background_thread("counting") as thread:
        thread.submit(_count_and_close).result()


@shared_task
def expire_history() -> None:
    for venue in Venue.objects.all():
        retention.expire(venue, time.time())


def _count_and_close() -> None:
    try:
        for venue in Venue.objects.all():
            counting.count(venue)
    finally:
        connections.close_all()
