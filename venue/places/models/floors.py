"""Venues, their floors, and what is drawn on a floor. Shapes are in metres."""

import datetime

from django.db import models


class Venue(models.Model):
    slug = models.SlugField(unique=True)
    name = models.CharField(max_length=100)
    timezone = models.CharField(max_length=64, default="UTC")
    languages = models.JSONField(default=list, help_text="BCP 47 tags; the first is the default.")
    opens = models.TimeField(default=datetime.time(9))
    closes = models.TimeField(default=datetime.time(18))
    simulated = models.BooleanField(default=False)
    observation_days = models.PositiveSmallIntegerField(default=7)
    path_days = models.PositiveSmallIntegerField(default=30)

    def __str__(self) -> str:
        return self.name


class Floor(models.Model):
    venue = models.ForeignKey(Venue, models.CASCADE, related_name="floors")
    name = models.CharField(max_length=100)
    bounds = models.JSONField(help_text="x0, y0, x1, y1")
    plan = models.FileField(upload_to="plans", blank=True)
    plan_bounds = models.JSONField(null=True, blank=True, help_text="Where the plan's corners lie: x0, y0, x1, y1")
    scaled = models.BooleanField(default=False, help_text="Whether the plan's scale has been set.")
    walls = models.JSONField(default=list, blank=True)
    doors = models.JSONField(default=list, blank=True)
    method = models.CharField(max_length=20, default="fusion")
    revision = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def revise(self) -> None:
        """Call after any change to the floor's shapes, devices, survey or method: the running engine takes it up."""
        Floor.objects.filter(pk=self.pk).update(revision=models.F("revision") + 1)
        self.refresh_from_db(fields=["revision"])


class Feature(models.Model):
    """`key` is its id in venue.json and in the engine, and never changes; `name` is what people see."""

    key = models.CharField(max_length=100)
    name = models.CharField(max_length=100)

    class Meta:
        abstract = True
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["floor", "key"], name="one_%(class)s_a_key")]

    def __str__(self) -> str:
        return self.name


class Zone(Feature):
    floor = models.ForeignKey(Floor, models.CASCADE, related_name="zones")
    polygon = models.JSONField()
    capacity = models.PositiveIntegerField(null=True, blank=True)


class Exhibit(Feature):
    floor = models.ForeignKey(Floor, models.CASCADE, related_name="exhibits")
    polygon = models.JSONField()


class CountingLine(Feature):
    floor = models.ForeignKey(Floor, models.CASCADE, related_name="lines")
    start = models.JSONField()
    end = models.JSONField()


class Survey(models.Model):
    """One tagged person's walk of the floor. `observations` is filled at its end, by `venue.places.walks.encode`."""

    floor = models.ForeignKey(Floor, models.CASCADE, related_name="surveys")
    tag = models.CharField(max_length=128, blank=True)
    start = models.FloatField()
    end = models.FloatField(null=True)
    observations = models.BinaryField(null=True)
    crowded = models.PositiveIntegerField(default=0, help_text="Seconds left out because someone else was in view.")
