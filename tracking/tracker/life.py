"""A track's life: confirmed or taken for a ghost, hidden, found again, gone."""

import math

import numpy as np

from tracking.compiled import Record, Table, compiled
from tracking.frames import TICK
from tracking.grid import FARTHEST_SHOWN, Origin, locate, walls_between
from tracking.observations import Floats
from tracking.tracker.habits import SQUARE, arrival_density, leaving_rate
from tracking.tracker.motion import MODES, STANDING, predict
from tracking.tracker.tables import GONE, MERGED, SWAPPED, VIEWS, report
from tracking.tracker.tracks import clear_samples
from tracking.tuning import Motion, Presence

SETTLED_AGE = 10
TWIN_REACH = 1.5


@compiled
def age(tracks: Table, spare: Table, walls: Floats, motion: Motion) -> None:
    """Predicts everyone one tick on. Nobody unseen is led through a wall."""
    for track in tracks:
        if track.id == 0:
            continue
        x, y = track.x, track.y
        predict(track, spare[0], motion)
        if track.unseen > 2 * TICK and walls_between(walls, x, y, track.x, track.y):
            track.x, track.y = x, y
            for m in range(MODES):
                track.mean[m, 0], track.mean[m, 1], track.mean[m, 2], track.mean[m, 3] = x, y, 0.0, 0.0
        track.age += TICK
        track.unseen += TICK
        track.unfixed += TICK
        track.sighted += TICK
        track.doubt *= 0.9
        clear_samples(track)
        for v in range(VIEWS):
            track.view_unseen[v] += TICK


