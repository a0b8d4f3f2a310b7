import secrets
import time

from django.db import models

from venue.places.models import Token

# A display reports every 10 seconds.
SILENCE = 35.0
# No 0, 1, I, L or O, which are misread.
LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
MOST_PAIRINGS = 500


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

    @staticmethod
    def new_token() -> tuple[str, str]:
        """A token and its digest."""
        token = secrets.token_urlsafe(32)
        return token, Token.digest_of(token)

    @property
    def online(self) -> bool:
        return self.seen is not None and time.time() - self.seen < SILENCE


class Pairing(models.Model):
    """A browser that shows a code, and holds the token that it will have once staff have entered that code."""

    code = models.CharField(max_length=6, unique=True)
    digest = models.CharField(max_length=64, unique=True)
    seen = models.FloatField(default=time.time)

    @classmethod
    def begin(cls, digest: str) -> "Pairing":
        # Anyone on the network may ask for a code, so their number is bounded.
        cls.objects.filter(
            pk__in=list(cls.objects.order_by("-id").values_list("pk", flat=True)[MOST_PAIRINGS:])
        ).delete()
        while True:
            code = "".join(secrets.choice(LETTERS) for _ in range(6))
            pairing, new = cls.objects.get_or_create(code=code, defaults={"digest": digest})
            if new:
                return pairing
