"""History, from the personal to the anonymous. Clips, sightings and digests expire; roll-ups stay."""

from django.db import models

from tracking.flows.table import Table


class Clip(models.Model):
    """Everyone's paths on a floor for SECONDS from `start`, in the form of `tracking.flows.paths`.

    A clip is never changed, only replaced, so its id stands for its content.
    """

    SECONDS = 20

    floor = models.ForeignKey("places.Floor", models.CASCADE, related_name="clips", db_index=False)
    start = models.BigIntegerField()
    stored = models.FloatField(help_text="Retention runs from here, so that an old recording can be looked into.")
    counted = models.BooleanField(default=False)
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["floor", "start"], name="one_clip_a_start")]
        indexes = [models.Index(fields=["floor"], condition=models.Q(counted=False), name="uncounted_clips")]

    @property
    def paths(self) -> Table:
        return Table.unpack(self.data)


class Sighting(models.Model):
    """When a visitor was first and last seen on a floor, and where last."""

    visitor = models.ForeignKey("visitors.Visitor", models.CASCADE, related_name="sightings", db_index=False)
    floor = models.ForeignKey("places.Floor", models.CASCADE, related_name="sightings")
    first = models.FloatField()
    last = models.FloatField()
    x = models.FloatField()
    y = models.FloatField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["visitor", "floor"], name="one_sighting_a_floor")]


class StoredDigest(models.Model):
    """What happened in SECONDS of clips, kept so that counting a day again does not read its paths again."""

    SECONDS = 300

    floor = models.ForeignKey("places.Floor", models.CASCADE, related_name="digests", db_index=False)
    start = models.BigIntegerField()
    newest_clip = models.BigIntegerField(help_text="The highest id among the clips that it was made from.")
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["floor", "start"], name="one_digest_a_start")]


class Cohort(models.Model):
    """One combination of declared attributes. Roll-ups count by its id, and by 0 for people without a tag."""

    venue = models.ForeignKey("places.Venue", models.CASCADE, related_name="cohorts")
    fingerprint = models.CharField(max_length=64)
    attributes = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["venue", "fingerprint"], name="one_cohort_a_fingerprint")]


class Rollup(models.Model):
    """One topic's counts for `span` days from `day`, an ordinal in the venue's calendar.

    Without a floor it covers the whole venue. A sealed one has outlived its paths and is never counted again.
    """

    venue = models.ForeignKey("places.Venue", models.CASCADE, related_name="rollups", db_index=False)
    floor = models.ForeignKey("places.Floor", models.CASCADE, null=True, related_name="rollups")
    topic = models.CharField(max_length=20)
    day = models.IntegerField()
    span = models.SmallIntegerField(default=1)
    sealed = models.BooleanField(default=False)
    data = models.BinaryField()

    class Meta:
        indexes = [models.Index(fields=["venue", "topic", "day", "span", "floor"], name="rollups_by_topic")]
