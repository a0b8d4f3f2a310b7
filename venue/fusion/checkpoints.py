"""A floor's stored state, and the journal of the steps since."""

import zlib
from typing import Any

from django.db import transaction

from tracking import checkpoint, ticks
from venue.fusion import parcels, sql
from venue.fusion.leases import FloorLostError
from venue.fusion.models import Batch, Checkpoint, JournalEntry, Progress
from venue.fusion.pipeline import Pipeline
from venue.fusion.plans import Plan
from venue.places.models import Floor

# Each part is a transaction of its own, so that the live path never waits long for SQLite's one writer.
PART = 1 << 19
HEARTBEATS_KEPT = 120.0


def save(floor_id: int, step: int, state: dict[str, Any]) -> None:
    """Store the state after a committed step. The newest step wins, in whatever order they are written."""
    data = checkpoint.pack(state)
    if len(data) > PART:
        data = zlib.compress(data, 1)
    row = Checkpoint.objects.create(floor_id=floor_id, step=step)
    for start in range(0, len(data), PART):
        statement = "INSERT INTO fusion_checkpointpart (checkpoint_id, data) VALUES (%s, %s)"
        sql.change(statement, row.pk, data[start : start + PART])
    # A restored backup takes the floor back, and a checkpoint still on its way then belongs to another past.
    if not Checkpoint.objects.filter(pk=row.pk, floor__progress__step__gte=step).update(size=len(data)):
        _delete(row)
    if newest := _newest(floor_id):
        JournalEntry.objects.filter(floor_id=floor_id, step__lte=newest.step).delete()
        for older in Checkpoint.objects.filter(floor_id=floor_id, step__lte=newest.step).exclude(pk=newest.pk):
            # Another writer's checkpoint of the same step is left to it, or the two could delete each other's.
            if older.step < newest.step or older.pk == row.pk:
                _delete(older)
    # An empty room sends five heartbeats a second all night, and they are of no use afterwards.
    recently = ticks.time_of(state["tick"]) - HEARTBEATS_KEPT
    span = (recently - 5 * HEARTBEATS_KEPT, recently)
    Batch.objects.filter(floor_id=floor_id, latest__range=span, size=0, pending=None).delete()


def load(floor_id: int) -> tuple[int, dict[str, Any]] | None:
    """The newest checkpoint's step and state."""
    while row := _newest(floor_id):
        data = b"".join(row.parts.order_by("pk").values_list("data", flat=True))
        if len(data) == row.size or row == _newest(floor_id):
            return row.step, checkpoint.unpack(_inflated(data))
    return None


def rebuild(floor: Floor, last_step: int) -> Pipeline | None:
    """The pipeline as it was after `last_step`, or None if the floor has yet to start."""
    # The journal first: whatever a checkpoint deletes from it meanwhile is in that checkpoint.
    entries = JournalEntry.objects.filter(floor=floor, step__lte=last_step).order_by("step")
    journal = list(entries.values_list("step", "data"))
    step, state = load(floor.pk) or (0, None)
    if step > last_step:
        raise FloorLostError
    pipeline = Pipeline.restore(floor, state) if state else None
    for plan in (Plan.decode(data) for number, data in journal if number > step):
        if pipeline is None:
            if plan.setting is None:
                raise checkpoint.CheckpointError("The floor's journal has lost its checkpoint.")
            pipeline = Pipeline(floor, plan.setting, plan.tick)
        pipeline.deliver(pipeline.compute(plan, parcels.fetch(plan.batches), replayed=True))
        pipeline.settle()
    return pipeline


@transaction.atomic
def discard(floor_id: int, worker: str) -> None:
    """Start the floor afresh from its present time. What the engine had learned and believed is lost."""
    if not Progress.objects.select_for_update().filter(floor_id=floor_id, worker=worker):
        raise FloorLostError
    JournalEntry.objects.filter(floor_id=floor_id).delete()
    Checkpoint.objects.filter(floor_id=floor_id).delete()


def _inflated(data: bytes) -> bytes:
    try:
        return data if data.startswith(checkpoint.MAGIC) else zlib.decompress(data)
    except zlib.error as error:
        raise checkpoint.CheckpointError(f"The checkpoint is damaged: {error}") from error


def _newest(floor_id: int) -> Checkpoint | None:
    return Checkpoint.objects.filter(floor_id=floor_id, size__isnull=False).order_by("step", "pk").last()


def _delete(old: Checkpoint) -> None:
    for part in old.parts.values_list("pk", flat=True):
        sql.change("DELETE FROM fusion_checkpointpart WHERE id = %s", part)
    old.delete()
