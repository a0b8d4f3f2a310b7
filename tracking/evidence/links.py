"""What each antenna should hear of a tag on each person.

One model serves passive and active tags: the signal is Gaussian in dB about a mean that follows the geometry, and a
round reads the tag when the signal clears a soft threshold. A read is scored by its strength and a silence by the
Gaussian's tail, so the two never disagree.
"""

import math

import numpy as np

from tracking.compiled import Record, Table, compiled
from tracking.evidence.tables import MOST_LINKS, TERMS
from tracking.grid import locate
from tracking.tuning import Radio

MOUNT_HEIGHT = 0.7  # metres above or below the tag
MAP_CELL = 0.5
MAP_CELLS = 41
CROWD_REACH = 6.0
Terms = tuple[float, float, float, float, float, float]


@compiled
def terms(antenna: Record, x: float, y: float, facing: float, walls: float, crowd: float) -> Terms:
    """`facing` is the cosine between the holder's heading and the way to the antenna."""
    dx, dy = x - antenna.x, y - antenna.y
    distance = math.sqrt(dx * dx + dy * dy + MOUNT_HEIGHT**2)
    on_axis = (dx * antenna.ax + dy * antenna.ay) / distance
    return 1.0, -math.log10(distance / antenna.reference), on_axis - 1.0, facing - 1.0, -1.0 * walls, -1.0 * crowd


@compiled
def facing_of(antenna: Record, pose: Record) -> float:
    dx, dy = antenna.x - pose.x, antenna.y - pose.y
    return (dx * pose.fx + dy * pose.fy) / math.sqrt(dx * dx + dy * dy + 0.04)


@compiled
def map_corner(antenna: Record, x: float, y: float) -> tuple[int, int, float, float]:
    """The map node below and left of a point, and how far the point lies towards the next ones."""
    u = min(max((x - antenna.x) / MAP_CELL + MAP_CELLS // 2, 0.0), MAP_CELLS - 1.001)
    v = min(max((y - antenna.y) / MAP_CELL + MAP_CELLS // 2, 0.0), MAP_CELLS - 1.001)
    return int(v), int(u), v - int(v), u - int(u)


@compiled
def read_chance(antenna: Record, mean: float, deviation: float) -> float:
    margin = (mean - antenna.threshold) / math.sqrt(deviation**2 + antenna.softness**2)
    return antenna.ceiling * 0.5 * math.erfc(-margin / math.sqrt(2.0))


@compiled
def silence_weight(antenna: Record, tuning: Radio) -> float:
    return antenna.up * antenna.trust * min(antenna.rounds, 1.0) * tuning.silence_share


@compiled
def expect(link: Record, antennas: Table, maps: Table, pose: Record) -> None:
    """Fills in a link's mean, deviation and quiet."""
    antenna = antennas[link.reader]
    facing = facing_of(antenna, pose)
    values = terms(antenna, pose.x, pose.y, facing, link.walls, link.crowd)
    mean, local, variance = 0.0, 0.0, antenna.fading**2
    for a in range(TERMS):
        mean += antenna.weights[a] * values[a]
        for b in range(TERMS):
            variance += values[a] * antenna.doubt[a, b] * values[b]
    row, column, up, right = map_corner(antenna, pose.x, pose.y)
    for i in range(2):
        for j in range(2):
            share = (up if i else 1 - up) * (right if j else 1 - right)
            local += share * maps[link.reader, row + i, column + j, 0]
            variance += share * maps[link.reader, row + i, column + j, 1]
    # What is unsure about the person widens it further: their heading, their place, and who is in the way.
    sure = pose.fx**2 + pose.fy**2
    variance += antenna.weights[3] ** 2 * (1 - sure) * (max(sure - facing**2, 0.0) + (1 - sure) / 2)
    squared = (pose.x - antenna.x) ** 2 + (pose.y - antenna.y) ** 2 + MOUNT_HEIGHT**2
    slope = (0.43 * antenna.weights[1]) ** 2 + antenna.weights[2] ** 2 + antenna.weights[3] ** 2 / 2
    variance += slope * pose.spread / (squared + pose.spread) + 0.3 * antenna.weights[5] ** 2 * link.crowd
    link.mean, link.local, link.deviation = mean + local, local, math.sqrt(variance)
    link.quiet = math.log1p(-read_chance(antenna, link.mean, link.deviation))


@compiled
def link_all(
    poses: Table,
    links: Table,
    antennas: Table,
    maps: Table,
    nearby: Table,
    origin: tuple[float, float, float],
    tuning: Radio,
) -> None:
    """The links and the silence of everyone at one tick."""
    xs, ys, solid = np.empty(len(poses)), np.empty(len(poses)), np.empty(len(poses))
    for slot in range(len(poses)):
        xs[slot], ys[slot], solid[slot] = poses[slot].x if poses[slot].id else np.inf, poses[slot].y, poses[slot].solid
    others = np.empty(len(poses), np.int64)
    for slot in range(len(poses)):
        pose = poses[slot]
        pose.links, pose.silence[0], pose.silence[1] = 0, 0.0, 0.0
        row, column = locate(nearby, origin, pose.x, pose.y)
        if pose.id == 0 or nearby[row, column, 0].reader < 0:
            continue
        count = 0
        for other in range(len(poses)):
            if abs(xs[other] - pose.x) < CROWD_REACH and abs(ys[other] - pose.y) < CROWD_REACH and other != slot:
                others[count] = other
                count += 1
        for k in range(MOST_LINKS):
            entry, link = nearby[row, column, k], links[slot, k]
            if entry.reader < 0:
                break
            antenna = antennas[entry.reader]
            dx, dy = antenna.x - pose.x, antenna.y - pose.y
            length, crowd = math.sqrt(dx * dx + dy * dy) + 1e-6, 0.0
            for other in others[:count]:
                ox, oy = xs[other] - pose.x, ys[other] - pose.y
                aside = (ox * dy - oy * dx) / (length * tuning.body)
                if abs(aside) < 2.0 and 0.1 < (ox * dx + oy * dy) / length < length:
                    crowd += solid[other] * (1 - aside * aside / 4) ** 3
            link.reader, link.walls, link.crowd = entry.reader, entry.walls, min(crowd, 3.0)
            expect(link, antennas, maps, pose)
            pose.silence[antenna.kind] += silence_weight(antenna, tuning) * link.quiet
            pose.links = k + 1
