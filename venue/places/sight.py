"""What a calibrated camera sees of the floor."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from tracking.calibration import Calibration, CalibrationError

# Towards the horizon one pixel spans ever more floor. Past this many metres a position is of no use.
COARSEST = 0.25
MOST_GRID_LINES = 60


def calibrate(points: Sequence[dict[str, Any]], size: Sequence[int] | None) -> Calibration:
    """Raises a ValidationError that tells the installer what is wrong with the points."""
    if not size or min(size) < 1:
        raise ValidationError(_("The picture's size is missing. Add a still from the camera."))
    try:
        return Calibration([(pair["pixel"], pair["floor"]) for pair in points], (size[0], size[1]))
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
    across, down = np.meshgrid(*(np.linspace(0, side, 65) for side in calibration.size))
    spots = calibration.to_floor(np.column_stack([across.ravel(), down.ravel()]))
    with np.errstate(invalid="ignore"):
        useful = np.linalg.norm(calibration.metres_per_pixel(spots), axis=1).max(axis=1) <= COARSEST
    seen = shapely.MultiPoint(spots[useful]).convex_hull.intersection(shapely.box(*bounds)).simplify(0.05)
    if seen.area < 0.1:
        raise ValidationError(_("By these points the camera sees none of this floor. Check them and the plan's scale."))
    return calibration, np.round(seen.exterior.coords[:-1], 3).tolist()


def grid(calibration: Calibration, covered: list[list[float]]) -> tuple[int, list[Any]]:
    """The spacing in metres of a grid over the covered floor, and its lines in pixels."""
    x0, y0, x1, y1 = shapely.Polygon(covered).bounds
    step = math.ceil(max(x1 - x0, y1 - y0) / MOST_GRID_LINES)
    lines = [[(x, y0), (x, y1)] for x in range(math.ceil(x0 / step) * step, math.floor(x1) + 1, step)]
    lines += [[(x0, y), (x1, y)] for y in range(math.ceil(y0 / step) * step, math.floor(y1) + 1, step)]
    return step, in_picture(calibration, covered, lines)


def in_picture(calibration: Calibration, covered: list[list[float]], segments: Sequence[Any]) -> list[Any]:
    """Floor segments in pixels, cut to the covered floor so that none runs behind the camera."""
    area = shapely.Polygon(covered)
    parts = (shapely.LineString(segment).intersection(area) for segment in segments)
    ends = (calibration.to_pixels(shapely.get_coordinates(part)[[0, -1]]) for part in parts if part.length)
    return [np.round(pixels, 1).tolist() for pixels in ends if np.isfinite(pixels).all()]
