"""Which worker has which floor. Leases run by the database's clock, so the hosts' clocks need not agree."""

import math
import os
import secrets
import socket
from datetime import timedelta

from django.db import connection
from django.db.models.functions import Now

from venue.fusion import sql
from venue.fusion.models import Progress, Worker
from venue.places.models import Floor

LEASE = 2.0


class FloorLostError(Exception):
    """Another worker has advanced the floor or taken it."""


def new_name() -> str:
    return f"{socket.gethostname()[:30]}-{os.getpid()}-{secrets.token_hex(3)}"


def renew(name: str, seconds: float = LEASE, *, shares: bool = True) -> None:
    lease = Now() + timedelta(seconds=seconds)
    if not Worker.objects.filter(name=name).update(lease=lease):
        Worker.objects.filter(lease__lt=Now() - timedelta(days=1)).delete()
        Worker.objects.bulk_create([Worker(name=name, lease=lease, shares=shares)], ignore_conflicts=True)


def resign(name: str) -> None:
    Progress.objects.filter(worker=name).update(worker="")
    Worker.objects.filter(name=name).delete()


def living() -> dict[str, bool]:
    """Each worker whose lease runs, and whether it shares the floors with the others."""
    return dict(Worker.objects.filter(lease__gt=Now()).values_list("name", "shares"))


def fair_share(name: str, *, succeed: bool) -> tuple[list[int], int]:
    """Take free floors up to an even share, with `succeed` those of lapsed workers too.

    Returns the floors that the worker has now, and the most that it should keep.
    """
    holders = dict(Floor.objects.values_list("pk", "progress__worker"))
    alive = living() | {name: True}
    most = math.ceil(len(holders) / sum(alive.values()))
    mine = [floor for floor, holder in holders.items() if holder == name]
    for floor, holder in holders.items():
        if len(mine) < most and holder not in alive and (succeed or not holder) and _take(floor, name, holder or ""):
            mine.append(floor)
    return mine, most


def seize(floor_id: int, name: str) -> None:
    """Take a floor from whoever has it."""
    Progress.objects.get_or_create(floor_id=floor_id)
    Progress.objects.filter(floor_id=floor_id).update(worker=name)


def release(floor_id: int, name: str) -> None:
    Progress.objects.filter(floor_id=floor_id, worker=name).update(worker="")


def _take(floor_id: int, name: str, holder: str) -> bool:
    if not holder:
        Progress.objects.get_or_create(floor_id=floor_id)
    elif connection.vendor == "postgresql":
        # A worker that froze in mid-step still has the floor's rows locked. Its session bears its name.
        sql.rows("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = %s", holder)
    return bool(Progress.objects.filter(floor_id=floor_id, worker=holder).update(worker=name))
