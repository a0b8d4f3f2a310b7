"""Which way a person faces: the way they walk, and when they stop, towards the exhibit."""

from tracking.compiled import Record, Table, compiled
from tracking.evidence.tables import MOST_LINKS
from tracking.frames import TICK
from tracking.grid import locate
from tracking.tuning import Stance


@compiled
def take_stance(pose: Record, before: Record, state: Record, spot: Record, tuning: Stance) -> None:
    """Fills a pose from a motion state and from the same person's pose a tick before."""
    lead = tuning.heading_lead if before.id else 0.0
    vx, vy = state.vx + lead * (state.vx - before.vx), state.vy + lead * (state.vy - before.vy)
    squared = vx**2 + vy**2
    walking = squared**2 / (squared**2 + tuning.walking_speed**4)
    scale = (squared + tuning.heading_doubt * state.speed_spread + 1e-9) ** -0.5
    at_exhibit = spot.fx != 0.0 or spot.fy != 0.0
    turn = tuning.turn_to_exhibit if at_exhibit else tuning.forget_facing
    fx = before.fx + turn * (tuning.faces_exhibit * spot.fx - before.fx)
    fy = before.fy + turn * (tuning.faces_exhibit * spot.fy - before.fy)
    pose.fx, pose.fy = fx + walking * (scale * vx - fx), fy + walking * (scale * vy - fy)
    pose.still = (before.still + TICK) * (1.0 - walking)
    pose.x, pose.y, pose.vx, pose.vy, pose.spread = state.x, state.y, state.vx, state.vy, state.spread


@compiled
def pose_tracks(
    poses: Table, now: int, tracks: Table, spots: Table, origin: tuple[float, float, float], tuning: Stance
) -> None:
    """Writes row `now` of the ring of recent poses."""
    for slot in range(len(tracks)):
        track, pose, before = tracks[slot], poses[now, slot], poses[now - 1, slot]
        pose.id = track.serial if track.id else 0
        if pose.id:
            if before.id != pose.id:
                before.fx = before.fy = before.still = before.vx = before.vy = 0.0
            take_stance(pose, before, track, spots[locate(spots, origin, track.x, track.y)], tuning)
            pose.solid = track.presence * track.confirmed * 0.1 / (0.1 + track.spread)


@compiled
def backfill(poses: Table, links: Table, now: int) -> None:
    """A new track is taken to have stood where it began, for reads that are scored against earlier ticks."""
    for slot in range(poses.shape[1]):
        if poses[now, slot].id and poses[now - 1, slot].id != poses[now, slot].id:
            for tick in range(len(poses)):
                poses[tick, slot] = poses[now, slot]
                for k in range(MOST_LINKS):
                    links[tick, slot, k] = links[now, slot, k]
