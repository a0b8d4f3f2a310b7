"""Accuracy against window length: two people walk at random, and each tag must be given to one of them."""

import numpy as np

from tests.benchmarks.papers.results import ENGINE, METHOD, PAPER, VARIANT, Result, percent
from tests.benchmarks.papers.running import fuse, likeliest_places, ticks_of
from tracking.frames import TICK, Holder
from tracking.layout import Camera, Layout, Reader
from tracking.methods import create
from tracking.methods.read_maps import readable
from tracking.methods.read_pattern import ReadPattern, scores
from tracking.simulation import Scene, stage, survey_walk, wander

WINDOWS = range(1, 11)
PUBLISHED = {1: 0.765, 6: 0.9, 8: 1.0}
PERIOD, SURVEY_SECONDS = 30, 600
ROOM = Layout(
    bounds=(0, 0, 8, 6),
    cameras=(Camera(id="camera", sigma=0.1),),
    readers=(Reader(id="antenna", kind="passive", x=4, y=0, heading=90, rate=10),),
)
SCENE = Scene(name="One antenna", layout=ROOM, mounts={"camera": (4, 0)})


def run(trials=100):
    random = np.random.default_rng(1)
    pairs = [[_walker(random, trial, side) for side in (0, 1)] for trial in range(trials)]
    staged, survey = stage(SCENE, [visit for pair in pairs for visit in pair]), survey_walk(SCENE, SURVEY_SECONDS)
    tags = {holder.key: tag for tag, holder in staged.holders.items()}
    method = ReadPattern(ROOM, hindsight=False, window=max(WINDOWS))
    ours = _chosen(fuse(method, staged, survey)[0], pairs, tags)
    engine = _chosen(fuse(create("fusion", ROOM, hindsight=False), staged, survey)[0], pairs, tags)
    ideal = np.mean([_scored(method.maps, staged.observations.reads, pair, tags) for pair in pairs], axis=(0, 1))
    curves = {
        "`read-pattern`, its score on true paths": (ideal, VARIANT),
        "`read-pattern`, from detections": (ours, METHOD),
        "Default engine, from detections": (engine, ENGINE),
    }
    shown = (1, 2, 4, 6, 8, 10)
    table = [["Right choices after", *(f"{window} s" for window in shown)]]
    table.append(["Paper", *(("over 90%" if w == 6 else percent(PUBLISHED.get(w))) for w in shown)])
    table += [[name, *(percent(curve[w - 1]) for w in shown)] for name, (curve, _) in curves.items()]

    def plot(axes):
        axes.plot(list(PUBLISHED), 100 * np.array(list(PUBLISHED.values())), label="Paper", **PAPER)
        for name, (curve, style) in curves.items():
            axes.plot(WINDOWS, 100 * curve, label=name.replace("`", ""), **style)
        axes.set(xlabel="Window (s)", ylabel="Right choices (%)", ylim=(50, 102))

    return Result([table], plot)


def _walker(random, trial, side):
    origin, start = (random.uniform(0.5, 3.5) + 4 * side, random.uniform(0.5, 5.5)), PERIOD * trial
    holder, end = Holder(f"{trial}-{side}", height=1.7), start + max(WINDOWS) + 0.5
    return wander(ROOM, holder, origin, start, end, seed=2 * trial + side, speed=random.uniform(0.6, 1.1))


def _scored(maps, reads, pair, tags):
    """[tag, window]: whether the holder's true path has the higher score."""
    ticks = ticks_of(pair[0].start) + np.arange(1, ticks_of(max(WINDOWS)) + 1)
    paths = np.array([visit.at(ticks * TICK) for visit in pair])
    dx, dy = np.gradient(paths, axis=1).transpose(2, 0, 1)
    chance = maps.chance(0, paths, np.arctan2(dy, dx))
    owned = [reads[reads.tag == tags[visit.holder.key]] for visit in pair]
    recent = [[own.between((tick - 2) * TICK, tick * TICK) for tick in ticks] for own in owned]
    share = np.array(
        [[readable(part, maps.antennas, t)[1].sum() for part, t in zip(row, ticks, strict=True)] for row in recent]
    )
    tables = np.array([scores(chance[:, :length], share[:, :length]) for length in ticks_of(WINDOWS)])
    return [(1 + np.sign(tables[:, tag, tag] - tables[:, 1 - tag, tag])) / 2 for tag in (0, 1)]


def _chosen(frames, pairs, tags):
    """By window: how often a tag's likeliest row is nearer its holder than the other. No row is a coin toss."""
    places = likeliest_places(frames)

    def right(holder, other, time):
        place = places.get((round(time / TICK), tags[holder.holder.key]))
        if place is None:
            return 0.5
        return np.linalg.norm(place - holder.at([time])) < np.linalg.norm(place - other.at([time]))

    people = [order for pair in pairs for order in (pair, pair[::-1])]
    return np.mean([[right(one, other, one.start + window) for window in WINDOWS] for one, other in people], axis=0)
