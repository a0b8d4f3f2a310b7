"""Corrects an antenna from a tag whose holder is known: one Kalman step on its weights and its map."""

import math

import numpy as np

from tracking.compiled import Record, Table, compiled
from tracking.evidence.links import facing_of, map_corner, read_chance, terms
from tracking.evidence.tables import PASSIVE, TERMS, UWB
from tracking.observations import Floats, Ints
from tracking.tuning import Radio

# What is learned fades back into doubt, so that a moved showcase heals.
LEVEL_DRIFT = 2e-4
MAP_DRIFT = 2e-3
THRESHOLD_STEP = 0.005
CEILING_STEP = 0.002
TRUST_STEP = 0.1


@compiled
def learn(
    antennas: Table,
    maps: Table,
    poses: Table,
    links: Table,
    ages: Ints,
    now: int,
    carriers: Ints,
    signals: Table,
    heard: Table,
    tuning: Radio,
) -> None:
    """From one tick. `carriers` has each tag row's slot or -1; `ages` the ticks by which each kind of radio trails."""
    spare = np.empty(TERMS)
    for signal in signals:
        _adjust_trust(antennas[signal.reader], signal.rssi, tuning)
        slot, tick = carriers[signal.row], now - ages[antennas[signal.reader].kind]
        if slot >= 0:
            for k in range(poses[tick, slot].links):
                if links[tick, slot, k].reader == signal.reader:
                    weight = 1 / max(antennas[signal.reader].rounds, heard[signal.row, signal.reader].fresh)
                    _correct(
                        antennas,
                        maps,
                        poses[tick, slot],
                        links[tick, slot, k],
                        True,
                        signal.rssi,
                        weight,
                        spare,
                        tuning,
                    )
    for row in range(len(carriers)):
        for kind in range(2 if carriers[row] >= 0 else 0):
            slot, tick = carriers[row], now - ages[kind]
            for k in range(poses[tick, slot].links):
                link = links[tick, slot, k]
                antenna, recent = antennas[link.reader], heard[row, link.reader]
                # A slow reader's pause between two rounds is no silence.
                due = recent.rate == 0.0 or antenna.rounds >= 1.0 or recent.since * antenna.rounds > 1.0
                weight = min(antenna.rounds, 1.0) - recent.fresh / max(antenna.rounds, 1.0)
                if antenna.kind == kind and antenna.up and due and weight > 0.0 and link.quiet < -0.01:
                    _correct(antennas, maps, poses[tick, slot], link, False, 0.0, weight, spare, tuning)


@compiled
def _adjust_trust(antenna: Record, rssi: float, tuning: Radio) -> None:
    """Without signal strengths, an antenna's evidence rests on the edge of its reach, which is the least known."""
    if antenna.kind != UWB:
        usual = tuning.passive_trust if antenna.kind == PASSIVE else tuning.active_trust
        antenna.trust += TRUST_STEP * (usual * (tuning.no_rssi_trust if math.isnan(rssi) else 1.0) - antenna.trust)


@compiled
def _correct(
    antennas: Table,
    maps: Table,
    pose: Record,
    link: Record,
    read: bool,
    rssi: float,
    weight: float,
    spare: Floats,
    tuning: Radio,
) -> None:
    antenna = antennas[link.reader]
    weight *= tuning.learning * (tuning.standing_learning + (1 - tuning.standing_learning) / (1 + pose.still**2))
    chance = min(max(read_chance(antenna, link.mean, link.deviation), 1e-3), 0.999)
    rise = read_chance(antenna, link.mean + 0.5, link.deviation) - read_chance(antenna, link.mean - 0.5, link.deviation)
    slope, curvature = rise / chance if read else -rise / (1 - chance), rise**2 / (chance * (1 - chance))
    if antenna.kind == PASSIVE:
        antenna.threshold -= THRESHOLD_STEP * weight * slope * link.deviation**2
    if rise < 0.005 and chance > 0.5 * antenna.ceiling:
        antenna.ceiling = min(max(antenna.ceiling + CEILING_STEP * (read - antenna.ceiling), 0.05), 0.95)
    if read and not math.isnan(rssi):
        curvature = 1 / link.deviation**2
        slope = min(max(rssi - link.mean, -2.5 * link.deviation), 2.5 * link.deviation) * curvature
    values = terms(antenna, pose.x, pose.y, facing_of(antenna, pose), link.walls, link.crowd)
    row, column, up, right = map_corner(antenna, pose.x, pose.y)
    doubt = 0.0
    for a in range(TERMS):
        spare[a] = 0.0
        for b in range(TERMS):
            spare[a] += antenna.doubt[a, b] * values[b]
        doubt += spare[a] * values[a]
    step = weight / (1 + weight * curvature * doubt)
    for a in range(TERMS):
        antenna.weights[a] += spare[a] * slope * step
        for b in range(TERMS):
            antenna.doubt[a, b] -= spare[a] * spare[b] * curvature * step
    # Nothing in the way ever strengthens a signal. A weight that said so would be hiding a clock offset.
    for a in range(1, TERMS):
        antenna.weights[a] = max(antenna.weights[a], 0.0)
    antenna.doubt[0, 0] += LEVEL_DRIFT * weight
    for i in range(2):
        for j in range(2):
            near, node = (up if i else 1 - up) * (right if j else 1 - right), maps[link.reader, row + i, column + j]
            node[0] += node[1] * near * slope * step
            node[1] += near * (MAP_DRIFT * weight * (tuning.multipath**2 - node[1]) - node[1] ** 2 * curvature * step)
