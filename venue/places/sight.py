"""What a calibrated camera sees of the floor."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from tracking.calibration import ADULT_HEIGHT, SMALLEST_ADULT, Calibration, CalibrationError
from tracking.observations import Flags, Floats

# Towards the horizon one pixel spans ever more floor. Past this many metres a position is of no use, unless people
# are still large there, as in a low camera's view along a corridor.
COARSEST = 0.25
MOST_GRID_LINES = 60


def calibrate(points: Sequence[dict[str, Any]], size: Sequence[int] | None, ignore: Sequence[Any] = ()) -> Calibration:
    """Raises a ValidationError that tells the installer what is wrong with the points."""
    if not size or min(size) < 1:
        raise ValidationError(_("The picture's size is missing. Add a still from the camera."))
    try:
        return Calibration([(pair["pixel"], pair["floor"]) for pair in points], (size[0], size[1]), ignore)
    except CalibrationError as error:
        advice = {
            "few": _("Mark at least four pairs of points."),
            "collinear": _("Too many of the points lie on one line. Spread them over the floor that the camera sees."),
            "mirrored": _(
                "The points are mirrored: they run clockwise in one picture and anticlockwise in the other. "
                "Check their order, and that the camera does not flip its picture."
            ),
            "crossed": _("Two pairs seem to be swapped. Check that each number marks the same spot in both pictures."),
        }
        raise ValidationError(advice[error.cause], code=error.cause) from error


def view_of(
    points: Sequence[dict[str, Any]], size: Sequence[int] | None, bounds: Sequence[float]
) -> tuple[Calibration, list[list[float]]]:
    """The calibration, and its coverage: the floor that is in the picture and near enough to be measured."""
    calibration = calibrate(points, size)
    outline = shapely.make_valid(shapely.Polygon(_useful_outline(calibration)))
    parts = shapely.get_parts(outline.intersection(shapely.box(*bounds)).buffer(0).simplify(0.05))
    seen = max(shapely.get_parts(shapely.set_precision(parts, 0.001)), key=shapely.area, default=shapely.Polygon())
    if seen.area < 0.1:
        raise ValidationError(_("By these points the camera sees none of this floor. Check them and the plan's scale."))
    return calibration, np.round(seen.exterior.coords[:-1], 3).tolist()


def _useful_outline(calibration: Calibration) -> Floats:
    """The picture's border on the floor, drawn in where it is too far away. A wide lens makes it concave."""

    def useful(pixels: Floats) -> Flags:
        floor = calibration.to_floor(pixels)
        fine = np.linalg.norm(calibration.metres_per_pixel(floor), axis=1).max(axis=1) <= COARSEST
        tall = np.linalg.norm(calibration.to_pixels(floor, ADULT_HEIGHT) - pixels, axis=1)
        return np.asarray(fine | (tall >= SMALLEST_ADULT * calibration.size[1]))

    lattice = np.stack(np.meshgrid(*(np.linspace(0, side, 65) for side in calibration.size)), axis=2)
    inner = lattice.reshape(-1, 2)[useful(lattice.reshape(-1, 2))]
    if not len(inner):
        return inner
    middle = inner[np.linalg.norm(inner - inner.mean(axis=0), axis=1).argmin()]
    border = np.concatenate([lattice[0, :-1], lattice[:-1, -1], lattice[-1, :0:-1], lattice[:0:-1, 0]])
    # Bisection, along the way from the middle to each point of the border.
    reached = np.tile(middle, (len(border), 1))
    for step in 0.5 ** np.arange(1, 15):
        further = reached + step * (border - middle)
        reached = np.where(useful(further)[:, None], further, reached)
    return calibration.to_floor(reached)


def grid(calibration: Calibration, covered: list[list[float]]) -> tuple[int, list[Any]]:
    """The spacing in metres of a grid over the covered floor, and its lines in pixels."""
    x0, y0, x1, y1 = shapely.Polygon(covered).bounds
    step = math.ceil(max(x1 - x0, y1 - y0) / MOST_GRID_LINES)
    lines = [[(x, y0), (x, y1)] for x in range(math.ceil(x0 / step) * step, math.floor(x1) + 1, step)]
    lines += [[(x0, y), (x1, y)] for y in range(math.ceil(y0 / step) * step, math.floor(y1) + 1, step)]
    return step, in_picture(calibration, covered, lines)


def in_picture(calibration: Calibration, covered: list[list[float]], segments: Sequence[Any]) -> list[Any]:
    """Floor segments as curves in pixels, cut to the covered floor so that none runs behind the camera."""
    area, lens, curves = shapely.Polygon(covered), calibration.lens, []
    for part in (part for ends in segments for part in shapely.get_parts(shapely.LineString(ends).intersection(area))):
        if part.length and np.isfinite(pixels := calibration.to_pixels(shapely.get_coordinates(part)[[0, -1]])).all():
            start, end = lens.undistort(pixels)
            curve = shapely.LineString(lens.distort(np.linspace(start, end, 100))).simplify(0.2)
            curves.append(shapely.get_coordinates(curve).round(1).tolist())
    return curves
