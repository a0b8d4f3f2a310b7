"""The observation log, and how far each floor has been fused. Times are epoch seconds."""

from django.db import models


class Batch(models.Model):
    """What one request brought for one floor. Written once and never changed."""

    floor = models.ForeignKey("places.Floor", models.CASCADE, related_name="batches", db_index=False)
    digest = models.CharField(max_length=32, help_text="Of the sender and its id for the batch.")
    sender = models.CharField(max_length=200)
    earliest = models.FloatField()
    latest = models.FloatField()
    mark = models.FloatField(help_text="The sender has sent everything up to this time.")
    promised = models.BooleanField(help_text="Whether the sender stated the mark itself.")
    received = models.FloatField()
    size = models.PositiveIntegerField(help_text="How many observations it holds.")
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["floor", "digest"], name="one_batch_a_digest")]
        indexes = [models.Index(fields=["floor", "latest", "earliest"], name="batches_by_time")]


class Pending(models.Model):
    """A batch that no step has consumed. PostgreSQL commits ids out of order, so no id could stand for this set."""

    batch = models.OneToOneField(Batch, models.DO_NOTHING, primary_key=True, db_constraint=False)
    floor = models.ForeignKey("places.Floor", models.CASCADE, related_name="+", db_index=False)
    earliest = models.FloatField()

    class Meta:
        indexes = [models.Index(fields=["floor", "earliest", "batch"], name="pending_by_time")]


class Worker(models.Model):
    """A process that fuses. Its floors are its own until `lease`, by the database's clock."""

    name = models.CharField(max_length=60, primary_key=True)
    lease = models.DateTimeField()
    shares = models.BooleanField(default=True, help_text="False for a command that wants only one floor.")


class Progress(models.Model):
    """A step commits only if `worker` and `step` are still as its worker believes."""

    floor = models.OneToOneField("places.Floor", models.CASCADE, primary_key=True, related_name="progress")
    worker = models.CharField(max_length=60, blank=True)
    step = models.PositiveBigIntegerField(default=0)
    time = models.FloatField(null=True)
    error = models.CharField(max_length=200, blank=True)


class JournalEntry(models.Model):
    """The plan of a step since the checkpoint: enough to run it again exactly."""

    floor = models.ForeignKey("places.Floor", models.CASCADE, related_name="+", db_index=False)
    step = models.PositiveBigIntegerField()
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["floor", "step"], name="one_entry_a_step")]


class Checkpoint(models.Model):
    floor = models.ForeignKey("places.Floor", models.CASCADE, related_name="checkpoints")
    step = models.PositiveBigIntegerField()
    size = models.PositiveBigIntegerField(null=True, help_text="Bytes; set once every part is written.")


class CheckpointPart(models.Model):
    checkpoint = models.ForeignKey(Checkpoint, models.CASCADE, related_name="parts")
    data = models.BinaryField()


class Outage(models.Model):
    """A camera or reader was down. `end` is empty while it lasts."""

    floor = models.ForeignKey("places.Floor", models.CASCADE, related_name="outages")
    device = models.CharField(max_length=100)
    start = models.FloatField()
    end = models.FloatField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["floor", "device", "start"], name="one_outage_a_start")]


class Health(models.Model):
    """A device's key to its `venue.fusion.vitals.Vitals`. One row a venue, so that it costs one write a second."""

    venue = models.OneToOneField("places.Venue", models.CASCADE, primary_key=True, related_name="+")
    devices = models.JSONField(default=dict)
    strangers = models.JSONField(default=dict, help_text="Unknown device names, and when each last reported.")


class Loaded(models.Model):
    """A recording that `load` has stored, remembered for longer than its observations."""

    floor = models.ForeignKey("places.Floor", models.CASCADE, related_name="+")
    digest = models.CharField(max_length=32)
