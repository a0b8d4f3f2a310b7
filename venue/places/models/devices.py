"""Cameras, antennas, the connections that they report through, and the tokens that admit them."""

import hashlib
import secrets

from django.db import models

from venue.places.models.floors import Feature, Floor, Venue


class Device(Feature):
    """Observations name a device by its `key`, which no other camera or reader of the venue shares."""

    x = models.FloatField(default=0)
    y = models.FloatField(default=0)
    heading = models.FloatField(default=0)

    class Meta(Feature.Meta):
        abstract = True


class Camera(Device):
    floor = models.ForeignKey(Floor, models.CASCADE, related_name="cameras")
    fps = models.FloatField(default=10)
    sigma = models.FloatField(null=True, blank=True)
    coverage = models.JSONField(default=list, blank=True)
    size = models.JSONField(null=True, blank=True)
    points = models.JSONField(default=list, blank=True, help_text='[{"pixel": [u, v], "floor": [x, y]}, ...]')
    ignore = models.JSONField(default=list, blank=True, help_text="Polygons in the pixels of `size`.")
    still = models.FileField(upload_to="stills", blank=True)

    def streams(self) -> list["Source"]:
        """The video connections that show this camera's picture."""
        videos = self.floor.venue.sources.filter(transport="video")
        return [source for source in videos if self.key in source.devices.values()]


class Reader(Device):
    floor = models.ForeignKey(Floor, models.CASCADE, related_name="readers")
    kind = models.CharField(max_length=10, default="passive")
    rate = models.FloatField(default=5)
    range = models.FloatField(default=7)
    near_rssi = models.FloatField(default=-55)
    near_radius = models.FloatField(default=1.5)
    min_rssi = models.FloatField(null=True, blank=True)
    sigma = models.FloatField(default=0.5)


class Source(models.Model):
    """One connection to hardware. The fields are those of `ingest.sources.SourceSpec`."""

    venue = models.ForeignKey(Venue, models.CASCADE, related_name="sources")
    key = models.SlugField()
    transport = models.CharField(max_length=20)
    adapter = models.CharField(max_length=20, blank=True)
    address = models.CharField(max_length=500, blank=True)
    devices = models.JSONField(default=dict, blank=True)
    options = models.JSONField(default=dict, blank=True)

    class Meta:
        ordering = ["key"]
        constraints = [models.UniqueConstraint(fields=["venue", "key"], name="one_source_a_key")]

    def __str__(self) -> str:
        return self.key


class Token(models.Model):
    """Lets a device or `dosen ingest` post observations. Only its hash is stored; deleting it revokes it."""

    venue = models.ForeignKey(Venue, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(auto_now_add=True)
    connects = models.BooleanField(default=True, help_text="Whether it may fetch connections, with their passwords.")

    @staticmethod
    def digest_of(secret: str) -> str:
        return hashlib.sha256(secret.encode()).hexdigest()

    @classmethod
    def issue(cls, venue: Venue, name: str, *, connects: bool = True) -> str:
        secret = f"dosen_{secrets.token_urlsafe(32)}"
        cls.objects.create(venue=venue, name=name, digest=cls.digest_of(secret), connects=connects)
        return secret
