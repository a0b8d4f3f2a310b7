"""How people move: an interacting multiple model filter over standing, striding and turning.

A state is x, y, vx, vy. The filter steps once a tick; a sighting taken `lag` seconds earlier measures p - lag * v.
"""

import math

import numpy as np

from tracking.compiled import Record, compiled
from tracking.frames import TICK
from tracking.tuning import Motion

STANDING, STRIDING, TURNING = 0, 1, 2
MODES = 3
MOTION_FIELDS = [
    ("mean", "f8", (MODES, 4)),
    ("covariance", "f8", (MODES, 4, 4)),
    ("mode", "f8", (MODES,)),
    # The modes taken together, with variances averaged over the two axes.
    *[(name, "f8") for name in ("x", "y", "vx", "vy", "spread", "coupling", "speed_spread")],
]
MOTION = np.dtype(MOTION_FIELDS)


@compiled
def start(state: Record, sighting: Record, tuning: Motion) -> None:
    state.covariance[:] = 0.0
    state.mean[:] = 0.0
    for m in range(MODES):
        state.mean[m, 0], state.mean[m, 1] = sighting.x, sighting.y
        state.mode[m] = 0.2 if m == STANDING else 0.4
        state.covariance[m, 0, 0], state.covariance[m, 1, 1] = sighting.xx, sighting.yy
        state.covariance[m, 0, 1] = state.covariance[m, 1, 0] = sighting.xy
        for axis in range(2):
            state.covariance[m, axis + 2, axis + 2] = 0.01 if m == STANDING else tuning.first_speed**2
    _summarise(state)


@compiled
def predict(state: Record, spare: Record, tuning: Motion) -> None:
    """One tick on. `spare` is a MOTION record to scribble on."""
    for m in range(MODES):
        _blend(state, spare, m, tuning)
    for m in range(MODES):
        if m == STANDING:
            keep, push, wander = tuning.standing_keep, tuning.standing_push, tuning.standing_wander
        elif m == STRIDING:
            keep, push, wander = 1.0, tuning.striding_push, tuning.walking_wander
        else:
            keep, push, wander = tuning.turning_keep, tuning.turning_push, tuning.walking_wander
        step = TICK * (1 + keep) / 2
        state.mode[m] = spare.mode[m]
        for a in range(2):
            state.mean[m, a] = spare.mean[m, a] + step * spare.mean[m, a + 2]
            state.mean[m, a + 2] = keep * spare.mean[m, a + 2]
            for b in range(2):
                pp, pv = spare.covariance[m, a, b], spare.covariance[m, a, b + 2]
                vp, vv = spare.covariance[m, a + 2, b], spare.covariance[m, a + 2, b + 2]
                noise = TICK if a == b else 0.0
                state.covariance[m, a, b] = pp + step * (pv + vp + step * vv) + noise * (push * TICK**2 / 3 + wander)
                state.covariance[m, a, b + 2] = keep * (pv + step * vv) + noise * push * TICK / 2
                state.covariance[m, b + 2, a] = state.covariance[m, a, b + 2]
                state.covariance[m, a + 2, b + 2] = keep * keep * vv + noise * push
    _summarise(state)


@compiled
def _blend(state: Record, spare: Record, m: int, tuning: Motion) -> None:
    """The state of someone who will be in mode m for the next tick, whatever they were in."""
    stop, go = tuning.stop_rate * TICK, tuning.go_rate * TICK
    turn, straighten = tuning.turn_rate * TICK, tuning.straighten_rate * TICK
    if m == STANDING:
        into = (1 - go, 0.0, stop)
    elif m == STRIDING:
        into = (0.0, 1 - turn, straighten)
    else:
        into = (go, turn, 1 - stop - straighten)
    total = into[0] * state.mode[0] + into[1] * state.mode[1] + into[2] * state.mode[2]
    share = (into[0] * state.mode[0] / total, into[1] * state.mode[1] / total, into[2] * state.mode[2] / total)
    spare.mode[m] = total
    for a in range(4):
        spare.mean[m, a] = share[0] * state.mean[0, a] + share[1] * state.mean[1, a] + share[2] * state.mean[2, a]
        for b in range(a + 1):
            value = 0.0
            for k in range(MODES):
                apart = (state.mean[k, a] - spare.mean[m, a]) * (state.mean[k, b] - spare.mean[m, b])
                value += share[k] * (state.covariance[k, a, b] + apart)
            spare.covariance[m, a, b] = spare.covariance[m, b, a] = value


