import numpy as np
import pytest

from tracking.calibration import Calibration, CalibrationError

SIZE = (1280, 720)
FLOOR = [(-2, 4), (2, 4), (3, 9), (-3, 9), (0, 6)]


def pinhole(x, y, z=0.0, tilt=25.0):
    """A camera 3 m above the origin, looking along +y and down."""
    cos, sin = np.cos(np.radians(tilt)), np.sin(np.radians(tilt))
    depth, down = y * cos + (3 - z) * sin, (3 - z) * cos - y * sin
    return 640 + 900 * x / depth, 360 + 900 * down / depth


PAIRS = [(pinhole(*spot), spot) for spot in FLOOR]


def test_feet_and_heights_are_measured():
    calibration = Calibration(PAIRS, SIZE)
    assert calibration.to_floor([pinhole(1, 7)])[0] == pytest.approx((1, 7))
    assert calibration.to_pixels([(1, 7)], 1.2)[0] == pytest.approx(pinhole(1, 7, 1.2))
    assert calibration.heights([pinhole(1, 7)], [pinhole(1, 7, 1.62)[1]]) == pytest.approx([1.62])
    assert calibration.errors().max() < 1e-6


def test_the_sky_is_nowhere_on_the_floor():
    assert np.isnan(Calibration(PAIRS, SIZE).to_floor([(640, -200)])).all()


@pytest.mark.parametrize(
    ("pairs", "cause"),
    [
        (PAIRS[:3], "few"),
        ([(pinhole(*spot), spot) for spot in [(0, 4), (0, 5), (0, 7), (2, 6)]], "collinear"),
        ([(pixel, (-x, y)) for pixel, (x, y) in PAIRS], "mirrored"),
        ([(PAIRS[i][0], FLOOR[j]) for i, j in enumerate([1, 0, 2, 3])], "crossed"),
    ],
)
def test_impossible_points_are_explained(pairs, cause):
    with pytest.raises(CalibrationError) as error:
        Calibration(pairs, SIZE)
    assert error.value.cause == cause
