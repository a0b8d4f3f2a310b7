from django.db import models

from venue.places.models import Source


class Contact(models.Model):
    """When a source was last heard of, in epoch seconds, and how it was.

    `alive` are its working devices. A webhook also has the `digest` of its own password, and `liveness`: the fields of
    its `ingest.liveness.Liveness`. `has_model` is whether the machine that makes a video connection has the default
    detector model, or None until it says.
    """

    source = models.OneToOneField(Source, models.CASCADE, related_name="contact")
    time = models.FloatField(null=True)
    connected = models.BooleanField(default=False)
    alive = models.JSONField(default=list)
    trouble = models.TextField(blank=True)
    digest = models.CharField(max_length=64, blank=True)
    has_model = models.BooleanField(null=True)
    liveness = models.JSONField(default=dict)
