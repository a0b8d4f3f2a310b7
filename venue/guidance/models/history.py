"""What exhibits did. Times are epoch seconds. No row points to a visitor, a tag or a track."""

import uuid

from django.db import models


class Cue(models.Model):
    """A change of what an exhibit serves, or a suggestion of where to go next. It expires with the observations."""

    class Kind(models.TextChoices):
        SHOW = "show"
        ONWARD = "onward"
        TEST = "test"

    uuid = models.UUIDField(default=uuid.uuid4)
    exhibit = models.ForeignKey("places.Exhibit", models.CASCADE, related_name="cues", db_index=False)
    time = models.FloatField(db_index=True)
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.SHOW)
    detail = models.JSONField(help_text="The fields that docs/reference/cues.md lists for its kind.")
    why = models.JSONField(default=dict)

    class Meta:
        indexes = [models.Index(fields=["exhibit", "kind", "time"], name="cues_of_an_exhibit")]

    @classmethod
    def shows(cls, exhibit: int | models.OuterRef) -> models.QuerySet["Cue"]:
        """The newest first."""
        return cls.objects.filter(exhibit=exhibit, kind=cls.Kind.SHOW).order_by("-time", "-id")


class Serving(models.Model):
    """A spell in which an exhibit served a language. `end` is null while it lasts. It is a count, and stays."""

    exhibit = models.ForeignKey("places.Exhibit", models.CASCADE, related_name="servings")
    language = models.CharField(max_length=35)
    start = models.FloatField(db_index=True)
    end = models.FloatField(null=True)

    class Meta:
        indexes = [models.Index(fields=["exhibit"], condition=models.Q(end=None), name="open_servings")]


class Miss(models.Model):
    """A visitor stopped at an exhibit that had content, but none in their language: one row for each such pair.

    `first` marks a visitor's first miss on the floor, so those rows count visitors. It is a count, and stays.
    """

    exhibit = models.ForeignKey("places.Exhibit", models.CASCADE, related_name="misses")
    language = models.CharField(max_length=35)
    time = models.FloatField(db_index=True)
    first = models.BooleanField(default=True)
