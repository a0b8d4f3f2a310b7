"""Finds a steady offset between the cameras' clock and that of each kind of radio.

Named people's signals are scored against where those people were up to two seconds earlier and later. The offset
moves only when another one has clearly scored better.
"""

import math

import numpy as np

from tracking.compiled import Table, compiled
from tracking.evidence.links import read_chance, silence_weight
from tracking.evidence.scores import gain, share
from tracking.evidence.tables import UWB
from tracking.frames import TICK
from tracking.observations import Floats, Ints
from tracking.tuning import Radio

REACH = 10  # ticks either way
MEMORY = 0.9995
CLEARLY, STEADY = 15.0, 3.0
# Multipath favours some offset a little for ever, so the gain must also be this much for each tick of each witness.
WORTHWHILE = 0.004
MOST_WITNESSES = 6
# Metres that a witness must cover in the time compared, for their fixes to count. For someone slower, a camera that
# misplaces them a little looks just like a clock that is far off.
LEAST_WALK = 1.5
LONGEST_JUMP = 0.4
LEAST_WITNESSED = 50  # ticks
# For each kind, the fewest ticks that can be told from a body's shadow, which also favours an approaching tag.
SMALLEST = (3, 4, 2)
# The tracker's headings trail the true ones, so an antenna with a perfect clock fits best this many ticks early.
TRAIL = (2, 2, 0)


@compiled
def compare_clocks(
    scores: Floats,
    witnessed: Floats,
    offsets: Ints,
    antennas: Table,
    poses: Table,
    links: Table,
    now: int,
    tick: int,
    carriers: Ints,
    witnesses: Ints,
    signals: Table,
    tuning: Radio,
) -> None:
    """Scores the signals stamped REACH ticks ago. Column c of `scores` stands for an offset of c - REACH ticks.

    `witnesses` remembers for each tag the slot and the id of the track that it was last surely on.
    """
    bare, count = np.empty(links.shape[2], links.dtype), 0
    for row in range(len(carriers)):
        # A wrong offset makes a name doubtful just when it shows most, so a witness stays one until their track ends.
        if carriers[row] >= 0:
            witnesses[row, 0], witnesses[row, 1] = carriers[row], poses[now, carriers[row]].id
        slot = witnesses[row, 0]
        if witnesses[row, 1] == 0 or poses[now, slot].id != witnesses[row, 1] or count == MOST_WITNESSES:
            continue
        newest, oldest = poses[now, slot], poses[now - 2 * REACH, slot]
        if min(newest.still, poses[now - REACH, slot].still, oldest.still) > 1.0 or _jumps(poses, now, slot):
            continue
        slow = math.hypot(newest.x - oldest.x, newest.y - oldest.y) < LEAST_WALK
        count += 1
        mine = [
            index
            for index in range(len(signals))
            if signals[index].row == row
            and signals[index].tick == tick - REACH
            and not (slow and antennas[signals[index].reader].kind == UWB)
        ]
        for column in range(2 * REACH + 1):
            pose = poses[now - column, slot]
            # Where visitors all walk one way, a learned map would absorb the offset, so it is left out.
            for k in range(pose.links):
                bare[k] = links[now - column, slot, k]
                link, antenna = bare[k], antennas[bare[k].reader]
                link.mean -= link.local
                link.quiet = math.log1p(-read_chance(antenna, link.mean, link.deviation))
                scores[antenna.kind, column] += silence_weight(antenna, tuning) * link.quiet
            for index in mine:
                antenna = antennas[signals[index].reader]
                scores[antenna.kind, column] += share(antenna, 1.0) * gain(signals[index], antenna, pose, bare, tuning)
    witnessed[0] += count
    witnessed[0] *= MEMORY
    for kind in range(len(scores)):
        best = offsets[kind] + REACH
        current = scores[kind, best]
        for column in range(2 * REACH + 1):
            if scores[kind, column] > scores[kind, best]:
                best = column
        worthwhile = scores[kind, best] - scores[kind, REACH] > CLEARLY + WORTHWHILE * witnessed[0]
        if abs(best - REACH + TRAIL[kind]) < SMALLEST[kind]:
            best, worthwhile = REACH, True
        if worthwhile and witnessed[0] > LEAST_WITNESSED and scores[kind, best] - current > STEADY:
            offsets[kind] = best - REACH
        for column in range(2 * REACH + 1):
            scores[kind, column] = (scores[kind, column] - current) * MEMORY


@compiled
def _jumps(poses: Table, now: int, slot: int) -> bool:
    """A track that jumps about, as poor detections make it, fits the radio best at any time but the right one."""
    for back in range(2 * REACH):
        later, earlier = poses[now - back, slot], poses[now - back - 1, slot]
        if math.hypot(later.x - earlier.x - TICK * earlier.vx, later.y - earlier.y - TICK * earlier.vy) > LONGEST_JUMP:
            return True
    return False
