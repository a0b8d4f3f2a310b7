"""The guidance rule for a whole floor."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import UTC, datetime, tzinfo
from typing import Any

import numpy as np

from tracking.frames import TICK, Frame, Holder
from tracking.guidance.audience import Claim, Viewer, audiences, claims_of
from tracking.guidance.decisions import Decision, Visit
from tracking.guidance.itineraries import Itineraries
from tracking.guidance.policy import Policy, Rule
from tracking.guidance.presence import Presence
from tracking.guidance.stand import ServedAs, Stand
from tracking.layout import Area
from tracking.ticks import at_or_before


def _as_spoken(exhibit: str, language: str) -> str:
    return language


class Guide:
    """Deterministic, however the frames are split among calls. By default it has content in every language."""

    def __init__(self, exhibits: Sequence[Area], policy: Policy | None = None) -> None:
        self._policy = policy or Policy()
        self._presence = Presence(self._policy)
        self._itineraries = Itineraries(self._policy)
        self._stands: dict[str, Stand] = {}
        self._holders: dict[str, Holder] | None = None
        self._claims: dict[str, list[Claim]] = {}
        self._tick: int | None = None
        self.audiences: dict[str, list[Viewer]] = {}
        self.configure(exhibits)

    def configure(
        self,
        exhibits: Sequence[Area],
        *,
        rules: Sequence[Rule] = (),
        served_as: ServedAs = _as_spoken,
        zone: tzinfo = UTC,
    ) -> None:
        """Takes effect at the next tick, without forgetting who is where."""
        exhibits = [area for area in exhibits if len(area.polygon) >= 3]
        self._presence.set_areas(exhibits)
        self._served_as, self._zone = served_as, zone
        self._stands = {area.id: self._stands.get(area.id) or Stand(area.id, self._policy) for area in exhibits}
        for key, stand in self._stands.items():
            stand.rulebook.rules, stand.stale = [rule for rule in rules if rule.exhibit == key], True

    def advance(self, frames: Iterable[Frame], until: float | None = None) -> list[Decision | Visit]:
        """What changed, in order. A tick up to `until` that has no frame had nobody in it."""
        events: list[Decision | Visit] = []
        for frame in frames:
            tick = round(frame.time / TICK)
            if self._tick is None or tick > self._tick:
                events += self._wind_down(tick - 1)
                events += self._step(tick, frame)
        if until is not None:
            events += self._wind_down(at_or_before(until))
        return events

    @property
    def decisions(self) -> dict[str, Decision]:
        """The one in force at each exhibit."""
        return {key: stand.decision for key, stand in self._stands.items()}

    def state(self) -> dict[str, Any]:
        return {
            "tick": self._tick,
            "presence": self._presence.state(),
            "itineraries": self._itineraries.state(),
            "stands": {key: stand.state() for key, stand in self._stands.items()},
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        """Call it once the exhibits are configured."""
        self._tick, self._holders = state["tick"], None
        self._presence.restore(state["presence"])
        self._itineraries.restore(state["itineraries"])
        for key in self._stands.keys() & state["stands"].keys():
            self._stands[key].restore(state["stands"][key])

    def _wind_down(self, last: int) -> Iterator[Decision | Visit]:
        while self._tick is not None and self._tick < last and self._busy():
            yield from self._step(self._tick + 1, None)

    def _busy(self) -> bool:
        return bool(len(self._presence.track)) or self._itineraries.busy or any(s.busy for s in self._stands.values())

    def _step(self, tick: int, frame: Frame | None) -> Iterator[Decision | Visit]:
        self._tick = tick
        if frame is not None and frame.holders != self._holders:
            self._holders, self._claims = dict(frame.holders), {}
            self._itineraries.set_holders(self._holders)
        frame, holders = _NOBODY if frame is None else frame, self._holders or {}
        self._presence.update(frame)
        self.audiences = audiences(frame, self._presence)
        visits = self._itineraries.update(tick, self.audiences, holders)
        now = datetime.fromtimestamp(tick * TICK, self._zone).time()

        def fits(rule: Rule, tag: str) -> bool:
            return rule.fits(holders[tag], repeat=self._itineraries.is_repeat(holders[tag].key, rule.exhibit, tick))

        for key, stand in self._stands.items():
            viewers = self.audiences.get(key, ())
            if viewers or stand.busy:
                if stand.rulebook.rules or stand.rulebook.verdicts or stand.rulebook.winner:
                    stand.rulebook.update(tick, now, viewers, fits)
                if decision := stand.update(tick, viewers, self._claims_of, self._served_as):
                    yield decision
        yield from visits

    def _claims_of(self, tag: str) -> list[Claim]:
        """Worked out on demand, since most of a venue's holders are on other floors or at no exhibit."""
        if tag not in self._claims:
            assert self._holders
            self._claims[tag] = claims_of(self._holders[tag])
        return self._claims[tag]


def language_changes(exhibits: Sequence[Area], frames: Iterable[Frame]) -> Iterator[tuple[float, str, tuple[str, ...]]]:
    """(time, exhibit, languages) at each change under the default rule. The frames are read one at a time."""
    guide, shown = Guide(exhibits), dict[str, tuple[str, ...]]()
    for frame in frames:
        for event in guide.advance([frame]):
            if isinstance(event, Decision) and event.languages != shown.get(event.exhibit, ()):
                shown[event.exhibit] = event.languages
                yield event.time, event.exhibit, event.languages


_NOBODY = Frame(
    time=0.0,
    track=np.zeros(0, np.int64),
    position=np.zeros((0, 2)),
    velocity=np.zeros((0, 2)),
    seen=np.zeros(0, bool),
    candidate=np.zeros(0, object),
    probability=np.zeros(0),
    named=np.zeros(0, bool),
)
