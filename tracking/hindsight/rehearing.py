"""Scores a window's signals again, against the smoothed paths."""

import numpy as np

from tracking.compiled import Table, compiled
from tracking.evidence.links import link_all
from tracking.evidence.scores import gain, share, stray_gain, stray_silence
from tracking.evidence.tables import HEARD, LINK, MOST_LINKS, UWB
from tracking.observations import Floats, Ints
from tracking.tuning import Radio

BLOCK = 5  # ticks that are named together
GAIN = np.dtype([("path", "i4"), ("gain", "f4")])


@compiled
def hear_paths(
    poses: Table,
    first: int,
    signals: Table,
    weights: Floats,
    antennas: Table,
    up: Table,
    views: Ints,
    maps: Table,
    nearby: Table,
    origin: tuple[float, float, float],
    tuning: Radio,
) -> tuple[Floats, Table, Ints]:
    """The silence by block and path; and the paths that could explain signal i, `gains[starts[i]:starts[i+1]]`."""
    ticks, paths = poses.shape
    silence, links = np.zeros(((ticks - first + BLOCK - 1) // BLOCK, paths)), np.zeros((paths, MOST_LINKS), LINK)
    gains, starts = np.empty(8 * len(signals) + paths, GAIN), np.zeros(len(signals) + 1, np.int64)
    index = count = 0
    for tick in range(first, ticks):
        for reader in range(len(antennas)):
            antennas[reader].up = up[views[tick], reader]
        link_all(poses[tick], links, antennas, maps, nearby, origin, tuning)
        for path in range(paths):
            silence[(tick - first) // BLOCK, path] += poses[tick, path].silence[0] + poses[tick, path].silence[1]
        while index < len(signals) and signals[index].tick == tick:
            if count + paths > len(gains):
                smaller, gains = gains, np.empty(2 * len(gains), GAIN)
                for kept in range(count):
                    gains[kept] = smaller[kept]
            signal = signals[index]
            antenna = antennas[signal.reader]
            reach = 3.0 * antenna.reference if antenna.kind == 0 else np.inf
            for path in range(paths):
                pose = poses[tick, path]
                near = pose.id and abs(pose.x - antenna.x) < reach
                found = gain(signal, antenna, pose, links[path], tuning) if near else 0.0
                if found > 0.01:
                    gains[count].path, gains[count].gain = path, weights[index] * found
                    count += 1
            index += 1
            starts[index] = count
    return silence, gains[:count], starts


@compiled
def hear_strays(
    signals: Table, order: Ints, bounds: Ints, systems: Ints, first: int, ticks: int, antennas: Table, tuning: Radio
) -> tuple[Floats, Floats, Table]:
    """Each signal's weight; by tag and block, the score for being on nobody in view, and whether it had a fix.

    Tag r's signals are `order[bounds[r]:bounds[r + 1]]`, in order of time. `systems[r]` is the UWB reader that
    should be fixing it, or -1.
    """
    blocks, tags = (ticks - first + BLOCK - 1) // BLOCK, len(bounds) - 1
    weights, scores, fixed = np.empty(len(signals)), np.zeros((tags, blocks)), np.zeros((tags, blocks), np.bool_)
    for row in range(tags):
        heard, begin = np.zeros(len(antennas), HEARD), bounds[row]
        if systems[row] >= 0:
            heard[systems[row]].rate = tuning.stray_floor
        for tick in range(first, ticks):
            block, end = (tick - first) // BLOCK, begin
            while end < bounds[row + 1] and signals[order[end]].tick == tick:
                heard[signals[order[end]].reader].fresh += 1.0
                end += 1
            for index in order[begin:end]:
                signal = signals[index]
                antenna, recent = antennas[signal.reader], heard[signal.reader]
                weights[index] = share(antenna, recent.fresh)
                scores[row, block] += weights[index] * stray_gain(signal, antenna, recent, tuning)
                fixed[row, block] |= antenna.kind == UWB
            scores[row, block] += stray_silence(heard, antennas, tuning)
            for index in order[begin:end]:
                heard[signals[index].reader].fresh = 0.0
            begin = end
    return weights, scores, fixed
