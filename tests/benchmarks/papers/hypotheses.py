"""Precision and recall against history length in a small shop, and what keeping the likelihoods saves."""

from collections import Counter, defaultdict

import numpy as np

from tests.benchmarks.papers.results import ENGINE, METHOD, PAPER, VARIANT, Result, percent
from tests.benchmarks.papers.running import fuse, ticks_of
from tests.benchmarks.papers.shop import SHOP, scenario
from tests.benchmarks.papers.speed_ups import speed_ups
from tracking.frames import TICK
from tracking.methods import create
from tracking.methods.base import in_order, split
from tracking.methods.hypotheses import Hypotheses
from tracking.methods.tracker import Tracker

# History in seconds to the published precision and recall; the paper's seven scenarios as (tagged, untagged).
PUBLISHED = {
    0: (0.9, 0.7105),
    10: (0.6596, 0.7561),
    20: (0.7619, 0.7805),
    40: (0.8919, 0.8049),
    60: (0.925, 0.9024),
    300: (0.9118, 0.7561),
}
CASTS = ((2, 6), (2, 6), (1, 3), (2, 5), (1, 5), (1, 5), (1, 5))


def run(repeats=2):
    ours, engine, breaks = defaultdict(Counter), Counter(), []
    for seed, (tagged, untagged) in enumerate(CASTS * repeats):
        staged = scenario(tagged, untagged, seed)
        tracks = Tracks(staged)
        breaks.append(len(tracks.owners) - tagged - untagged)
        for window in PUBLISHED:
            ours[window] += tracks.judge(fuse(Hypotheses(SHOP, tracker=tracks, window=window), staged)[1])
        engine += tracks.judge(fuse(create("fusion", SHOP), staged)[1])
    published, measured = np.array(list(PUBLISHED.values())), np.array([_figures(ours[window]) for window in PUBLISHED])
    labels = [f"{window} s" if window else "latest only" for window in PUBLISHED]
    accuracy = [["History", "Paper's precision", "Paper's recall", "Our precision", "Our recall"]]
    accuracy += [
        [label, *map(percent, row)] for label, row in zip(labels, np.hstack([published, measured]), strict=True)
    ]
    accuracy.append(["Default engine", "", "", *map(percent, _figures(engine))])
    broken = [["", "Paper", "Ours"], ["Track breaks in a scenario", 12, round(np.mean(breaks))]]

    def plot(axes):
        for column, (figure, style, line) in enumerate((("precision", METHOD, "-"), ("recall", VARIANT, "--"))):
            paper = PAPER | {"markerfacecolor": "white" if column else PAPER["color"]}
            axes.plot(labels, 100 * published[:, column], label=f"Paper, {figure}", **paper)
            axes.plot(labels, 100 * measured[:, column], label=f"hypotheses, {figure}", **style)
            axes.axhline(100 * _figures(engine)[column], label=f"Default engine, {figure}", linestyle=line, **ENGINE)
        axes.set(xlabel="History", ylabel="Per fragment (%)", ylim=(0, 102))

    return Result([accuracy, broken + speed_ups()], plot)


def _figures(counts):
    return counts["right"] / max(counts["named"], 1), counts["right"] / counts["held"]


class Tracks:
    """The camera tracker's fragments, found once. It stands in for that tracker, and judges answers per fragment."""

    def __init__(self, staged):
        tracker, rest, truth = Tracker(), in_order(staged.observations), staged.truth
        self._steps, votes, true_ticks = {}, defaultdict(Counter), ticks_of(truth.time)
        self.ids = np.zeros(0, int)
        for tick in range(true_ticks[-1] + 5):
            seen, rest = split(rest, tick)
            frame = tracker.step(tick, seen.detections, SHOP)
            self._steps[tick] = frame, tracker.ids
            people = truth[true_ticks == tick]
            for track, tag in _tags_near(frame, np.column_stack([people.x, people.y]), people.tag):
                votes[track][tag] += 1
        self.owners = {track: tags.most_common(1)[0][0] for track, tags in votes.items()}

    def step(self, tick, detections, layout):
        frame, self.ids = self._steps[tick]
        return frame

    def judge(self, frames):
        """A fragment's tag is the one that most of its ticks were given."""
        votes, self.ids = defaultdict(Counter), np.zeros(0, int)
        for frame in frames:
            fragments, _ = self._steps[round(frame.time / TICK)]
            for track, tag in _tags_near(fragments, frame.position, frame.tag):
                votes[track][tag] += 1
        given = {track: tag for track, tags in votes.items() if (tag := tags.most_common(1)[0][0])}
        right = sum(self.owners[track] == tag for track, tag in given.items())
        return Counter(right=right, named=len(given), held=sum(map(bool, self.owners.values())))


def _tags_near(fragments, positions, tags):
    for track, place in zip(fragments.track[fragments.seen], fragments.position[fragments.seen], strict=True):
        distance = np.hypot(*(positions - place).T)
        yield track, tags[distance.argmin()] if distance.min(initial=np.inf) < 1 else ""
