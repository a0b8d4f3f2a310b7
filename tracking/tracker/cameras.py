"""Each camera's error: what its geometry suggests at first, and then what its detections show.

A calibrated camera knows a bearing well and a distance badly, so its errors are kept along and across its ray. For a
camera that gives floor positions alone, those two axes are simply x and y. The third axis is the height of the head.
"""

import math

import numpy as np

from tracking.calibration import ADULT_HEIGHT, Calibration, calibration_of
from tracking.compiled import Record, Table, compiled
from tracking.frames import TICK
from tracking.layout import Camera
from tracking.observations import Floats
from tracking.tracker.motion import predicted
from tracking.tuning import Optics

ALONG, ACROSS, HEAD = range(3)
USUAL_SIGMA, LEAST_SIGMA = 0.15, 0.03
LOWEST_MOUNT = 0.6
LONGEST_REACH = 20.0
LEAST_SCALE, MOST_SCALE = -4.0, 5.0
CAMERA = np.dtype(
    [
        *[(name, "f8") for name in ("x", "y", "z")],  # where it hangs; z is 0 where that is unknown
        ("sigma", "f8"),
        ("period", "f8"),
        ("bias", "f8", (3,)),  # metres along, across and up
        ("bias_count", "f8"),
        ("scale", "f8", (3,)),  # the logarithm of the real variance over the nominal one
        ("scale_weight", "f8", (3,)),
    ]
)
LEARNED = ("bias", "bias_count", "scale", "scale_weight")


def camera_table(cameras: tuple[Camera, ...], tuning: Optics) -> Table:
    table = np.zeros(len(cameras), CAMERA)
    for row, camera in zip(table, cameras, strict=True):
        if camera.points and camera.size:
            row["x"], row["y"], row["z"] = _mount(calibration_of(camera), np.array([p[1] for p in camera.points]))
        row["sigma"] = max(camera.sigma or (tuning.footing if row["z"] else USUAL_SIGMA), LEAST_SIGMA)
        row["period"] = 1 / camera.fps
    return table


def _mount(calibration: Calibration, floor: Floats) -> Floats:
    """Points above the floor hide the floor further off, by a factor that gives the camera's height."""
    rise = LOWEST_MOUNT / 2
    hidden = calibration.to_floor(calibration.to_pixels(floor, rise))
    floor, hidden = (points[np.isfinite(hidden).all(axis=1)] for points in (floor, hidden))
    if len(floor) < 2:
        return np.zeros(3)
    factor = math.sqrt(hidden.var(axis=0).sum() / floor.var(axis=0).sum())
    if not 1.001 < factor < 2:
        return np.zeros(3)
    return np.append((factor * floor - hidden).mean(axis=0) / (factor - 1), rise * factor / (factor - 1))


@compiled
def correct(sighting: Record, camera: Record, tuning: Optics) -> None:
    """Takes the camera's bias out of a sighting, and gives it its ray and its variances."""
    along = across = camera.sigma**2
    head, sighting.ux, sighting.uy, sighting.slope, sighting.wild = tuning.head**2, 1.0, 0.0, 0.0, 0.0
    if camera.z:
        dx, dy = sighting.x - camera.x, sighting.y - camera.y
        distance = math.hypot(dx, dy)
        if distance > 1e-3:
            sighting.ux, sighting.uy = dx / distance, dy / distance
        # Metres on the floor for a whole body's height in the picture.
        reach = min(ADULT_HEIGHT * distance / camera.z, LONGEST_REACH)
        along, across = along + (tuning.down * reach) ** 2, across / 2 + (tuning.across * distance) ** 2
        sighting.wild = (tuning.wild * reach) ** 2
        if not math.isnan(sighting.height):
            sighting.slope = (camera.z - sighting.height) / max(distance, 0.3)
            head += (tuning.lean * sighting.slope) ** 2
    sighting.weakness = 0.0 if math.isnan(sighting.score) else max(1 - sighting.score / tuning.full_score, 0.0)
    rough = 1 + tuning.weak_error * sighting.weakness + tuning.overlap_error * sighting.overlap
    along, across = rough * along * math.exp(camera.scale[ALONG]), rough * across * math.exp(camera.scale[ACROSS])
    if not math.isnan(sighting.sigma):
        along = sighting.sigma**2
        across = min(across, along) if camera.z else along
    # A late detection is traced back along the present velocity, which is the less right the longer ago.
    least = LEAST_SIGMA**2 + (max(sighting.lag - TICK, 0.0) ** 2 * 0.3) ** 2
    sighting.along, sighting.across = along + least, across + least
    sighting.head = rough * head * math.exp(camera.scale[HEAD])
    sighting.x -= camera.bias[ALONG] * sighting.ux - camera.bias[ACROSS] * sighting.uy
    sighting.y -= camera.bias[ALONG] * sighting.uy + camera.bias[ACROSS] * sighting.ux
    sighting.height += camera.bias[ALONG] * sighting.slope - camera.bias[HEAD]


