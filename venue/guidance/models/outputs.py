"""Where cues go besides displays, and the outbox that they wait in."""

import base64
import secrets
from urllib.parse import urlsplit

from django.db import models
from django.utils.translation import gettext_lazy as _

from venue.guidance.outputs.destinations import OutputError


def new_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


class Output(models.Model):
    """The scheme of `address` says how cues travel. Without an `exhibit` it gets those of the whole venue."""

    venue = models.ForeignKey("places.Venue", models.CASCADE, related_name="outputs")
    name = models.CharField(_("Name"), max_length=100)
    address = models.CharField(_("Address"), max_length=500)
    exhibit = models.ForeignKey("places.Exhibit", models.CASCADE, null=True, blank=True, related_name="outputs")
    lifetime = models.PositiveSmallIntegerField(_("Give up after (seconds)"), default=10)
    secret = models.CharField(max_length=64, default=new_secret)
    leased_until = models.FloatField(default=0, help_text="While one sender has it, no other may: cues keep order.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    @property
    def host(self) -> str:
        """The address without its password, path and query, any of which may be a secret."""
        parts = urlsplit(self.address)
        return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"


class Delivery(models.Model):
    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        SENT = "sent", _("Sent")
        EXPIRED = "expired", _("Expired")

    output = models.ForeignKey(Output, models.CASCADE, related_name="deliveries")
    cue = models.ForeignKey("guidance.Cue", models.CASCADE, related_name="deliveries")
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    expires = models.FloatField()
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.JSONField(default=list, blank=True, help_text="The arguments of the last attempt's OutputError.")

    class Meta:
        indexes = [models.Index(fields=["output"], condition=models.Q(state="waiting"), name="waiting_deliveries")]

    @property
    def problem(self) -> str:
        return str(OutputError(*self.error)) if self.error else ""