@compiled
def predicted(state: Record, lag: float, ux: float, uy: float) -> tuple[float, float, float, float]:
    """The position `lag` seconds ago, with its variances along and across the direction (ux, uy)."""
    c, x, y = state.covariance, state.x - lag * state.vx, state.y - lag * state.vy
    xx = xy = yy = 0.0
    for m in range(MODES):
        dx, dy = state.mean[m, 0] - lag * state.mean[m, 2] - x, state.mean[m, 1] - lag * state.mean[m, 3] - y
        xx += state.mode[m] * (dx * dx + c[m, 0, 0] - lag * (2 * c[m, 0, 2] - lag * c[m, 2, 2]))
        xy += state.mode[m] * (dx * dy + c[m, 0, 1] - lag * (c[m, 0, 3] + c[m, 1, 2] - lag * c[m, 2, 3]))
        yy += state.mode[m] * (dy * dy + c[m, 1, 1] - lag * (2 * c[m, 1, 3] - lag * c[m, 3, 3]))
    along = xx * ux * ux + 2 * xy * ux * uy + yy * uy * uy
    return x, y, along, xx + yy - along


@compiled
def _innovation(state: Record, m: int, sighting: Record) -> tuple[float, float, float, float, float, float, float]:
    """The residual, the inverse of its covariance, its squared Mahalanobis length and the density's peak."""
    lag, c = sighting.lag, state.covariance
    dx = sighting.x - state.mean[m, 0] + lag * state.mean[m, 2]
    dy = sighting.y - state.mean[m, 1] + lag * state.mean[m, 3]
    xx = c[m, 0, 0] - lag * (2 * c[m, 0, 2] - lag * c[m, 2, 2]) + sighting.xx
    xy = c[m, 0, 1] - lag * (c[m, 0, 3] + c[m, 1, 2] - lag * c[m, 2, 3]) + sighting.xy
    yy = c[m, 1, 1] - lag * (2 * c[m, 1, 3] - lag * c[m, 3, 3]) + sighting.yy
    scale = 1.0 / (xx * yy - xy * xy)
    ixx, ixy, iyy = yy * scale, -xy * scale, xx * scale
    return dx, dy, ixx, ixy, iyy, dx * dx * ixx + 2 * dx * dy * ixy + dy * dy * iyy, math.sqrt(scale) / (2 * math.pi)


@compiled
def _bell(squared: float) -> float:
    """Student's t with 14 degrees of freedom: detectors' errors have heavier tails than a Gaussian."""
    return (1.0 / (1.0 + squared / 14.0)) ** 8


@compiled
def density(state: Record, sighting: Record) -> float:
    total = 0.0
    for m in range(MODES):
        squared, peak = _innovation(state, m, sighting)[5:]
        total += state.mode[m] * peak * _bell(squared)
    return total


@compiled
def update(state: Record, sighting: Record, tuning: Motion) -> None:
    c, lag, total = state.covariance, sighting.lag, 0.0
    for m in range(MODES):
        dx, dy, ixx, ixy, iyy, squared, peak = _innovation(state, m, sighting)
        state.mode[m] = state.mode[m] * (peak * _bell(squared)) ** tuning.mode_trust + 1e-12
        total += state.mode[m]
        trust = min(1.0, math.sqrt(tuning.outlier / max(squared, 1e-9)))
        u = (
            c[m, 0, 0] - lag * c[m, 0, 2],
            c[m, 1, 0] - lag * c[m, 1, 2],
            c[m, 2, 0] - lag * c[m, 2, 2],
            c[m, 3, 0] - lag * c[m, 3, 2],
        )
        v = (
            c[m, 0, 1] - lag * c[m, 0, 3],
            c[m, 1, 1] - lag * c[m, 1, 3],
            c[m, 2, 1] - lag * c[m, 2, 3],
            c[m, 3, 1] - lag * c[m, 3, 3],
        )
        for a in range(4):
            gain_x, gain_y = trust * (u[a] * ixx + v[a] * ixy), trust * (u[a] * ixy + v[a] * iyy)
            state.mean[m, a] += gain_x * dx + gain_y * dy
            for b in range(a + 1):
                c[m, a, b] = c[m, b, a] = c[m, a, b] - gain_x * u[b] - gain_y * v[b]
    for m in range(MODES):
        state.mode[m] /= total
    _summarise(state)


@compiled
def _summarise(state: Record) -> None:
    x = y = vx = vy = spread = coupling = speed_spread = 0.0
    for m in range(MODES):
        share = state.mode[m]
        x, y = x + share * state.mean[m, 0], y + share * state.mean[m, 1]
        vx, vy = vx + share * state.mean[m, 2], vy + share * state.mean[m, 3]
    for m in range(MODES):
        share, c = state.mode[m] / 2, state.covariance
        dx, dy, du, dv = state.mean[m, 0] - x, state.mean[m, 1] - y, state.mean[m, 2] - vx, state.mean[m, 3] - vy
        spread += share * (c[m, 0, 0] + c[m, 1, 1] + dx * dx + dy * dy)
        coupling += share * (c[m, 0, 2] + c[m, 1, 3] + dx * du + dy * dv)
        speed_spread += share * (c[m, 2, 2] + c[m, 3, 3] + du * du + dv * dv)
    state.x, state.y, state.vx, state.vy = x, y, vx, vy
    state.spread, state.coupling, state.speed_spread = spread, coupling, speed_spread
