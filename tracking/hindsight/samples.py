"""What hindsight keeps of a tick: for each track, the mean of the detections that it took."""

import numpy as np

from tracking.compiled import Table, compiled
from tracking.observations import Ints

SAMPLE = np.dtype(
    [
        ("tick", "i4"),
        ("serial", "i4"),  # the live track
        ("chain", "i4"),  # the path that an earlier pass put it on, or 0
        ("seen", "i2"),
        ("confirmed", "i2"),
        *[(name, "f4") for name in ("x", "y", "variance", "arriving", "leaving", "height")],
        *[(name, "f4") for name in ("stretch", "xy")],  # the covariance: xx and yy are variance ± stretch
        *[(name, "f4") for name in ("head", "head_weight")],  # the height measured at this tick, and its precision
    ]
)
SERIALS = 2**31 - 1


@compiled
def take_samples(tracks: Table, tick: int, doubtful: float) -> Table:
    """A track that looks this `doubtful` of being a second one on its person gives none."""
    count = 0
    for track in tracks:
        count += track.id != 0 and track.samples > 0 and track.twin < doubtful
    samples, count = np.zeros(count, SAMPLE), 0
    for track in tracks:
        if track.id and track.samples > 0 and track.twin < doubtful:
            sample, scale = samples[count], 1 / (track.sum_xx * track.sum_yy - track.sum_xy**2)
            xx, xy, yy = track.sum_yy * scale, -track.sum_xy * scale, track.sum_xx * scale
            sample.tick, sample.serial = tick, track.serial % SERIALS
            sample.variance, sample.stretch, sample.xy = (xx + yy) / 2, (xx - yy) / 2, xy
            sample.x, sample.y = xx * track.sum_x + xy * track.sum_y, xy * track.sum_x + yy * track.sum_y
            if track.sum_height_weight > 0.0:
                sample.head, sample.head_weight = track.sum_height / track.sum_height_weight, track.sum_height_weight
            sample.seen, sample.confirmed = track.unseen < 0.5, track.confirmed
            sample.arriving, sample.leaving = track.arriving, track.leaving
            sample.height = track.height if track.height_count > 10 else 0.0
            count += 1
    return samples


def first_links(samples: Table) -> tuple[Ints, Ints]:
    """Each sample's predecessor and successor, or -1: as the last pass left them, or else as they were tracked."""
    before, after = np.full(len(samples), -1), np.full(len(samples), -1)
    for name in ("chain", "serial"):
        order = np.argsort(samples[name], kind="stable")
        a, b = order[:-1], order[1:]
        wanted = samples["chain"][a] != 0 if name == "chain" else (samples["chain"][b] == 0) & (after[a] < 0)
        linked = wanted & (samples[name][a] == samples[name][b])
        after[a[linked]], before[b[linked]] = b[linked], a[linked]
    return before, after


@compiled
def number_chains(before: Ints) -> tuple[Ints, Ints]:
    """Each sample's chain, counted from 0 in order of their starts; and each chain's first sample."""
    chains, firsts, count = np.empty(len(before), np.int64), np.empty(len(before), np.int64), 0
    for sample in range(len(before)):
        if before[sample] < 0:
            chains[sample], firsts[count] = count, sample
            count += 1
        else:
            chains[sample] = chains[before[sample]]
    return chains, firsts[:count]
