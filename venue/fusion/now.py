"""Fusing one floor in the foreground, for commands and tests."""

import contextlib
import time
from collections.abc import Callable
from typing import Any

from venue.fusion import checkpoints, leases
from venue.fusion.roster import Roster
from venue.fusion.runner import Runner
from venue.places.models import Floor

LEASE = 60.0
CHECKPOINT_EVERY = 20.0


def fuse_now(floor: Floor, *, finish: bool = False, on_step: Callable[[float], None] | None = None) -> None:
    """Run every pending batch, borrowing the floor from its worker. `finish` settles the rest of its history too."""
    name, saved = leases.new_name(), time.monotonic()

    def keep(step: int, state: Callable[[], dict[str, Any]], urgent: bool) -> None:
        nonlocal saved
        if urgent or time.monotonic() > saved + CHECKPOINT_EVERY:
            leases.renew(name, LEASE, shares=False)
            checkpoints.save(floor.pk, step, state())
            saved = time.monotonic()

    try:
        while True:
            leases.renew(name, LEASE, shares=False)
            leases.seize(floor.pk, name)
            with contextlib.suppress(leases.FloorLostError):
                current = Floor.objects.select_related("venue").get(pk=floor.pk)
                _drain(Runner(current, name, Roster(floor.venue_id), keep), finish, on_step)
                return
    finally:
        leases.resign(name)


def _drain(runner: Runner, finish: bool, on_step: Callable[[float], None] | None) -> None:
    first = runner.step
    runner.look()
    while runner.advance(time.time(), wait=False, finish=finish):
        if on_step:
            on_step(runner.clock)
        runner.look()
    if runner.step > first and not finish:
        runner.checkpoint(time.time())
