"""The sliding window. Every STRIDE ticks it settles as many, having seen LOOKAHEAD ticks beyond them.

A review runs on another thread, so that the live pass never waits for it. It is collected a fixed number of
ticks later, whenever it finished, which keeps the engine deterministic.
"""

import os
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from itertools import cycle
from typing import Any

import numpy as np

from tracking.checkpoint import widened
from tracking.compiled import Table
from tracking.evidence.antennas import Antennas
from tracking.evidence.tables import SIGNAL
from tracking.frames import Frame
from tracking.grid import Grid
from tracking.hindsight.review import CARRIED, Case
from tracking.hindsight.samples import SAMPLE, take_samples
from tracking.hindsight.verdict import Verdict, judge
from tracking.identity.roster import Roster, loan_state, restore_loan
from tracking.layout import Layout
from tracking.threads import background_thread
from tracking.trees import from_tree, to_tree
from tracking.tuning import Tuning

STRIDE = 150
LOOKAHEAD = 125
THINKING = 140
# Floors that start together would be reviewed together. When a review begins has no bearing on what it finds.
_DELAYS = cycle(turn * 31 % 100 for turn in range(100))
# About 150 people's. A fuller floor's review may need all its time, and begins at once.
QUICK_SAMPLES = 40_000


class Window:
    """`first` is the first tick that is not settled."""

    def __init__(self, layout: Layout, antennas: Antennas, tuning: Tuning) -> None:
        self._tuning = tuning
        self.first, self._last_chain = 1, 0
        self._times: list[float] = []
        self._down: list[frozenset[str]] = []
        self._samples, self._signals = [np.zeros(0, SAMPLE)], [np.zeros(0, SIGNAL)]
        self._carried = np.zeros(0, CARRIED)
        self._settled: list[Frame] = []
        # What the running review was given besides the window's own contents.
        self._brief: dict[str, Any] | None = None
        self._running: Future[Verdict] | None = None
        self._delay = next(_DELAYS)
        self.set_floor(layout, antennas)

    def set_floor(self, layout: Layout, antennas: Antennas) -> None:
        """Only while nothing is unsettled."""
        self._layout, self._antennas, self._grid = layout, antennas, Grid(layout)

    def record(
        self, tick: int, time: float, tracks: Table, signals: Table, roster: Roster, down: frozenset[str]
    ) -> None:
        self._times.append(time)
        self._down.append(down)
        self._samples.append(take_samples(tracks, tick, self._tuning.stitching.doubtful))
        if len(signals):
            self._signals.append(signals.copy())
            self._signals[-1]["row"] = roster.tags["ticket"][signals["row"]]
        if len(self._times) == STRIDE + LOOKAHEAD:
            self._begin(STRIDE, roster)
        elif len(self._times) == STRIDE + LOOKAHEAD + THINKING:
            self._collect()
        delay = self._delay if len(self._samples[0]) < QUICK_SAMPLES else 0
        if self._brief and not self._running and len(self._times) >= STRIDE + LOOKAHEAD + delay:
            self._running = _reviewer(os.getpid()).submit(judge, *self._case())

    def flush(self, roster: Roster) -> None:
        if self._brief:
            self._collect()
        if self._times:
            self._begin(len(self._times), roster)
            self._collect()

    def take(self) -> list[Frame]:
        frames, self._settled = self._settled, []
        return frames

    def _begin(self, settling: int, roster: Roster) -> None:
        self._samples, self._signals = [_joined(self._samples)], [_joined(self._signals)]
        heard = np.union1d(self._signals[0]["row"], self._carried["ticket"]).tolist()
        loans = [[ticket, *loan_state(roster.loans[ticket])] for ticket in heard if ticket in roster.loans]
        self._brief = {"ticks": len(self._times), "settling": settling, "loans": loans, **self._antennas.state()}

    def _case(self) -> tuple[Case, Any, int]:
        """The arguments of `judge`."""
        assert self._brief
        brief, samples, signals, layout = self._brief, self._samples[0].copy(), self._signals[0], self._layout
        origin = self._origin()
        first, loans = self.first - origin, {ticket: restore_loan(loan) for ticket, *loan in brief["loans"]}
        signals = signals[(signals["tick"] >= self.first) & np.isin(signals["row"], list(loans))]
        signals = signals[np.argsort(signals["tick"], kind="stable")]
        samples["tick"] -= origin
        signals["tick"] -= origin
        down = self._down[:1] * first + self._down[: brief["ticks"]]
        states, watched = {state: index for index, state in enumerate(dict.fromkeys(down))}, []
        for state in states:
            self._grid.watch(state)
            watched.append(self._grid.spots["watchers"] > 0)
        case = Case(
            samples=samples,
            signals=signals,
            carried=self._carried[np.isin(self._carried["ticket"], list(loans))],
            loans={
                ticket: loan._replace(start=loan.start - origin, end=loan.end - origin)
                for ticket, loan in loans.items()
            },
            first=first,
            cut=first + brief["settling"],
            views=np.array([states[state] for state in down]),
            watched=np.array(watched),
            up=np.array([[reader.id not in state for reader in layout.readers] for state in states], np.int64),
            antennas=brief["table"],
            maps=brief["maps"],
            nearby=self._antennas.nearby,
            grid=self._grid,
            tuning=self._tuning,
        )
        return case, np.array(self._times), self._last_chain

    def _origin(self) -> int:
        return int(self._samples[0]["tick"].min(initial=self.first))

    def _collect(self) -> None:
        assert self._brief
        verdict = self._running.result() if self._running else judge(*self._case())
        verdict.samples["tick"] += self._origin()
        settling = self._brief["settling"]
        self.first, self._brief, self._running = self.first + settling, None, None
        self._times, self._down = self._times[settling:], self._down[settling:]
        self._samples[0], self._carried, self._last_chain = verdict.samples, verdict.carried, verdict.last_chain
        self._signals[0] = self._signals[0][self._signals[0]["tick"] >= self.first]
        self._settled += verdict.frames

    def state(self) -> dict[str, Any]:
        return {
            "first": self.first,
            "last_chain": self._last_chain,
            "times": list(self._times),
            "down": [sorted(down) for down in self._down],
            "samples": [self._samples[0], _joined([self._samples[0][:0], *self._samples[1:]])],
            "signals": [self._signals[0], _joined([self._signals[0][:0], *self._signals[1:]])],
            "carried": self._carried,
            "brief": self._brief,
            "settled": [to_tree(frame) for frame in self._settled],
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        self.first, self._last_chain, self._times = state["first"], state["last_chain"], list(state["times"])
        self._down = [frozenset(down) for down in state["down"]]
        self._samples, self._signals = [widened(part, SAMPLE) for part in state["samples"]], list(state["signals"])
        self._carried, self._brief = state["carried"], state["brief"]
        self._settled = [from_tree(Frame, frame) for frame in state["settled"]]


@cache
def _reviewer(process: int) -> ThreadPoolExecutor:
    """One for all the floors of a process, or reviews that fall due together would crowd out the live pass."""
    return background_thread("hindsight")


def _joined(parts: list[Table]) -> Table:
    """np.concatenate, without its slow comparison of every part's fields."""
    return np.frombuffer(bytearray().join(part.data for part in parts), parts[0].dtype)
