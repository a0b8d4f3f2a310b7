from django.db import models

from venue.places.models import Floor

# When fusion has said nothing for this many seconds, its last word no longer counts.
STALE = 30.0


class Board(models.Model):
    """Where a floor's running guide and the pages leave word for each other, whichever processes they are in."""

    floor = models.OneToOneField(Floor, models.CASCADE, primary_key=True, related_name="+")
    revision = models.PositiveIntegerField(default=0, help_text="Counts changes of content and rules.")
    showing = models.JSONField(default=dict)
    time = models.FloatField(default=0, help_text="When `showing` was last known to hold.")

    @classmethod
    def revise(cls, floor_id: int) -> None:
        cls.objects.get_or_create(floor_id=floor_id)
        cls.objects.filter(floor_id=floor_id).update(revision=models.F("revision") + 1)
