"""Fits a lens together with the floor's homography, where the pairs of points show that it bends."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares
from scipy.special import fdtrc

from tracking import homography
from tracking.lens import STRONGEST, Lens
from tracking.observations import Floats

# Nine unknowns, one pair that may be misplaced, and enough left over to tell a bend from noise.
LEAST_PAIRS = 8
# How exactly people mark a point: in the picture, as a share of its width, and on the plan, in metres.
PIXEL_ERROR, PLAN_ERROR = 0.0015, 0.03
# How often noise alone may pass an F-test.
SIGNIFICANCE = 1e-3


@dataclass(frozen=True)
class _Fit:
    """`values` are eight entries of the homography and, if it was free, the distortion. Residuals are whitened."""

    values: Floats
    residuals: Floats
    jacobian: Floats

    @property
    def squares(self) -> float:
        return float(self.residuals @ self.residuals)

    def worst_pair(self) -> int:
        """The pair whose removal helps most. Its own residual may be small, as a lone corner pulls the fit to it."""
        basis = np.linalg.qr(self.jacobian)[0].reshape(-1, 2, len(self.values))
        unexplained = np.linalg.pinv(np.eye(2) - basis @ basis.transpose(0, 2, 1), hermitian=True)
        pairs = self.residuals.reshape(-1, 2)
        return int(np.einsum("ni,nij,nj->n", pairs, unexplained, pairs).argmax())

    def beats(self, other: "_Fit", unknowns: int) -> bool:
        """Whether it is better by more than so many further unknowns would gain from noise or from rounding."""
        freedom, gain = len(self.residuals) - len(self.values), other.squares - self.squares
        ratio = gain * freedom / unknowns / (self.squares + 1e-12)
        return bool(gain > 1 and fdtrc(unknowns, freedom, ratio) < SIGNIFICANCE)


def fit_lens(pixels: Floats, floor: Floats, size: tuple[int, int]) -> tuple[Lens, Floats] | None:
    """The lens, and the homography from the floor to its ideal pixels. None if a plain homography does as well.

    Each of the two models may leave out the pair that suits it least, so one misplaced pair neither passes for a wide
    lens nor hides one.
    """
    if len(np.unique(floor, axis=0)) < LEAST_PAIRS:
        return None
    problem = _Problem(pixels, floor, size)
    if (start := problem.start()) is None:
        return None
    weights = problem.weights(start)
    plain, bent = problem.solve(start[:8], weights), problem.solve(start, weights)
    plain, trimmed = (problem.solve(fit.values, weights, without=fit.worst_pair()) for fit in (plain, bent))
    if not trimmed.beats(plain, 1):
        return None
    return problem.model((trimmed if trimmed.beats(bent, 2) else bent).values)


class _Problem:
    """The homography is solved between normalised planes, where its entries are of one size and the last can be 1."""

    def __init__(self, pixels: Floats, floor: Floats, size: tuple[int, int]) -> None:
        self._pixels, self._floor, self._size = pixels, floor, size
        self._from_floor, self._to_pixels = homography.normaliser(floor), np.linalg.inv(homography.normaliser(pixels))

    def model(self, values: Floats) -> tuple[Lens, Floats]:
        matrix = self._to_pixels @ np.append(values[:8], 1.0).reshape(3, 3) @ self._from_floor
        return Lens(self._size, float(values[8]) if len(values) > 8 else 0.0), matrix

    def start(self) -> Floats | None:
        """The best of a few lenses, each with its linear fit."""
        starts = []
        for distortion in np.linspace(0.01, 0.99, 8) * STRONGEST:
            ideal = Lens(self._size, distortion).undistort(self._pixels)
            if np.isfinite(ideal).all() and (matrix := homography.fit(self._floor, ideal)) is not None:
                entries = np.linalg.solve(self._to_pixels, matrix @ np.linalg.inv(self._from_floor)).ravel()
                if (homography.lift(self._floor) @ matrix[2]).min() > 0:
                    starts.append(np.append(entries[:8] / entries[8], distortion))
        return min(starts, key=lambda values: np.square(self._project(values) - self._pixels).sum(), default=None)

    def weights(self, values: Floats) -> Floats:
        """(n, 2, 2). Near the camera, a slip on the plan is worth many pixels; far from it, hardly one."""
        here = self._project(values)
        slips = np.stack([self._project(values, PLAN_ERROR * step) - here for step in np.eye(2)], axis=2)
        covariances = slips @ slips.transpose(0, 2, 1) + (PIXEL_ERROR * self._size[0]) ** 2 * np.eye(2)
        variances, axes = np.linalg.eigh(covariances)
        return np.asarray(axes.transpose(0, 2, 1) / np.sqrt(np.maximum(variances, 1e-12))[:, :, None])

    def solve(self, start: Floats, weights: Floats, without: int = -1) -> _Fit:
        used = np.arange(len(weights)) != without

        def residuals(values: Floats) -> Floats:
            return np.einsum("nij,nj->ni", weights, self._project(values) - self._pixels)[used].ravel()

        bounds = np.array([(-np.inf, np.inf)] * 8 + [(STRONGEST, 0.0)])[: len(start)].T
        result = least_squares(residuals, start, bounds=bounds, max_nfev=30)
        return _Fit(result.x, result.fun, result.jac)

    def _project(self, values: Floats, shift: Floats | float = 0.0) -> Floats:
        lens, matrix = self.model(values)
        rays = homography.lift(self._floor + shift) @ matrix.T
        # A step that puts a point behind the camera must cost much, and stay finite.
        return lens.distort(rays[:, :2] / np.maximum(rays[:, 2:], 1e-6))
