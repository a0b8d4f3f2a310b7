"""A floor's engine and stages: the part of fusion that is checkpointed, and that runs plans without deciding them."""

import math
from collections.abc import Iterable
from dataclasses import asdict, astuple
from typing import Any

from tracking import methods, ticks, trees
from tracking.frames import Frame, Holder
from tracking.observations import Observations, Outage
from venue.config.parts import app_modules
from venue.fusion.parcels import Parcel
from venue.fusion.plans import Plan, Setting, to_setting
from venue.fusion.steps import StageFactory, Step
from venue.places import walks
from venue.places.models import Floor


def stage_factories() -> dict[str, StageFactory]:
    return {name: make for module in app_modules("stages") for name, make in module.STAGES.items()}


class Pipeline:
    """`waiting` holds the rows of consumed batches that lie beyond `tick`; `last_row` is the newest of the others."""

    def __init__(self, floor: Floor, setting: Setting, tick: int, stages: dict[str, Any] | None = None) -> None:
        self.floor, self.setting, self.tick = floor, setting, tick
        self.engine = methods.create(setting.method, setting.layout)
        self.stages = {name: make(floor, (stages or {}).get(name)) for name, make in stage_factories().items()}
        self.waiting = trees.NOTHING
        self.last_row = -math.inf
        self.holders: dict[str, Holder] = {}
        self.outages: tuple[Outage, ...] = ()
        self.resting = True
        self._settled: list[Frame] = []
        self._moved = False

    def compute(self, plan: Plan, parcels: Iterable[Parcel], *, replayed: bool = False) -> Step:
        """The engine's part of a step, which needs no transaction. `deliver` and then `settle` must follow."""
        self._apply(plan)
        until = ticks.time_of(plan.tick)
        due, self.waiting = _split([self.waiting, *(parcel.observations for parcel in parcels)], until + ticks.SLACK)
        if span := due.span():
            self.last_row, self.resting = max(self.last_row, span[1]), False
            self.engine.observe(due)
        frames = self.engine.advance(until)
        self._moved = plan.tick > self.tick or len(due) > 0
        settled, self._settled, self.tick = self._settled, [], plan.tick
        if plan.finishing:
            settled, self.resting = settled + self.engine.settled(finish=True), True
        return Step(
            floor=self.floor,
            layout=self.setting.layout,
            engine=self.engine,
            time=until,
            observations=due,
            frames=frames,
            settled=settled,
            behind=plan.behind,
            replayed=replayed,
            finishing=plan.finishing,
        )

    def deliver(self, step: Step) -> None:
        if self._moved or step.settled or step.finishing:
            for stage in self.stages.values():
                stage.advance(step)

    def settle(self) -> None:
        """Hindsight works after the live frame has left, and goes out with the next step."""
        self._settled = self.engine.settled()

    def state(self) -> dict[str, Any]:
        """Whole only between `deliver` and `settle`, or after a step that was finishing."""
        return {
            "setting": asdict(self.setting),
            "tick": self.tick,
            "engine": self.engine.state(),
            "stages": {name: stage.state() for name, stage in self.stages.items()},
            "waiting": trees.observations_tree(self.waiting),
            "last_row": self.last_row,
            "holders": {tag: trees.holder_tree(holder) for tag, holder in self.holders.items()},
            "outages": [astuple(outage) for outage in self.outages],
            "resting": self.resting,
        }

    @classmethod
    def restore(cls, floor: Floor, state: dict[str, Any]) -> "Pipeline":
        pipeline = cls(floor, to_setting(state["setting"]), state["tick"], state["stages"])
        pipeline.engine.restore(state["engine"])
        pipeline.waiting = trees.observations_from(state["waiting"])
        pipeline.last_row, pipeline.resting = state["last_row"], state["resting"]
        pipeline.holders = {tag: trees.holder_from(holder) for tag, holder in state["holders"].items()}
        pipeline.outages = tuple(Outage(*outage) for outage in state["outages"])
        pipeline.settle()
        return pipeline

    def _apply(self, plan: Plan) -> None:
        setting = plan.setting or self.setting
        replaced = setting.method != self.setting.method
        if replaced:
            self.engine = methods.create(setting.method, setting.layout)
        elif setting is not self.setting and setting.layout != self.setting.layout:
            self.engine.set_layout(setting.layout)
        self.setting = setting
        if plan.walk:
            self.engine.learn_survey(walks.decode(plan.walk))
        if plan.holders or replaced:
            self.holders = {tag: holder for tag, holder in sorted((self.holders | plan.holders).items()) if holder}
            self.engine.set_holders(self.holders)
        if plan.outages is not None or replaced:
            self.outages = self.outages if plan.outages is None else plan.outages
            self.engine.set_outages(self.outages)


def _split(parts: list[Observations], edge: float) -> tuple[Observations, Observations]:
    """The rows up to `edge`, and those after it. Usually there is one part, all of it due, and nothing to copy."""
    filled = [part for part in parts if len(part)] or [trees.NOTHING]
    rows = filled[0] if len(filled) == 1 else Observations.join(filled)
    span = rows.span()
    if span is None or span[1] <= edge:
        return rows, trees.NOTHING
    return rows.between(-math.inf, edge), rows.between(edge, math.inf)
