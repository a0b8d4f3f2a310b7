"""Fusion leaves a footprint and a belief each second, because look-ups may be served by another process."""

from django.conf import settings
from django.db import models


class Footprint(models.Model):
    """Where every track of a floor stood. `places` packs `track` and `position`, in centimetres."""

    floor = models.ForeignKey("places.Floor", models.CASCADE, related_name="+")
    time = models.FloatField()
    places = models.BinaryField()

    class Meta:
        indexes = [models.Index(fields=["floor", "time"])]


class Belief(models.Model):
    """The newest word on a floor. `chances` packs which track may hold which tag; `crowded` is heads by zone key."""

    floor = models.OneToOneField("places.Floor", models.CASCADE, primary_key=True, related_name="+")
    time = models.FloatField()
    chances = models.BinaryField()
    crowded = models.JSONField(default=dict)


class Demonstration(models.Model):
    """Marks the venue that `dosen demo` made, in its throw-away store. `key` is in the link that signs in."""

    venue = models.OneToOneField("places.Venue", models.CASCADE, related_name="demonstration")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    key = models.CharField(max_length=64)
    recording = models.CharField(max_length=255, blank=True)
    display = models.CharField(max_length=255, blank=True)
