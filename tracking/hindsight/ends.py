"""What a path's past, or its future, says about one of its samples; and how well a past fits a future."""

import math

import numpy as np

from tracking.compiled import Record, Table, compiled
from tracking.frames import TICK
from tracking.grid import locate, walls_between
from tracking.observations import Floats, Ints
from tracking.tracker.measurement import HEIGHT_REPEATS
from tracking.tracker.motion import predict, start, update
from tracking.tuning import Motion, Stitching

END = np.dtype(
    [
        *[(name, "f4") for name in ("x", "y", "vx", "vy", "spread", "coupling", "speed_spread")],
        ("tick", "i4"),
        ("length", "i4"),  # samples on this side, its own included
        ("ticket", "i4"),  # the tag that this side seems to carry
        ("sureness", "f4"),
        ("height", "f4"),
        ("height_weight", "f4"),
        ("loose", "f4"),  # log-weight of there being nothing on the other side
    ]
)
LABEL_MEMORY = 0.9
NEIGHBOURS_SPREAD = 0.12  # of the heights of people who might be confused
WALKING_SPREAD, STANDING_SPREAD, STANDING_SHARE = 0.45, 0.02, 0.3


@compiled
def summarise(end: Record, state: Record, direction: int) -> None:
    end.x, end.y, end.vx, end.vy = state.x, state.y, direction * state.vx, direction * state.vy
    end.spread, end.coupling, end.speed_spread = state.spread, direction * state.coupling, state.speed_spread


@compiled
def observe(state: Record, sample: Record, sighting: Record, fresh: bool, motion: Motion) -> None:
    sighting.x, sighting.y = sample.x, sample.y
    # The detections of one tick share much of their error.
    sighting.xx = (sample.variance + sample.stretch) * motion.shared_error
    sighting.yy = (sample.variance - sample.stretch) * motion.shared_error
    sighting.xy = sample.xy * motion.shared_error
    if fresh:
        start(state, sighting, motion)
    else:
        update(state, sighting, motion)


@compiled
def extend(
    ends: Table,
    index: int,
    source: int,
    state: Record,
    samples: Table,
    tickets: Ints,
    sureness: Floats,
    spare: Record,
    sighting: Record,
    direction: int,
    motion: Motion,
    tuning: Stitching,
) -> None:
    """Carries a filter from sample `source` (or -1) to sample `index`, forward (1) or back (-1) in time."""
    sample, end = samples[index], ends[index]
    end.tick, end.length, end.ticket, end.sureness = sample.tick, 1, tickets[index], sureness[index]
    end.height, end.height_weight = sample.head, sample.head_weight
    if source >= 0:
        previous = ends[source]
        end.height_weight += tuning.height_memory * previous.height_weight
        end.height = previous.height + (sample.head - previous.height) * sample.head_weight / (end.height_weight + 1e-9)
        for _ in range(abs(sample.tick - previous.tick)):
            predict(state, spare, motion)
        end.length = previous.length + 1
        kept, added = LABEL_MEMORY * previous.sureness, (1 - LABEL_MEMORY) * sureness[index]
        end.sureness = kept + added if previous.ticket == end.ticket else abs(kept - added)
        if kept > added:
            end.ticket = previous.ticket
    observe(state, sample, sighting, source < 0, motion)
    summarise(end, state, direction)
    ghostly = tuning.ghost_fade**end.length
    end.loose = math.log(
        TICK * sample.leaving + ghostly if direction > 0 else TICK * sample.arriving + tuning.ghost * ghostly
    )


@compiled
def unseen_weight(ticks: float, tuning: Stitching) -> float:
    """The log-chance that someone in view is missed for just so many ticks."""
    return min(ticks, 1.0) * math.log(tuning.gap_chance) - tuning.gap_tail * math.log(max(ticks, 1.0))


@compiled
def fit(
    head: Record,
    tail: Record,
    watched: Table,
    views: Ints,
    origin: tuple[float, float, float],
    walls: Floats,
    tuning: Stitching,
) -> float:
    """The log-weight of `tail` continuing `head`. `watched[views[tick]]` is where cameras looked at a tick."""
    ticks = tail.tick - head.tick
    seconds = ticks * TICK
    keep = math.exp(-seconds / tuning.velocity_memory)
    step = tuning.velocity_memory * (1 - keep)
    dx, dy = tail.x - head.x - step * head.vx, tail.y - head.y - step * head.vy
    du, dv = tail.vx - keep * head.vx, tail.vy - keep * head.vy
    density = 0.0
    for push, weight in ((tuning.calm_push, 1 - tuning.lively_share), (tuning.lively_push, tuning.lively_share)):
        pp = head.spread + step * (2 * head.coupling + step * head.speed_spread) + tail.spread
        pp += seconds * (push * step * step / 3 + tuning.wander)
        pv = keep * (head.coupling + step * head.speed_spread) + tail.coupling + push * step * step / 2
        vv = keep * keep * head.speed_spread + tail.speed_spread + push * tuning.velocity_memory * (1 - keep * keep) / 2
        determinant = pp * vv - pv * pv
        squared = (vv * (dx * dx + dy * dy) - 2 * pv * (dx * du + dy * dv) + pp * (du * du + dv * dv)) / determinant
        density += weight * (1 + squared / 12) ** -8 / determinant
    # The tail's velocity counts only as far as the head predicts it better than anyone's would.
    speed = tail.vx**2 + tail.vy**2
    walking, standing = WALKING_SPREAD + tail.speed_spread, STANDING_SPREAD + tail.speed_spread
    density /= (1 - STANDING_SHARE) * (1 + speed / walking / 12) ** -7 / walking + STANDING_SHARE * math.exp(
        -speed / standing / 2
    ) / standing
    apart = (tail.x - head.x) ** 2 + (tail.y - head.y) ** 2
    wide = head.spread + tail.spread + (0.5 * min(seconds, 8.0)) ** 2
    score = math.log((density + tuning.roaming_share * math.exp(-apart / wide / 2) / wide) / (2 * math.pi) + 1e-300)
    if ticks > 1:
        looks = 0
        for part in (0.1, 0.3, 0.5, 0.7, 0.9):
            view = watched[views[head.tick + int(part * ticks + 0.5)]]
            looks += view[locate(view, origin, head.x + part * (tail.x - head.x), head.y + part * (tail.y - head.y))]
        score += unseen_weight((ticks - 1) * looks / 5, tuning) - (5 - looks) / 5 * math.log(ticks)
        score += math.log(tuning.through_wall) * walls_between(walls, head.x, head.y, tail.x, tail.y)
    if head.height_weight > 0.0 and tail.height_weight > 0.0:
        score += tuning.height_trust * _same_height(head, tail, tuning)
    both = head.sureness * tail.sureness
    return score + both * (tuning.same_tag if head.ticket == tail.ticket else -tuning.other_tag)


@compiled
def _same_height(head: Record, tail: Record, tuning: Stitching) -> float:
    """The log-odds of the two heights being one person's."""
    same = 2 * tuning.height_floor**2 + HEIGHT_REPEATS * (1 / head.height_weight + 1 / tail.height_weight)
    other, squared = same + 2 * NEIGHBOURS_SPREAD**2, (head.height - tail.height) ** 2
    return math.log(0.02 + 0.98 * math.sqrt(other / same) * math.exp(squared * (1 / other - 1 / same) / 2))
