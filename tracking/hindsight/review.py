"""One pass over a window: stitch, smooth and name; then again, with the names to guide the stitching."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tracking.compiled import Table, compiled, interpreted
from tracking.evidence.tables import UWB
from tracking.grid import Grid
from tracking.hindsight.naming import posterior
from tracking.hindsight.rehearing import BLOCK, hear_paths, hear_strays
from tracking.hindsight.samples import first_links, number_chains
from tracking.hindsight.smoothing import smooth
from tracking.hindsight.stitching import sweep
from tracking.identity.chain import standing_trust
from tracking.identity.exclusion import height_odds
from tracking.identity.roster import Loan
from tracking.matching import marginals
from tracking.observations import Floats, Ints
from tracking.tuning import Naming, Tuning

SLIGHT = 1e-6
# A tag's belief at the end of what is settled. Chain 0 is "on nobody"; `system` is the UWB reader that last
# fixed the tag, or -1.
CARRIED = np.dtype([("ticket", "i8"), ("chain", "i8"), ("belief", "f8"), ("system", "i8")])


@dataclass(frozen=True, kw_only=True)
class Case:
    """Ticks count from the first sample. Those before `first` are settled, and those before `cut` are about to be."""

    samples: Table
    signals: Table
    carried: Table
    loans: Mapping[int, Loan]
    first: int
    cut: int
    views: Ints
    watched: Table
    up: Table
    antennas: Table
    maps: Table
    nearby: Table
    grid: Grid
    tuning: Tuning


class Paths(NamedTuple):
    """`chains` has each sample's chain, `firsts` each chain's first sample, and `real` the chains that are people."""

    chains: Ints
    firsts: Ints
    real: Ints
    poses: Table


class Names(NamedTuple):
    """By block and path, the likeliest ticket and its probability. `carried` names paths, counted from 1."""

    tickets: Ints
    probability: Floats
    carried: Table


def review(case: Case) -> tuple[Paths, Names]:
    samples, grid, tuning = case.samples, case.grid, case.tuning
    before, after = first_links(samples)
    tickets, sureness = np.zeros(len(samples), np.int64), np.zeros(len(samples))
    for _ in range(2):
        for _ in range(2):
            doubts = sweep(
                samples,
                before,
                after,
                tickets,
                sureness,
                case.first,
                len(case.views) - 1,
                case.watched,
                case.views,
                grid.frame,
                grid.walls,
                tuning.motion,
                tuning.stitching,
            )
        chains, firsts = number_chains(before)
        sizes = np.bincount(chains, minlength=len(firsts))
        real = np.flatnonzero(
            (sizes >= tuning.stitching.fewest_samples) & (np.bincount(chains, samples["confirmed"], len(firsts)) > 0)
        )
        poses = smooth(
            samples,
            after,
            firsts[real],
            len(case.views),
            grid.spots,
            grid.frame,
            tuning.motion,
            tuning.stance._replace(heading_lead=0.0),
        )
        paths = Paths(chains, firsts, real, poses)
        column = np.full(len(firsts), -1)
        column[real] = np.arange(len(real))
        names = _name(case, paths, column[chains], doubts)
        if not names.tickets.any():
            break
        place = (np.maximum(samples["tick"] - case.first, 0) // BLOCK, column[chains])
        tickets, sureness = names.tickets[place], np.where(place[1] >= 0, names.probability[place], 0.0)
    return paths, names


def _name(case: Case, paths: Paths, path_of: Ints, doubts: Table) -> Names:
    """`path_of` has each sample's column in the poses, or -1."""
    signals, poses, first, tuning = case.signals, paths.poses, case.first, case.tuning
    tickets = np.union1d(signals["row"], case.carried["ticket"]).astype(np.int64)
    order = np.argsort(signals["row"], kind="stable")
    bounds = np.append(np.searchsorted(signals["row"][order], tickets), len(order))
    systems = np.full(len(tickets), -1)
    systems[np.searchsorted(tickets, case.carried["ticket"])] = case.carried["system"]
    fixes = signals[case.antennas["kind"][signals["reader"]] == UWB]
    systems[np.searchsorted(tickets, fixes["row"])] = fixes["reader"]
    weights, stray, fixed = hear_strays(signals, order, bounds, systems, first, len(poses), case.antennas, tuning.radio)
    silence, gains, starts = hear_paths(
        poses,
        first,
        signals,
        weights,
        case.antennas.copy(),
        case.up,
        case.views,
        case.maps,
        case.nearby,
        case.grid.frame,
        tuning.radio,
    )
    blocks, count = silence.shape
    alive = poses["id"] > 0
    lives = (np.column_stack([alive.argmax(axis=0), len(alive) - 1 - alive[::-1].argmax(axis=0)]) - first) // BLOCK
    trust = interpreted(standing_trust)(poses["still"][first::BLOCK].astype(float), tuning.naming)
    doubts["tick"], doubts["a"], doubts["b"] = (
        (doubts["tick"] - first) // BLOCK,
        path_of[doubts["a"]],
        path_of[doubts["b"]],
    )
    doubts = doubts[(doubts["a"] >= 0) & (doubts["b"] >= 0)]
    heads = case.samples[paths.firsts[paths.real]]
    states = {0: count} | {chain: path for path, chain in enumerate(heads["chain"].tolist()) if lives[path, 0] < 0}
    heights = _heights(case.samples, path_of, count)
    pairs, carried = [np.zeros((4, 0))], []
    for row, ticket in enumerate(tickets.tolist()):
        loan, known = case.loans[ticket], case.carried[case.carried["ticket"] == ticket]
        prior = np.zeros(count + 1)
        prior[count] = SLIGHT if len(known) else 1.0
        np.add.at(
            prior, np.array([states.get(chain, count) for chain in known["chain"].tolist()], int), known["belief"]
        )
        span = (max((loan.start - first) // BLOCK, -1 if len(known) else 0), min((loan.end - first) // BLOCK, blocks))
        mine = order[bounds[row] : bounds[row + 1]]
        forward, smoothed = posterior(
            prior,
            mine,
            signals,
            gains,
            starts,
            silence,
            stray[row],
            fixed[row],
            trust,
            lives,
            doubts,
            first,
            span,
            tuning.stitching,
        )
        block, path = np.nonzero(smoothed[: span[1] + 1, :count] > SLIGHT)
        present = (lives[path, 0] <= block) & (block <= lives[path, 1])
        block, path = block[present], path[present]
        nobody = np.maximum(1 - np.bincount(block, smoothed[block, path], blocks), 1e-9)
        odds = smoothed[block, path] / nobody[block]
        if loan.holder.height and heights.any():
            odds *= _odds_of_heights(float(loan.holder.height), heights, tuning.naming)[path]
        pairs.append(np.stack([block, np.full(len(block), row), path, odds]))
        last = forward[(case.cut - 1 - first) // BLOCK]
        if last[count] < 0.999 and loan.end >= case.cut:
            carried += [
                (ticket, (state + 1) % (count + 1), last[state], systems[row])
                for state in np.flatnonzero(last > SLIGHT)
            ]
    return Names(*_exclude(np.concatenate(pairs, axis=1), tickets, blocks, count), np.array(carried, CARRIED))


@compiled
def _odds_of_heights(declared: float, heights: Floats, tuning: Naming) -> Floats:
    odds = np.empty(len(heights))
    for path, height in enumerate(heights):
        odds[path] = height_odds(declared, height, 50.0 * (height > 0), tuning)
    return odds


def _heights(samples: Table, path_of: Ints, count: int) -> Floats:
    measured = (samples["height"] > 0) & (path_of >= 0)
    totals = np.bincount(path_of[measured], samples["height"][measured], count)
    return totals / np.maximum(np.bincount(path_of[measured], minlength=count), 1)


def _exclude(pairs: Floats, tickets: Ints, blocks: int, count: int) -> tuple[Ints, Floats]:
    """One tag, one person, in each block. `pairs` has rows of block, tag, path and odds."""
    block, row, path = pairs[:3].astype(np.int64)
    chances = marginals(
        block * len(tickets) + row, block * count + path, pairs[3].copy(), blocks * len(tickets), blocks * count
    )
    best, probability = np.zeros((blocks, count), np.int64), np.zeros((blocks, count))
    order = np.argsort(chances, kind="stable")
    order = order[chances[order] > 0.01]
    best[block[order], path[order]], probability[block[order], path[order]] = tickets[row[order]], chances[order]
    return best, probability
