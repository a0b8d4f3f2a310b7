"""The barrel distortion of a wide lens, by the division model (Fitzgibbon, 2001).

The model has an inverse in closed form, and unlike a polynomial it never turns back: a point far outside the picture
stays outside. "Ideal" pixels are those of a pinhole camera with the same scale at the picture's centre.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tracking.observations import Floats

# At -1 the picture's corners would look 90 degrees off the axis.
STRONGEST = -0.95


@dataclass(frozen=True)
class Lens:
    """A pixel r half-diagonals from the centre is ideally r / (1 + distortion * r²) from it. `distortion` is <= 0."""

    size: tuple[int, int]
    distortion: float = 0.0

    def undistort(self, pixels: ArrayLike) -> Floats:
        """(n, 2) ideal pixels; NaN so far outside the picture that no ray in front of the camera leads there."""
        real = np.asarray(pixels, float).reshape(-1, 2)
        if not self.distortion:
            return real
        offsets = real - self._centre
        shrinking = 1 + self._coefficient * np.square(offsets).sum(axis=1, keepdims=True)
        return self._centre + offsets / np.where(shrinking > 1e-9, shrinking, np.nan)

    def distort(self, ideal: Floats) -> Floats:
        if not self.distortion:
            return ideal
        offsets = ideal - self._centre
        squared = np.square(offsets).sum(axis=1, keepdims=True)
        return self._centre + 2 * offsets / (1 + np.sqrt(1 - 4 * self._coefficient * squared))

    def ideal_rows(self, rows: Floats, through: Floats, towards: Floats) -> Floats:
        """The ideal rows at which straight lines cross these real rows. Each joins two homogeneous ideal pixels."""
        if not self.distortion:
            return rows
        lines, down = np.cross(through, towards), rows - self._centre[1]
        level = lines[:, :2] @ self._centre + lines[:, 2]
        # The lens bends a line into a circle. Of its two crossings with the row, the one nearer the centre is seen.
        a, b, c = self._coefficient * level, lines[:, 0], lines[:, 1] * down + level * (1 + self._coefficient * down**2)
        across = -2 * c / (b + np.copysign(np.sqrt(b**2 - 4 * a * c), b))
        return np.asarray(self._centre[1] + down / (1 + self._coefficient * (across**2 + down**2)))

    def usual_focal_length(self) -> float:
        """In pixels: an ordinary lens's, or that of an equidistant lens which bends as much as this one."""
        return min(self.size[0], 1 / math.sqrt(-3 * self._coefficient) if self.distortion else math.inf)

    @cached_property
    def _centre(self) -> Floats:
        return np.array(self.size) / 2

    @cached_property
    def _coefficient(self) -> float:
        return self.distortion / float(self._centre @ self._centre)
