"""Finds a floor's outages in its batches, by the observations' own time: a delayed batch is no outage."""

import math
from collections import defaultdict
from collections.abc import Iterable

from django.db.models import Q

from tracking.layout import Layout
from tracking.observations import Outage
from venue.fusion import models
from venue.fusion.parcels import Parcel
from venue.fusion.signs import Pulse, signs_of
from venue.fusion.sorting import devices_in

# How long the engine is told of an outage that is over, for hindsight's sake.
MEMORY = 900.0


class Watch:
    """An outage starts when the device is overdue, not when it was last heard, so that a replay knows no more than
    the live engine did."""

    def __init__(self, floor_id: int, clock: float, recent: Iterable[Parcel]) -> None:
        self.floor_id = floor_id
        rows = models.Outage.objects.filter(Q(end=None) | Q(end__gt=max(clock - MEMORY, 0)), floor_id=floor_id)
        known = [Outage(row.device, row.start, math.inf if row.end is None else row.end) for row in rows]
        self._open = {outage.device: outage for outage in known if outage.end == math.inf}
        self._over = [outage for outage in known if outage.end != math.inf]
        self._unsaved: list[Outage] = []
        self._pulses: defaultdict[str, Pulse] = defaultdict(Pulse)
        for parcel in recent:
            self._feel(parcel)

    def hear(self, parcel: Parcel, clock: float) -> None:
        for device, (time, due) in self._feel(parcel).items():
            if (outage := self._open.get(device)) and time >= outage.start:
                self._close(device, outage.start, max(time, clock))
            elif not outage and due is not None and time > (start := max(due, clock)):
                self._close(device, start, time)

    def known(self, layout: Layout, clock: float, until: float) -> tuple[Outage, ...]:
        """The outages for a step from `clock` to `until`."""
        present = devices_in(layout)
        for device in self._open.keys() | self._pulses.keys():
            outage, due = self._open.get(device), self._pulses[device].due
            if not outage and (due is None or due >= until):
                continue
            if device not in present:
                del self._pulses[device]
                if outage:
                    self._close(device, outage.start, max(outage.start, clock))
            elif not outage and due is not None:
                self._open[device] = Outage(device, max(due, clock))
                self._unsaved.append(self._open[device])
        self._over = [outage for outage in self._over if outage.end > clock - MEMORY]
        return tuple(sorted([*self._over, *self._open.values()], key=lambda outage: (outage.start, outage.device)))

    def save(self) -> None:
        """In the step's transaction."""
        for outage in self._unsaved:
            end = None if outage.end == math.inf else outage.end
            models.Outage.objects.update_or_create(
                floor_id=self.floor_id, device=outage.device, start=outage.start, defaults={"end": end}
            )
        self._unsaved = []

    def _close(self, device: str, start: float, end: float) -> None:
        self._open.pop(device, None)
        self._over.append(Outage(device, start, end))
        self._unsaved.append(self._over[-1])

    def _feel(self, parcel: Parcel) -> dict[str, tuple[float, float | None]]:
        """For each device in the parcel, its first sign there and when that was due."""
        signs = signs_of(parcel.observations)
        opening = min((sign.first for sign in signs.values()), default=parcel.mark)
        firsts = {device: sign.first for device, sign in signs.items()} | dict.fromkeys(parcel.alive, opening)
        felt = {device: (time, self._pulses[device].due) for device, time in firsts.items()}
        for device in parcel.alive:
            self._pulses[device].vouch(parcel.mark + parcel.alive_for)
        # A loaded recording has no `alive_for`: it brings its own outages.
        for device, sign in signs.items() if parcel.alive_for else ():
            self._pulses[device].hear(sign.last, sign.crowd)
        return felt
