"""Once a second: join the window's fragments in every possible way, match tags to each joining, and take the best.

The paper does not say which hypotheses go when there are too many, nor how equal likelihoods are settled. Both are left
here to the distance and time of the links. Fragments that overlap in time are never joined, because the floor tracker
has merged overlapping cameras already.
"""

from dataclasses import dataclass, field

import numpy as np

from tracking.frames import TICK, Frame
from tracking.layout import Layout
from tracking.methods.base import Method
from tracking.methods.hypotheses.fragments import Fragment, link_merit
from tracking.methods.hypotheses.joinings import NONE, Chains, Joinings
from tracking.methods.hypotheses.likelihoods import UNITS_A_NAT, History
from tracking.methods.hypotheses.matching import choose
from tracking.methods.hypotheses.people import Person, looking_back, shown_live
from tracking.methods.hypotheses.sums import RunningSums
from tracking.methods.read_maps import ReadMaps
from tracking.observations import Ints, Observations

TICKS_A_DECISION = round(1 / TICK)
MAP_SHAPE = (24, 24, 1)
# Matching costs about the square of the fragments, so a floor far busier than the paper's keeps fewer hypotheses.
MATCHING_BUDGET = 60_000_000


@dataclass(eq=False)
class Hypotheses(Method):
    """`links[later][earlier]` is the merit of each possible link, by fragment id.

    A frame settles when it is half the `window` old, with as much evidence after it as before.
    """

    window: float = 60.0
    limit: int = 10_000
    history: History = None  # type: ignore[assignment]
    fragments: list[Fragment] = field(default_factory=list)
    joined: int = 0
    links: dict[int, dict[int, int]] = field(default_factory=dict)
    joinings: Joinings = field(default_factory=Joinings)
    people: list[Person] = field(default_factory=list)
    unsettled: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.history = self.history or History(ReadMaps.nominal(self.layout, MAP_SHAPE))
        self._sums = RunningSums()
        self._chains: tuple[Chains, Ints] | None = None

    def set_layout(self, layout: Layout) -> None:
        self.history.move_to(layout)
        self.layout, self._sums = layout, RunningSums()

    def learn_survey(self, survey: Observations) -> None:
        self.history.maps.learn(survey, self.layout)
        self._sums = RunningSums()

    def settled(self, *, finish: bool = False) -> list[Frame]:
        if finish and self.unsettled:
            self._decide(self.tick or 0)
            self._settle_until(self.unsettled[-1])
        return super().settled()

    def likelihoods(self, chains: Chains, first: int, now: int) -> Ints:
        return self._sums(self.history, self.fragments, chains, first, now)

    def _busy(self) -> bool:
        return super()._busy() or bool(self.fragments or self.unsettled or len(self.history.reads))

    def _settle(self, live: Frame) -> None:
        self.unsettled.append(round(live.time / TICK))

    def _step(self, tick: int, seen: Observations) -> Frame:
        frame = self.tracker.step(tick, seen.detections, self.layout)
        self.history.add(tick, seen.reads, self.holders)
        by_id = {fragment.id: fragment for fragment in self.fragments}
        for track, (x, y) in zip(frame.track[frame.seen].tolist(), frame.position[frame.seen], strict=True):
            if track not in by_id:
                by_id[track] = Fragment(track, track, tick)
                self.fragments.append(by_id[track])
            by_id[track].path = np.append(by_id[track].path, [(tick, x, y)], axis=0)
        if tick % TICKS_A_DECISION == 0:
            self._decide(tick)
            self._settle_until(tick - round(self.window / 2 / TICK))
            self._expire(self._first(tick))
        return shown_live(frame, self.people, by_id, self.holders)

    def _first(self, now: int) -> int:
        return now - max(round(self.window / TICK), TICKS_A_DECISION) + 1

    def _decide(self, now: int) -> None:
        self._link()
        chains, merit = self._chains = self._chains or self._trace()
        likelihood = self.likelihoods(chains, self._first(now), now)
        best, self.joinings.merit = choose(chains, likelihood, merit, int(self.joinings.merit.argmax()))
        names = [*self.history.names, None]
        self.people = [Person([self.fragments[f].id for f in chains.fragments(run)], names[tag]) for run, tag in best]

    def _link(self) -> None:
        """Cut the links from fragments that turned out to go on, and branch on each new fragment."""
        place = {fragment.id: index for index, fragment in enumerate(self.fragments)}
        for later, earlier in [(later, earlier) for later, links in self.links.items() for earlier in links]:
            if self.fragments[place[earlier]].end >= self.fragments[place[later]].start:
                del self.links[later][earlier]
                self.joinings.cut(place[earlier], place[later])
                self._chains = None
        limit = min(self.limit, max(MATCHING_BUDGET // max(len(self.fragments), 1) ** 2, 1))
        for index, new in enumerate(self.fragments[self.joined :], self.joined):
            merits = {old.id: link_merit(old, new) for old in self.fragments[:index]}
            self.links[new.id] = {old: round(UNITS_A_NAT * merit) for old, merit in merits.items() if merit is not None}
            self.joinings.add({place[old]: merit for old, merit in self.links[new.id].items()}, limit)
            self._chains = None
        self.joined = len(self.fragments)

    def _trace(self) -> tuple[Chains, Ints]:
        chains = self.joinings.chains()
        pairs, which = chains.last_links()
        ids = [fragment.id for fragment in self.fragments]
        merits = [0 if before == NONE else self.links[ids[last]][ids[before]] for before, last in pairs]
        return chains, chains.summed(np.array(merits, np.int64)[which])

    def _expire(self, first: int) -> None:
        """A fragment goes when it is older than the window, and so is the start of all that it could lead to."""
        needed = {old for new in self.fragments if new.start >= first for old in self.links[new.id]}
        needed |= {fragment.id for fragment in self.fragments if fragment.end >= first} | set(self.tracker.ids.tolist())
        by_id = {fragment.id: fragment for fragment in self.fragments}
        if not (kept := np.array([fragment in needed for fragment in by_id], bool)).all():
            self.people = [person for person in self.people if person.outlives(needed, by_id)]
            self.fragments = [fragment for fragment in self.fragments if fragment.id in needed]
            self.links = {
                new: {old: merit for old, merit in links.items() if old in needed}
                for new, links in self.links.items()
                if new in needed
            }
            self.joinings.keep(kept)
            self.joined, self._chains = len(self.fragments), None
        self.history.forget_before(first)
        for fragment in self.fragments:
            fragment.forget_before(first)

    def _settle_until(self, last: int) -> None:
        ticks = np.array([tick for tick in self.unsettled if tick <= last])
        self.unsettled = self.unsettled[len(ticks) :]
        if len(ticks):
            self.final += looking_back(ticks, self.people, {fragment.id: fragment for fragment in self.fragments})
