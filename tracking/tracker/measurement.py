"""What a sighting says of one person, given how tall that person is known to be.

A box gives two distances along the camera's ray: one by its feet, and one by its head. Either end can be wrong, the
feet above all when something hides them. So a sighting has three readings, and each pair of a track and a sighting
weighs them anew. A height that fits also tells two neighbours apart.
"""

import math

from tracking.calibration import ADULT_HEIGHT, STATURE_SPREAD
from tracking.compiled import Record, compiled
from tracking.tracker.motion import density
from tracking.tuning import Optics

WHOLE, HEAD_ONLY, FEET_ONLY = range(3)
STATURE_VARIANCE = STATURE_SPREAD**2
MOST_HEIGHTS = 50.0
HEIGHT_REPEATS = 2.0  # successive heights err alike, so this many count as one


@compiled
def likelihood(track: Record, sighting: Record, out: Record, tuning: Optics) -> float:
    """The sighting's density under the track. `out` becomes the position that it measures, with its covariance.

    A height counts by how much better it fits this track than it fits anyone.
    """
    out.lag, out.feet = sighting.lag, 1.0
    if sighting.wild == 0.0 and math.isnan(sighting.height):
        _place(out, sighting, 0.0, sighting.along)
        return density(track, out)
    total = precision = pull = feet = 0.0
    for reading in range(3):
        weight, shift, variance = _read(reading, sighting, track.height, track.height_count, tuning)
        if weight > 1e-4:
            _place(out, sighting, shift, variance)
            weight *= density(track, out) + 1e-30
            total, precision, pull = total + weight, precision + weight / variance, pull + weight * shift / variance
            feet += weight * (reading != HEAD_ONLY)
    _place(out, sighting, pull / precision, total / precision)
    out.feet = feet / total
    return total


@compiled
def first_position(sighting: Record, out: Record, tuning: Optics) -> None:
    """`out` becomes where someone of unknown height stands."""
    total = mean = square = 0.0
    for reading in range(3):
        weight, shift, variance = _read(reading, sighting, 0.0, 0.0, tuning)
        total, mean, square = total + weight, mean + weight * shift, square + weight * (variance + shift**2)
    out.lag, out.feet = sighting.lag, 1.0
    _place(out, sighting, mean / total, square / total - (mean / total) ** 2)


@compiled
def _read(reading: int, sighting: Record, height: float, count: float, tuning: Optics) -> tuple[float, float, float]:
    """A reading's weight, how far along the ray it moves the sighting, and its variance there."""
    wrong_feet = tuning.wrong_feet + tuning.overlap_feet * sighting.overlap if sighting.wild else 0.0
    variance = sighting.along + (sighting.wild if reading == HEAD_ONLY else 0.0)
    if math.isnan(sighting.height):
        return (0.0, wrong_feet, 1 - wrong_feet)[reading], 0.0, variance
    if reading == FEET_ONLY:
        return (1 - wrong_feet) * tuning.wrong_head, 0.0, variance
    weight = wrong_feet if reading == HEAD_ONLY else (1 - wrong_feet) * (1 - tuning.wrong_head)
    residual, slope = sighting.height - (height if count else ADULT_HEIGHT), sighting.slope
    noise = sighting.head + slope**2 * sighting.along
    known = min(tuning.stature**2 + HEIGHT_REPEATS * noise / count, STATURE_VARIANCE) if count else STATURE_VARIANCE
    total = known + sighting.head + slope**2 * variance
    weight *= _student(residual, total) / _student(sighting.height - ADULT_HEIGHT, STATURE_VARIANCE + noise)
    return weight, variance * slope * residual / total, variance * (1 - variance * slope**2 / total)


@compiled
def _student(residual: float, variance: float) -> float:
    """Seven degrees of freedom, less the constant factor."""
    return (1 + residual**2 / variance / 7) ** -4 / math.sqrt(variance)


@compiled
def _place(out: Record, sighting: Record, shift: float, along: float) -> None:
    ux, uy, across = sighting.ux, sighting.uy, sighting.across
    out.x, out.y = sighting.x + shift * ux, sighting.y + shift * uy
    out.xx, out.yy = along * ux * ux + across * uy * uy, along * uy * uy + across * ux * ux
    out.xy = (along - across) * ux * uy


@compiled
def measure_height(track: Record, sighting: Record, feet: float, compared: bool, tuning: Optics) -> None:
    """`feet` is the chance that the box's feet are right.

    Where other cameras place the track, the head is measured there. One camera alone must go by the feet: a height
    measured where that same height had placed the track would confirm itself, however wrong.
    """
    height, weight = sighting.height, 1.0
    if compared:
        x, y = track.x - sighting.lag * track.vx, track.y - sighting.lag * track.vy
        height -= sighting.slope * ((x - sighting.x) * sighting.ux + (y - sighting.y) * sighting.uy)
        variance = sighting.head + sighting.slope**2 * track.spread
    else:
        weight, variance = max(feet, tuning.least_feet), sighting.head + sighting.slope**2 * sighting.along
    if 0.5 < height < 2.5:
        track.height_count = min(track.height_count + weight, MOST_HEIGHTS)
        track.height += (height - track.height) * weight / track.height_count
        track.sum_height += height * weight / variance
        track.sum_height_weight += weight / variance
