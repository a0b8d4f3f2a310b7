"""Decides a floor's next step, and commits what it consumed together with what it produced."""

import math
from collections.abc import Callable
from typing import Any

from django.db import transaction

from tracking import ticks
from tracking.engine import LATE
from tracking.frames import Holder
from venue.fusion import checkpoints, journal, parcels, reception, strides
from venue.fusion.models import Progress
from venue.fusion.outages import Watch
from venue.fusion.pace import Pace
from venue.fusion.parcels import Label, Parcel
from venue.fusion.pipeline import Pipeline
from venue.fusion.plans import Plan, Setting
from venue.fusion.roster import Roster
from venue.places.layouts import layout_of
from venue.places.models import Floor
from venue.visitors.models import Visitor

# A batch that completes no tick is still taken in after this long, so that it does not count as lag.
LINGER = 0.5
RECALL = 150
# Given a step's number and a way to take the state after it, which is valid only during the call.
Keeper = Callable[[int, Callable[[], dict[str, Any]], bool], None]


class Runner:
    """After any error it is out of step with the database, and a new one must be made."""

    def __init__(self, floor: Floor, worker: str, roster: Roster, keep: Keeper) -> None:
        self.floor, self._worker, self._roster, self._keep = floor, worker, roster, keep
        progress = Progress.objects.get(floor=floor)
        self.step = progress.step
        self._tick = None if progress.time is None else ticks.at_or_before(progress.time)
        self._pipeline = checkpoints.rebuild(floor, progress.step)
        self._labels: list[Label] = []
        self._holders_given: dict[str, Holder] | None = None
        self._pace = Pace()
        recent = parcels.consumed(floor.pk, RECALL)
        for label in recent:
            self._pace.hear(label, self.clock)
        self._watch = Watch(floor.pk, self.clock, parcels.opened(recent))

    @property
    def clock(self) -> float:
        return -math.inf if self._tick is None else ticks.time_of(self._tick)

    def look(self, pending: list[Label] | None = None) -> None:
        """Read what is pending, unless the caller just has. Call when a batch has arrived, and after each step."""
        self._labels = parcels.pending(self.floor.pk, strides.MOST_BATCHES + 1) if pending is None else pending
        for label in self._labels:
            self._pace.hear(label, self.clock)
        self._roster.expire()

    def advance(self, now: float, *, wait: bool = True, finish: bool = False) -> bool:
        """Run a step if one is due. Without `wait` no sender is waited for; `finish` then settles all history."""
        if self._tick is None:
            if not self._labels:
                return False
            self._tick = ticks.at_or_after(self._labels[0].earliest) - 1
        tick, pipeline = self._tick, self._pipeline
        limit = self._pace.limit(now) if wait else self._pace.front()
        target = tick if limit is None else (ticks.at_or_after if finish else ticks.at_or_before)(limit)
        count = strides.intake(self._labels, tick, len(pipeline.waiting) if pipeline else 0)
        taken, left = self._labels[:count], self._labels[count:]
        if finish and pipeline and (span := pipeline.waiting.span()):
            target = max(target, ticks.at_or_after(span[1]))
        if left:
            target = min(target, ticks.at_or_after(left[0].earliest) - 1)
        lingering = bool(taken) and (not wait or bool(left) or now - taken[0].received > LINGER)
        revised = pipeline is not None and pipeline.setting.revision != self.floor.revision
        if target > tick or lingering or revised:
            self._step(now, target, taken)
        elif finish and pipeline and not pipeline.resting:
            self._commit(Plan(tick=tick, batches=[], behind=now - self.clock, finishing=True), [])
        else:
            return False
        return True

    def forget_erased(self, now: float) -> None:
        """A silent floor takes no steps, yet its checkpoint must not keep what has been erased or has expired."""
        if self._pipeline and self._tick is not None and (held := self._pipeline.holders):
            visitors = Visitor.objects.filter(pk__in=[holder.key for holder in held.values()])
            current = {holder.key: holder for holder in map(Visitor.holder, visitors)}
            fresh = {tag: current.get(holder.key, Holder(holder.key)) for tag, holder in held.items()}
            if changes := self._changes(held, fresh):
                self._commit(Plan(tick=self._tick, batches=[], behind=now - self.clock, holders=changes), [], keep=True)

    def checkpoint(self, now: float) -> None:
        """Have the state kept now, by way of a step that does nothing."""
        if self._pipeline and self._tick is not None:
            self._commit(Plan(tick=self._tick, batches=[], behind=now - self.clock), [], keep=True)

    def _step(self, now: float, target: int, taken: list[Label]) -> None:
        assert self._tick is not None
        tick, clock = self._tick, self.clock
        setting, walk = self._setting()
        if self._pipeline is None:
            assert setting
            self._pipeline = Pipeline(self.floor, setting, tick)
        pipeline = self._pipeline
        if setting and setting.method != pipeline.setting.method and not pipeline.resting:
            self._commit(Plan(tick=tick, batches=[], behind=now - clock, finishing=True), [])
        opened = parcels.opened(taken)
        rows = [pipeline.waiting, *(parcel.observations for parcel in opened)]
        end, empty = strides.reach(tick, target, rows, pipeline.last_row)
        holders = self._roster.at(end if empty else tick + 1)
        end = int(min(end, holders.last))
        for parcel in opened:
            self._watch.hear(parcel, clock)
        outages = self._watch.known((setting or pipeline.setting).layout, clock, ticks.time_of(end))
        plan = Plan(
            tick=end,
            batches=[label.id for label in taken],
            behind=now - ticks.time_of(end),
            setting=setting,
            walk=walk,
            holders=self._changes(pipeline.holders, holders.by_tag),
            outages=None if outages == pipeline.outages else outages,
        )
        self._labels = self._labels[len(taken) :]
        self._commit(plan, opened, keep=setting is not None)
        for label, parcel in zip(taken, opened, strict=True):
            if label.earliest <= clock - LATE:
                reception.of(self.floor.venue_id).note_late(parcel.observations.between(-math.inf, clock - LATE))

    def _commit(self, plan: Plan, opened: list[Parcel], *, keep: bool = False) -> None:
        pipeline = self._pipeline
        assert pipeline
        pipeline.floor = self.floor
        step = pipeline.compute(plan, opened)
        with transaction.atomic():
            journal.claim(self.floor.pk, self._worker, self.step + 1, plan)
            pipeline.deliver(step)
            self._watch.save()
        self.step, self._tick = self.step + 1, plan.tick
        self._keep(self.step, pipeline.state, keep or plan.finishing)
        pipeline.settle()

    def _setting(self) -> tuple[Setting | None, bytes | None]:
        """The floor's setting if it has changed, and its survey if the engine has yet to learn that."""
        floor, old = self.floor, self._pipeline.setting if self._pipeline else None
        if old and old.revision == floor.revision:
            return None, None
        # The revision was read first, so a change during these queries is taken up by the next step.
        survey = floor.surveys.exclude(observations=None).order_by("pk").last()
        setting = Setting(
            revision=floor.revision, method=floor.method, layout=layout_of(floor), survey=survey.pk if survey else None
        )
        learned = old and (old.method, old.survey) == (setting.method, setting.survey)
        return setting, bytes(survey.observations or b"") if survey and not learned else None

    def _changes(self, old: dict[str, Holder], new: dict[str, Holder]) -> dict[str, Holder | None]:
        if new is self._holders_given:
            return {}
        self._holders_given = new
        changed = {tag: holder for tag, holder in new.items() if old.get(tag) is not holder and old.get(tag) != holder}
        return {**changed, **dict.fromkeys(old.keys() - new.keys())}