@compiled
def review(
    tracks: Table,
    spots: Table,
    origin: Origin,
    habits: Table,
    walls: Floats,
    has_doors: bool,
    watched_for: float,
    events: Table,
    counters: Table,
    tuning: Presence,
) -> None:
    """After a tick's detections: who is still here, and which tentative tracks are people."""
    for slot in range(len(tracks)):
        track = tracks[slot]
        if track.id == 0:
            continue
        row, column = locate(spots, origin, track.x, track.y)
        spot, habit = spots[row, column], habits[row // SQUARE, column // SQUARE]
        track.leaving = leaving_rate(spot, habit, has_doors, math.hypot(track.vx, track.vy), tuning)
        track.arriving = arrival_density(spot, habit, has_doors, watched_for, tuning)
        # Whoever is there when the cameras start did not come through a door.
        track.arriving += tuning.first_arrivals * math.exp(-watched_for)
        # A UWB fix places its holder wherever on the floor they are.
        track.beyond = (spot.outside if track.unfixed < track.unseen else spot.beyond) > FARTHEST_SHOWN
        if track.age == 0.0:
            track.origin = track.arriving
        if track.samples == 0:
            _miss(track, spots, origin, tuning)
        elif track.confirmed:
            habit.stay += TICK
        if track.confirmed and round(track.age / TICK) == SETTLED_AGE and track.unseen < 1.0 and watched_for > 4.0:
            row, column = locate(spots, origin, track.x - track.vx * track.age, track.y - track.vy * track.age)
            habits[row // SQUARE, column // SQUARE].arrivals += 1.0
        if track.twin > 1.0:
            _merge(tracks, slot, events, counters)
        elif _is_over(track, tuning):
            if track.confirmed and track.age - track.unseen > SETTLED_AGE * TICK:
                row, column = locate(spots, origin, track.last_x, track.last_y)
                habits[row // SQUARE, column // SQUARE].departures += 1.0
            track.id = 0
            report(events, counters, GONE, slot, slot, 1.0)
    for slot in range(len(tracks)):
        if tracks[slot].id and not tracks[slot].confirmed and tracks[slot].samples:
            _try_to_confirm(tracks, slot, walls, events, counters, tuning)


@compiled
def _merge(tracks: Table, slot: int, events: Table, counters: Table) -> None:
    """Ends a second track on one person. Whatever was believed of it goes to its nearest neighbour."""
    twin, nearest, least = tracks[slot], -1, TWIN_REACH**2
    twin.id = 0
    for other in range(len(tracks)):
        squared = (tracks[other].x - twin.x) ** 2 + (tracks[other].y - twin.y) ** 2
        if tracks[other].id and tracks[other].confirmed and squared < least:
            nearest, least = other, squared
    if nearest >= 0:
        report(events, counters, MERGED, slot, nearest, 1.0)
    report(events, counters, GONE, slot, slot, 1.0)


@compiled
def _is_over(track: Record, tuning: Presence) -> bool:
    if not track.confirmed:
        return track.exposure > tuning.tentative_life or track.unseen > 2.5
    return track.presence < tuning.forget_below or min(track.unseen, track.unfixed) > tuning.longest_hidden


@compiled
def _miss(track: Record, spots: Table, origin: Origin, tuning: Presence) -> None:
    """Not being seen counts against someone only as far as a working camera looks where they may be."""
    watchers, reach = 0.0, 1.4 * math.sqrt(track.spread) + 0.1
    for dx, dy in ((0.0, 0.0), (reach, 0.0), (-reach, 0.0), (0.0, reach), (0.0, -reach)):
        spot = spots[locate(spots, origin, track.x + dx, track.y + dy)]
        if spot.watchers > 0 and track.unseen > spot.period:
            watchers += (1.0 + tuning.second_view * (spot.watchers > 1)) / 5
    here, scale = spots[locate(spots, origin, track.x, track.y)], tuning.miss_scale
    if here.watchers:
        # A slow camera's single miss lasts long, and weak boxes come and go.
        scale *= min(max(here.period / tuning.miss_period, 1.0), 10.0) * math.exp(tuning.weak_misses * track.weakness)
    else:
        watchers *= tuning.blind_share
    watchers *= 1 - tuning.occluded_excuse * track.occluded
    before = track.exposure
    track.exposure += TICK * min(watchers, 1.0)
    hidden = ((before + scale) / (track.exposure + scale)) ** (tuning.miss_tail * watchers)
    ghostly = tuning.ghost_end / (
        1 + math.exp(min(track.support, 50.0) * tuning.ghost_fade) * track.origin**tuning.origin_trust
    )
    doubted = 1 - tuning.vouch_stay * min(track.vouched, 1.0)
    staying = track.presence * math.exp(-(track.leaving + ghostly) * doubted * TICK)
    track.presence = staying * hidden / (staying * hidden + 1.0 - staying)
    if not track.confirmed:
        track.support -= tuning.miss_support * min(watchers, 1.0)


@compiled
def _try_to_confirm(tracks: Table, slot: int, walls: Floats, events: Table, counters: Table, tuning: Presence) -> None:
    """A tentative track is a ghost, a newcomer, or someone who was hidden."""
    track = tracks[slot]
    weights, total, best = np.zeros(len(tracks)), track.origin, slot
    for other in range(len(tracks)):
        lost = tracks[other]
        if lost.id and lost.confirmed and lost.unseen > track.age + TICK / 2:
            weights[other] = _return_density(lost, track, walls, tuning)
            total += weights[other]
            if weights[other] > weights[best]:
                best = other
    if (
        track.support + tuning.vouch_support * track.vouched + tuning.origin_trust * math.log(total)
        < tuning.confirm_above
    ):
        return
    track.confirmed = 1
    rejoins = weights[best] > track.origin
    heir = best if rejoins else slot
    for other in range(len(tracks)):
        if other != heir and weights[other] > 1e-3 * total:
            report(events, counters, SWAPPED, heir, other, weights[other] / total)
            track.doubt += weights[other] / total
    if rejoins:
        lost = tracks[best]
        report(events, counters, SWAPPED, slot, best, 1.0 - track.origin / total)
        report(events, counters, GONE, best, best, 1.0)
        track.support, track.origin = track.support + lost.support, lost.origin
        track.id, track.age, lost.id = lost.id, lost.age, 0
    else:
        _split(tracks, slot, events, counters, tuning)


@compiled
def _split(tracks: Table, slot: int, events: Table, counters: Table, tuning: Presence) -> None:
    """A newcomer right beside someone may have been in that one's detections all along, so either may be either."""
    track = tracks[slot]
    for other in range(len(tracks)):
        old = tracks[other]
        squared = ((old.x - track.x) ** 2 + (old.y - track.y) ** 2) / tuning.split_reach**2
        if squared < 9.0 and old.id and old.confirmed and old.age > track.age and old.unseen <= track.age:
            chance = tuning.split_swap * math.exp(-squared / 2)
            report(events, counters, SWAPPED, slot, other, chance)
            old.doubt += chance


@compiled
def _return_density(lost: Record, track: Record, walls: Floats, tuning: Presence) -> float:
    """Reappearances a square metre and second that the hidden person would make where the new track is."""
    squared = (track.x - lost.last_x) ** 2 + (track.y - lost.last_y) ** 2
    # The filter's guess, and a wide one for whoever did what it did not expect.
    wide = lost.spread + track.spread + (tuning.roaming * min(lost.unseen, 8.0)) ** 2
    if squared > 25.0 * wide + 4.0 * lost.unseen**2:
        return 0.0
    total = tuning.roaming_share * math.exp(-squared / (2 * wide)) / wide
    for m in range(MODES):
        spread = (lost.covariance[m, 0, 0] + lost.covariance[m, 1, 1]) / 2 + track.spread + 0.02
        squared = (track.x - lost.mean[m, 0]) ** 2 + (track.y - lost.mean[m, 1]) ** 2
        total += lost.mode[m] * math.exp(-squared / (2 * spread)) / spread * (0.5 if m == STANDING else 1.0)
    # Whoever walked out of sight is not the one who then turns up far behind, having passed the camera unseen.
    behind = (lost.last_x - track.x) * lost.vx + (lost.last_y - track.y) * lost.vy
    total *= math.exp(-tuning.turning_back * max(behind - 0.5, 0.0))
    total *= tuning.through_wall ** walls_between(walls, lost.last_x, lost.last_y, track.x, track.y)
    return lost.presence * total / (2 * math.pi) * tuning.return_rate
