"""Each tag is a hidden Markov chain over the tracks, with one more state for "on nobody in view".

`belief[row, slot]` and `tags[row].nobody` sum to one and rest on that tag's evidence alone. Row 0 stands for every
tag not heard yet: it holds each track's chance of having stayed silent, and is what a tag starts from.
"""

import math

import numpy as np

from tracking.compiled import Table, compiled
from tracking.evidence.scores import gain, share, stray_gain, stray_silence
from tracking.evidence.tables import UWB
from tracking.frames import TICK
from tracking.observations import Floats, Ints
from tracking.tracker.tables import BORN, GONE, MERGED
from tracking.tuning import Naming, Radio

NEGLIGIBLE = 1e-8
TAG = np.dtype(
    [
        ("ticket", "i8"),  # one for each loan of a tag; 0 marks a free row
        ("nobody", "f8"),
        ("silent", "f8"),  # seconds since it was heard
        ("astray", "f8"),  # seconds for which it has been heard on nobody
        ("height", "f8"),
    ]
)


@compiled
def follow(belief: Floats, tags: Table, events: Table, tuning: Naming) -> None:
    """Belief moves as the tracker says that people may have."""
    for row in range(len(tags)):
        tag, odds = tags[row], belief[row]
        if row and tag.ticket == 0:
            continue
        newcomer = tuning.old_stray + tuning.newcomer * math.exp(-(tag.silent + tag.astray) / tuning.stray_patience)
        for event in events:
            if event.kind == BORN:
                odds[event.a] = tag.nobody * newcomer if row else 1.0
            elif event.kind == GONE:
                tag.nobody += odds[event.a] if row else 0.0
                odds[event.a] = 0.0
            elif event.kind == MERGED:
                odds[event.b] += odds[event.a] if row else 0.0
                odds[event.a] = 0.0
            elif odds[event.a] != odds[event.b]:
                moved = event.chance * (odds[event.a] - odds[event.b])
                odds[event.a] -= moved
                odds[event.b] += moved


@compiled
def standing_trust(still: float, tuning: Naming) -> float:
    """Multipath does not change while a person stands, so the same reads over and over are no new evidence."""
    return tuning.standing_trust + (1 - tuning.standing_trust) / (1 + still / tuning.standing_patience)


@compiled
def weigh(
    belief: Floats,
    tags: Table,
    heard: Table,
    tracks: Table,
    poses: Table,
    links: Table,
    ages: Ints,
    now: int,
    tick: int,
    signals: Table,
    antennas: Table,
    radio: Radio,
    tuning: Naming,
) -> None:
    """One tick's reads, fixes and silences."""
    slots = len(tracks)
    silence, trust, leak, scores = np.zeros(slots), np.zeros(slots), np.zeros(slots), np.zeros(slots)
    for slot in range(slots):
        if tracks[slot].id:
            silence[slot] = poses[now - ages[0], slot].silence[0] + poses[now - ages[1], slot].silence[1]
            trust[slot] = standing_trust(poses[now, slot].still, tuning)
            leak[slot] = tuning.slip + tuning.lost_leak * (1 - tracks[slot].presence)
            belief[0, slot] = max(belief[0, slot] * math.exp(trust[slot] * silence[slot]), 1e-4)
    audiences, sizes = _audiences(poses, links, ages, now, antennas)
    following, first = np.full(len(signals), -1), np.full(len(tags), -1)
    for row in range(len(tags)):
        for reader in range(heard.shape[1]):
            heard[row, reader].fresh = 0.0
    for index in range(len(signals)):
        signal = signals[index]
        following[index], first[signal.row] = first[signal.row], index
        heard[signal.row, signal.reader].fresh += 1.0
    for row in range(1, len(tags)):
        tag, odds = tags[row], belief[row]
        if tag.ticket == 0:
            continue
        stray, index, fixed = 0.0, first[row], False
        while index >= 0:
            signal = signals[index]
            antenna, recent, then = antennas[signal.reader], heard[row, signal.reader], now - (tick - signal.tick)
            weight, fixed = share(antenna, recent.fresh), fixed or antenna.kind == UWB
            signal.astray = tag.astray
            stray += weight * stray_gain(signal, antenna, recent, radio)
            on_time = antenna.kind != UWB and tick - signal.tick == ages[antenna.kind]
            for place in range(sizes[signal.reader] if on_time else slots):
                slot = audiences[signal.reader, place] if on_time else place
                if trust[slot] > 0.0:
                    scores[slot] += weight * gain(signal, antenna, poses[then, slot], links[then, slot], radio)
            index = following[index]
        stray += stray_silence(heard[row], antennas, radio)
        tag.silent = tag.silent + TICK if first[row] < 0 else 0.0
        if tag.nobody < 0.5 or tag.silent > 10.0:
            tag.astray = 0.0
        elif tag.silent < 1.0:
            tag.astray += TICK
        _update(odds, tag, scores, silence, trust, leak, stray, fixed, tuning)


@compiled
def _update(
    odds: Floats,
    tag: Table,
    scores: Floats,
    silence: Floats,
    trust: Floats,
    leak: Floats,
    stray: float,
    fixed: bool,
    tuning: Naming,
) -> None:
    """Bayes' rule for one tag. Leaves `scores` at zero."""
    seed = tuning.slip + tuning.rescue * tag.nobody * math.exp(-tag.astray / (4 * tuning.stray_patience))
    tempering, mass, top = tag.nobody, tag.nobody, stray
    places, count = np.empty(len(odds), np.int32), 0
    for slot in range(len(odds)):
        if odds[slot] + scores[slot] > 0.0:
            places[count] = slot
            count += 1
    for slot in places[:count]:
        odds[slot] += seed if scores[slot] > 0.0 else 0.0
        tempering, mass = tempering + odds[slot] * trust[slot], mass + odds[slot]
        top = max(top, scores[slot] + silence[slot])
    tempering = 1.0 if fixed else tempering / mass
    tag.nobody *= math.exp(tempering * (stray - top))
    total = tag.nobody + 1e-300
    for slot in places[:count]:
        odds[slot] *= math.exp(tempering * (scores[slot] + silence[slot] - top))
        total += odds[slot]
        tag.nobody += odds[slot] * leak[slot]
        odds[slot] *= 1 - leak[slot]
        scores[slot] = 0.0
    tag.nobody = max(tag.nobody / total, NEGLIGIBLE)
    for slot in places[:count]:
        odds[slot] = odds[slot] / total if odds[slot] > NEGLIGIBLE * total else 0.0


@compiled
def _audiences(poses: Table, links: Table, ages: Ints, now: int, antennas: Table) -> tuple[Ints, Ints]:
    """For each antenna, the slots that it could hear at the tick that its reads are now due for, and their number."""
    audiences, sizes = np.empty((len(antennas), poses.shape[1]), np.int64), np.zeros(len(antennas), np.int64)
    for kind in range(UWB):
        then = now - ages[kind]
        for slot in range(poses.shape[1]):
            for k in range(poses[then, slot].links):
                reader = links[then, slot, k].reader
                if antennas[reader].kind == kind:
                    audiences[reader, sizes[reader]] = slot
                    sizes[reader] += 1
    return audiences, sizes
