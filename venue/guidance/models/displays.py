import time

from django.db import models

from venue.places.models import Token

# A display reports every 10 seconds.
SILENCE = 35.0


class Display(models.Model):
    """A browser beside an exhibit. Only the hash of its token is stored; deleting the row revokes it."""

    exhibit = models.ForeignKey("places.Exhibit", models.CASCADE, related_name="displays")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    seen = models.FloatField(null=True, help_text="When it last reported, in epoch seconds.")
    muted = models.BooleanField(default=False, help_text="Its browser has refused to play sound.")

    class Meta:
        ordering = ["exhibit_id", "id"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def with_token(cls, token: str) -> "Display | None":
        return cls.objects.select_related("exhibit__floor__venue").filter(digest=Token.digest_of(token)).first()

    @property
    def online(self) -> bool:
        return self.seen is not None and time.time() - self.seen < SILENCE
