"""Housekeeping. Spells of languages and misses are counts, and stay."""

import time

from celery import shared_task
from django.core.files.storage import default_storage

from venue.guidance.models import Cue, Delivery, Pairing, Variant
from venue.places.models import Venue

HOUR, DAY = 3600, 86400


@shared_task
def expire(now: float | None = None) -> None:
    now = time.time() if now is None else now
    Delivery.objects.filter(expires__lt=now - DAY).delete()
    Pairing.objects.filter(seen__lt=now - HOUR).delete()
    for venue in Venue.objects.all():
        old = Cue.objects.filter(exhibit__floor__venue=venue, time__lt=now - venue.observation_days * DAY)
        # In small transactions, which fusion does not have to wait for.
        while batch := list(old.values_list("pk", flat=True)[:500]):
            Cue.objects.filter(pk__in=batch).only("pk").delete()
    _remove_unused_media(now)


def _remove_unused_media(now: float) -> None:
    used = {name for names in Variant.objects.values_list(*Variant.MEDIA) for name in names}
    for name in default_storage.listdir("content")[1] if default_storage.exists("content") else ():
        path = f"content/{name}"
        # A young file may belong to a variant that is being saved.
        if path not in used and default_storage.get_modified_time(path).timestamp() < now - HOUR:
            default_storage.delete(path)
