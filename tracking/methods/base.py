"""What the published methods share: the queue, the clock, a camera tracker and checkpoints."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tracking.checkpoint import CheckpointError
from tracking.frames import TICK, Frame, Holder
from tracking.layout import Layout
from tracking.methods.tracker import Tracker
from tracking.observations import Flags, Names, Observations, Outage
from tracking.ticks import SLACK, at_or_before, ticks_of
from tracking.trees import fields_from_tree, to_tree

LATE = 1.0


@dataclass(eq=False)
class Method(ABC):
    """A `Fuser` whose fields are its whole state. An observation over LATE seconds behind the clock is dropped."""

    layout: Layout
    hindsight: bool = True
    holders: dict[str, Holder] = field(default_factory=dict)
    outages: list[Outage] = field(default_factory=list)
    tracker: Tracker = field(default_factory=Tracker)
    queue: Observations = field(default_factory=Observations)
    tick: int | None = None
    occupied: bool = False
    final: list[Frame] = field(default_factory=list)

    @abstractmethod
    def _step(self, tick: int, seen: Observations) -> Frame:
        """Take one tick's observations, of known devices and issued tags only, and say who is where."""

    def _busy(self) -> bool:
        """Whether a tick without observations could change anything."""
        return len(self.tracker.ids) > 0

    def _forget(self, tags: set[str]) -> None:  # noqa: B027
        """These tags were returned, or went to somebody else."""

    def _settle(self, live: Frame) -> None:
        """A method that cannot look back stores what it showed."""
        self.final.append(live)

    def set_layout(self, layout: Layout) -> None:
        self.layout = layout

    def set_holders(self, holders: Mapping[str, Holder]) -> None:
        gone = {tag for tag, holder in self.holders.items() if tag not in holders or holders[tag].key != holder.key}
        self.holders = dict(holders)
        if gone:
            self._forget(gone)

    def set_outages(self, outages: Iterable[Outage]) -> None:
        self.outages = list(outages)

    def learn_survey(self, survey: Observations) -> None:  # noqa: B027
        """Only the methods that have a map of reads learn from a survey."""

    def observe(self, observations: Observations) -> None:
        if self.tick is not None:
            observations = observations.between(self.tick * TICK - LATE, math.inf)
        self.queue = in_order(Observations.join([self.queue, observations]))

    def advance(self, until: float) -> list[Frame]:
        last, frames = at_or_before(until), []
        while (tick := self._next_tick()) is not None and tick <= last:
            seen, self.queue = split(self.queue, tick)
            self.tick = tick
            frame = self._step(tick, self._known(seen))
            if len(frame) or self.occupied:
                frames.append(frame)
                if self.hindsight:
                    self._settle(frame)
            self.occupied = len(frame) > 0
        self.tick = last if self.tick is None else max(last, self.tick)
        return frames

    def settled(self, *, finish: bool = False) -> list[Frame]:
        frames, self.final = self.final, []
        return frames

    def state(self) -> dict[str, Any]:
        return {"method": type(self).__name__, "fields": to_tree(self)}

    def restore(self, state: Mapping[str, Any]) -> None:
        if state.get("method") != type(self).__name__:
            raise CheckpointError("The checkpoint was made by another method. Start the floor afresh.")
        self.__dict__ = type(self)(**fields_from_tree(type(self), state["fields"])).__dict__

    def _next_tick(self) -> int | None:
        if self.tick is not None and (self.occupied or self._busy()):
            return self.tick + 1
        first = np.concatenate([part.time[:1] for part in (self.queue.detections, self.queue.reads, self.queue.fixes)])
        if not len(first):
            return None
        return int(ticks_of(first).min()) if self.tick is None else max(int(ticks_of(first).min()), self.tick + 1)

    def _known(self, seen: Observations) -> Observations:
        cameras = {camera.id for camera in self.layout.cameras}
        antennas = {reader.id for reader in self.layout.readers if reader.kind != "uwb"}
        systems = {reader.id for reader in self.layout.readers if reader.kind == "uwb"}
        detections, reads, fixes = seen.detections.strong(), seen.reads, seen.fixes
        return Observations(
            detections[among(detections.camera, cameras) & np.isfinite(detections.x + detections.y)],
            reads[among(reads.reader, antennas) & among(reads.tag, self.holders)],
            fixes[among(fixes.reader, systems) & among(fixes.tag, self.holders) & np.isfinite(fixes.x + fixes.y)],
        )


def among(names: Names, known: Mapping[str, Any] | set[str]) -> Flags:
    return np.fromiter((name in known for name in names), bool, len(names))


def in_order(seen: Observations) -> Observations:
    """By time and then by content, so that the order of arrival changes nothing."""
    detections, reads, fixes = seen.detections, seen.reads, seen.fixes
    return Observations(
        detections[np.lexsort((detections.y, detections.x, detections.time))],
        reads[np.lexsort((reads.rssi, reads.time))],
        fixes[np.lexsort((fixes.y, fixes.x, fixes.time))],
    )


def split(ordered: Observations, tick: int) -> tuple[Observations, Observations]:
    """What counts by this tick, and the rest."""
    detections, reads, fixes = parts = ordered.detections, ordered.reads, ordered.fixes
    d, r, f = (int(part.time.searchsorted(tick * TICK + SLACK, "right")) for part in parts)
    return Observations(detections[:d], reads[:r], fixes[:f]), Observations(detections[d:], reads[r:], fixes[f:])
