import numpy as np
import pytest

from tests.optics import Optics
from tracking.calibration import Calibration
from tracking.lens import STRONGEST, Lens

WIDE = [Optics("equidistant", 700), Optics("equisolid", 680), Optics("polynomial", 900), Optics(tilt=25)]


def misses(calibration, optics):
    floor = optics.spots(80, seed=99)
    return np.linalg.norm(calibration.to_floor(optics.pixels(floor)) - floor, axis=1)


@pytest.mark.parametrize("optics", WIDE, ids=str)
@pytest.mark.parametrize("seed", range(3))
def test_a_wide_lens_is_found_from_points_marked_by_hand(optics, seed):
    calibration = Calibration(optics.pairs(12, seed, pixel_error=1.5, plan_error=0.03), optics.size)
    assert misses(calibration, optics).mean() < 0.08
    assert calibration.errors().mean() < 0.1 < 0.15 < calibration.errors_without_lens().mean()


@pytest.mark.parametrize("optics", [*WIDE, Optics(tilt=90), Optics(tilt=85)], ids=str)
def test_heights_and_scales_hold_through_the_lens(optics):
    calibration, floor = Calibration(optics.pairs(12), optics.size), optics.spots(60, seed=5)
    feet, heads = optics.pixels(floor), optics.pixels(floor, 1.62)
    # From above, a head in the same row as its feet has no height to show.
    whole = ((heads > 0) & (heads < optics.size)).all(axis=1) & (abs(heads - feet)[:, 1] > 60)
    assert whole.sum() > 10
    # From above, the focal length is only inferred from the bend.
    slack = 1.5 if optics.tilt > 80 else 1
    assert calibration.heights(feet, heads[:, 1])[whole] == pytest.approx(1.62, abs=0.1 * slack)
    assert calibration.to_pixels(floor, 1.62)[whole] == pytest.approx(heads[whole], abs=12 * slack)
    steps = np.einsum("nij,nj->ni", calibration.metres_per_pixel(floor), optics.pixels(floor + 0.01) - feet)
    assert steps == pytest.approx(0.01, abs=0.002)


@pytest.mark.parametrize("count", [8, 12, 30])
@pytest.mark.parametrize(("pixel_error", "plan_error", "slip"), [(0, 0, 0), (4, 0, 0), (1, 0.08, 0), (0, 0, 0.7)])
def test_neither_noise_nor_one_misplaced_point_passes_for_a_lens(count, pixel_error, plan_error, slip):
    optics = Optics("pinhole", 900)
    for seed in range(8):
        pairs = optics.pairs(count, seed, pixel_error, plan_error)
        pairs[seed, 1] += slip * np.array([np.cos(seed), np.sin(seed)])
        calibration = Calibration(pairs, optics.size)
        assert calibration.lens.distortion == 0
        assert calibration.errors() == pytest.approx(calibration.errors_without_lens())


@pytest.mark.parametrize("misplaced", range(10))
def test_one_misplaced_point_hides_no_lens_and_has_the_largest_error(misplaced):
    optics = Optics()
    pairs = optics.pairs(10, pixel_error=1, plan_error=0.01)
    pairs[misplaced, 1] += (0.6, -0.5)
    calibration = Calibration(pairs, optics.size)
    assert calibration.errors().argmax() == misplaced
    assert misses(calibration, optics).mean() < 0.06


def test_seven_pairs_are_too_few_for_a_lens():
    assert Calibration(Optics().pairs(7), Optics().size).lens.distortion == 0
    assert Calibration(np.tile(Optics().pairs(7), (2, 1, 1)), Optics().size).lens.distortion == 0
    assert Calibration(Optics().pairs(8), Optics().size).lens.distortion < 0


@pytest.mark.parametrize("distortion", [-0.05, -0.5, STRONGEST])
def test_what_lies_outside_the_picture_never_folds_back_into_it(distortion):
    lens = Lens((1280, 720), distortion)
    corner = lens.undistort([(1280, 720)])[0] - (640, 360)
    ideal = (640, 360) + np.geomspace(1.001, 1e9, 200)[:, None] * corner
    assert (lens.distort(ideal) > (1280, 720)).all()
    beyond = lens.undistort((640, 360) + np.geomspace(1.001, 1e6, 200)[:, None] * (640, 360))
    assert not (beyond < ideal[0] - 1).any()
    assert lens.undistort(lens.distort(ideal[:40])) == pytest.approx(ideal[:40])
