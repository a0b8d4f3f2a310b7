"""Learning the antennas from one tagged walker, and showing what is known of them."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tracking.compiled import Table, compiled
from tracking.evidence.antennas import Antennas
from tracking.evidence.learning import learn
from tracking.evidence.links import expect, read_chance
from tracking.evidence.listener import Listener
from tracking.evidence.scores import stray_silence
from tracking.evidence.tables import HEARD, LINK, POSE
from tracking.grid import Grid, walls_between
from tracking.inbox import Inbox
from tracking.layout import Layout
from tracking.observations import Floats, Observations
from tracking.ticks import at_or_after
from tracking.tracker.tracker import Tracker
from tracking.tuning import Tuning

HEADINGS = 12
MAP_STEP = 0.25
MOST_STEPS = 120
LONGEST_PAUSE = 25  # ticks


class ReadMap(NamedTuple):
    """The chance that a round reads a tag on someone alone at (x, y) with a heading: `probability[heading, y, x]`."""

    x: Floats
    y: Floats
    headings: Floats
    probability: Floats


def learn_survey(antennas: Antennas, layout: Layout, survey: Observations, tuning: Tuning) -> None:
    """The walker's tag is the one read most. Moments with nobody or with two people in view teach nothing."""
    if not (span := survey.span()) or not len(survey.reads):
        return
    ((tag, _),) = Counter(survey.reads.tag.tolist()).most_common(1)
    grid, inbox = Grid(layout), Inbox(layout)
    tracker, listener = Tracker(replace(layout, doors=()), grid, tuning), Listener(antennas, grid, tuning)
    heard, before = np.zeros((1, len(antennas.table)), HEARD), None
    up = antennas.table["up"].copy()
    # An antenna that heard nothing on the whole walk was probably not connected yet.
    antennas.table["up"] = [reader.id in set(survey.reads.reader) for reader in antennas.readers]
    inbox.add(survey)
    for tick, sightings, signals, _ in inbox.deliveries(None, at_or_after(span[1]), {tag}):
        for frame in [sightings[:0]] * (0 if before is None else min(tick - before - 1, LONGEST_PAUSE)) + [sightings]:
            tracker.step(frame)
            tracker.take_events()
            listener.look(tracker.tracks)
        before, tracks = tick, tracker.tracks
        (walkers,) = np.nonzero((tracks["id"] > 0) & (tracks["age"] > 1) & (tracks["unseen"] < 0.5))
        heard["fresh"] = np.bincount(signals["reader"], minlength=heard.shape[1])
        stray_silence(heard[0], antennas.table, tuning.radio)
        if len(walkers) == 1:
            poses, links = listener.poses, listener.links
            learn(
                antennas.table,
                antennas.maps,
                poses,
                links,
                listener.ages,
                listener.now,
                walkers,
                signals,
                heard,
                tuning.radio,
            )
    antennas.table["up"] = up


def read_map(antennas: Antennas, layout: Layout, reader: str) -> ReadMap:
    index = [known.id for known in layout.readers].index(reader)
    found, (x0, y0, x1, y1) = layout.readers[index], layout.bounds
    reach = 2 * found.range
    step = max(MAP_STEP, 2 * reach / MOST_STEPS)
    x = np.arange(max(x0, found.x - reach) + step / 2, min(x1, found.x + reach), step)
    y = np.arange(max(y0, found.y - reach) + step / 2, min(y1, found.y + reach), step)
    headings, walls = np.arange(HEADINGS) * 360.0 / HEADINGS, np.asarray(layout.walls, float).reshape(-1, 4)
    pose, link = np.zeros(1, POSE), np.zeros(1, LINK)
    return ReadMap(
        x, y, headings, _chances(antennas.table, antennas.maps, index, x, y, np.radians(headings), walls, pose, link)
    )


@compiled
def _chances(
    table: Table,
    maps: Table,
    index: int,
    x: Floats,
    y: Floats,
    angles: Floats,
    walls: Floats,
    poses: Table,
    links: Table,
) -> Floats:
    result, antenna, pose, link = np.empty((len(angles), len(y), len(x))), table[index], poses[0], links[0]
    for row in range(len(y)):
        for column in range(len(x)):
            pose.x, pose.y = x[column], y[row]
            link.reader, link.walls = index, walls_between(walls, x[column], y[row], antenna.x, antenna.y)
            for heading in range(len(angles)):
                pose.fx, pose.fy = 0.999 * np.cos(angles[heading]), 0.999 * np.sin(angles[heading])
                expect(link, table, maps, pose)
                result[heading, row, column] = read_chance(antenna, link.mean, link.deviation)
    return result
