"""What a reviewed window settles, and what it hands on to the next."""

from typing import NamedTuple

import numpy as np

from tracking.compiled import Table
from tracking.frames import Chances, Frame
from tracking.hindsight.fringes import extend_fringes
from tracking.hindsight.rehearing import BLOCK
from tracking.hindsight.review import Case, Names, Paths, review
from tracking.observations import Floats, Ints

CONTEXT = 12  # settled samples that each path keeps, to steady its filter
LINGER = 25  # ticks for which a path that has ended may still be continued


class Verdict(NamedTuple):
    frames: list[Frame]
    samples: Table
    carried: Table
    last_chain: int


def judge(case: Case, times: Floats, last_chain: int) -> Verdict:
    """`times` are those of the ticks from `case.first`. New paths are numbered on from `last_chain`."""
    paths, names = review(case)
    extend_fringes(case, paths, names)
    heads = case.samples[paths.firsts]
    fresh = heads["tick"] >= case.first
    numbers = np.where(fresh, last_chain + np.cumsum(fresh), heads["chain"])
    samples = case.samples.copy()
    samples["chain"] = numbers[paths.chains]
    carried = names.carried
    carried["chain"] = np.append(0, numbers[paths.real])[carried["chain"]]
    frames = _frames(case, paths, names, numbers[paths.real], times)
    return Verdict(frames, samples[_still_needed(samples, paths, case.cut)], carried, last_chain + int(fresh.sum()))


def _still_needed(samples: Table, paths: Paths, cut: int) -> Ints:
    latest = np.zeros(len(paths.firsts), np.int64)
    np.maximum.at(latest, paths.chains, samples["tick"])
    (settled,) = np.nonzero((samples["tick"] < cut) & (latest[paths.chains] >= cut - LINGER))
    order = settled[np.argsort(paths.chains[settled], kind="stable")]
    from_end = np.searchsorted(paths.chains[order], paths.chains[order], side="right") - np.arange(len(order))
    return np.union1d(order[from_end <= CONTEXT], np.flatnonzero(samples["tick"] >= cut))


def _frames(case: Case, paths: Paths, names: Names, numbers: Ints, times: Floats) -> list[Frame]:
    poses, tuning = paths.poses[case.first : case.cut], case.tuning.stitching
    column = np.full(len(paths.firsts), len(paths.real))
    column[paths.real] = np.arange(len(paths.real))
    seen = np.zeros((len(paths.poses), len(paths.real) + 1), bool)
    seen[case.samples["tick"], column[paths.chains]] = case.samples["seen"] > 0
    tick, path = np.nonzero(poses["id"])
    rows, tickets = poses[tick, path], names.tickets[tick // BLOCK, path]
    probability = names.probability[tick // BLOCK, path] / (1 + (rows["spread"] / tuning.vague) ** 2).astype(float)
    known, which = np.unique(tickets, return_inverse=True)
    tags = np.array([case.loans[ticket].tag if ticket else "" for ticket in known.tolist()], object)[which]
    position, velocity = (np.column_stack([rows[x], rows[y]]).astype(float) for x, y in (("x", "y"), ("vx", "vy")))
    bounds, frames = np.searchsorted(tick, np.arange(len(poses) + 1)), []
    holders = [{case.loans[t].tag: case.loans[t].holder for t in block.tolist() if t} for block in names.tickets]
    for index in range(len(poses)):
        part = slice(bounds[index], bounds[index + 1])
        (tagged,) = np.nonzero(tickets[part])
        frames.append(
            Frame(
                time=float(times[index]),
                track=numbers[path[part]],
                position=position[part],
                velocity=velocity[part],
                seen=seen[case.first + index, path[part]],
                candidate=tags[part],
                probability=probability[part],
                named=probability[part] > tuning.act_above,
                chances=Chances(tagged, tags[part][tagged], probability[part][tagged]),
                holders=holders[index // BLOCK],
            )
        )
    return frames
