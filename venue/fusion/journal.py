"""How a step begins its transaction: it claims its number, notes its plan, and takes its batches off the queue."""

from django.db import connection

from tracking import ticks
from venue.fusion import sql
from venue.fusion.leases import FloorLostError
from venue.fusion.plans import Plan

_FENCE = "UPDATE fusion_progress SET step = %s, time = %s, error = '' WHERE floor_id = %s AND worker = %s AND step = %s"
_NOTE = "INSERT INTO fusion_journalentry (floor_id, step, data)"
_DEQUEUE = "DELETE FROM fusion_pending WHERE batch_id"


def claim(floor_id: int, worker: str, step: int, plan: Plan) -> None:
    """Raises FloorLostError, and changes nothing, unless the worker has the floor and this step is the next."""
    fence, (among, batches) = (step, ticks.time_of(plan.tick), floor_id, worker, step - 1), sql.among(plan.batches)
    if connection.vendor == "postgresql":
        # One round trip. The session takes the worker's name, so that a successor can end it if the worker freezes.
        statement = (
            f"WITH fenced AS ({_FENCE} RETURNING floor_id, step, set_config('application_name', worker, true)), "
            f"dequeued AS ({_DEQUEUE} {among} AND EXISTS (SELECT FROM fenced)) "
            f"{_NOTE} SELECT floor_id, step, %s FROM fenced"
        )
        claimed = sql.change(statement, *fence, batches, plan.encode())
    elif claimed := sql.change(_FENCE, *fence):
        sql.change(f"{_NOTE} VALUES (%s, %s, %s)", floor_id, step, plan.encode())
        sql.change(f"{_DEQUEUE} {among}", batches)
    if not claimed:
        raise FloorLostError