@compiled
def learn_error(camera: Record, sighting: Record, track: Record, compared: bool, tuning: Optics) -> None:
    """From a sighting that is surely the track's, before the track takes it.

    Where other cameras see the person too, the sighting is `compared` with the track. One camera's own track shares
    its bias, and may lag behind, which would pass for noise. So there it is compared with the sighting before it.
    """
    if not math.isnan(sighting.sigma) or sighting.lag > TICK:
        return
    if compared:
        x, y, along, across = predicted(track, sighting.lag, sighting.ux, sighting.uy)
        part = 1 / tuning.caution
        along, across = along * part, across * part
        camera.bias_count = min(camera.bias_count + 1, tuning.memory)
    else:
        seconds = track.sighted - sighting.lag
        # A picture that has not changed gives the very same box, which says nothing of its error.
        repeated = abs(sighting.x - track.sighted_x) + abs(sighting.y - track.sighted_y) < 1e-3
        if repeated or track.camera != sighting.camera or seconds > 1.0:
            return
        x, y = track.sighted_x + seconds * track.vx, track.sighted_y + seconds * track.vy
        along = across = track.speed_spread * seconds**2
        part = 2 * (1 - tuning.lasting * math.exp(-seconds / tuning.lasting_for)) / tuning.caution
    dx, dy = sighting.x - x, sighting.y - y
    beyond, aside = dx * sighting.ux + dy * sighting.uy, dy * sighting.ux - dx * sighting.uy
    _learn(camera, ALONG, beyond, sighting.along * part, along, compared, tuning)
    _learn(camera, ACROSS, aside, sighting.across * part, across, compared, tuning)
    if track.height_count > 10 and not math.isnan(sighting.height):
        x, y, along, _ = predicted(track, sighting.lag, sighting.ux, sighting.uy)
        beyond = (sighting.x - x) * sighting.ux + (sighting.y - y) * sighting.uy
        above = sighting.height + sighting.slope * beyond - track.height
        own, other = sighting.head / tuning.caution, along * sighting.slope**2 / tuning.caution
        _learn(camera, HEAD, above, own, other, compared, tuning)


@compiled
def _learn(
    camera: Record, axis: int, residual: float, own: float, other: float, compared: bool, tuning: Optics
) -> None:
    """One step of recursive maximum likelihood, with Student's t so that a stray detection teaches little.

    Of the residual's expected variance, `own` is the camera's doing and `other` is not.
    """
    squared, share = residual**2 / (own + other), own / (own + other)
    weight = (tuning.freedom + 1) / (tuning.freedom + squared)
    camera.scale_weight[axis] = min(camera.scale_weight[axis] + share**2, tuning.memory)
    step = share * (weight * squared - 1) / (tuning.scale_patience + camera.scale_weight[axis])
    camera.scale[axis] = min(max(camera.scale[axis] + step, LEAST_SCALE), MOST_SCALE)
    if compared:
        # Only differences between cameras show, so each bias is also drawn towards none.
        pull = weight * residual - tuning.bias_leak * camera.bias[axis]
        camera.bias[axis] += pull / (tuning.bias_patience + camera.bias_count)
